import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf } from '../../registry/errors.js';
import { absent, Unavailable, type Absent, type Found } from '../../registry/outcome.js';
import { withRetries, type WaitBudget } from '../retry.js';
import { conditionalHeaders, validatorsOf, type Validators } from './cache.js';
import {
  exchange,
  redirectOf,
  RetryableError,
  RefusalError,
  HttpTimeout,
  type ExchangeOptions,
} from './exchange.js';
import { proxyFor } from './proxy.js';
import { hostOf, listHost, parseWebUrl, refusalOf } from './untrusted-url.js';

export interface DownloaderOptions {
  /** For one request. */
  timeoutMs: number;
  signal?: AbortSignal;
  onRequest?: () => void;
  /** Limits the waits before retries. */
  waitBudget?: WaitBudget;
  /** Stands in for DNS. */
  resolve?: (host: string) => Promise<LookupAddress[]>;
}

export interface DownloadRequest {
  maxBytes: number;
  /** The media type to ask for. */
  accept?: string;
  /** The URL or path of the list that gave this URL, which makes it untrusted. */
  listedBy?: string;
  /** From an earlier download, so that the answer may be `unchanged`. */
  validators?: Validators;
}

/** Not allowed, or too large. The reason follows "the URL" in a sentence. */
export interface RefusedUrl {
  kind: 'refused';
  reason: string;
}

export type Download<T> =
  | (Found<T> & { validators: Validators; /** After redirects. */ url: URL })
  | { kind: 'unchanged' }
  | Absent
  | RefusedUrl;

const MAX_REDIRECTS = 10;
const RETRY_WAITS_MS = [200, 600];
const MAX_RETRY_AFTER_MS = 5000;
const MAX_TIMEOUTS = 6;

/** Downloads. Every call throws `Unavailable` when the host fails, and no message shows a secret. */
export class Downloader {
  // One answer for a name, so that a list's host cannot turn into a private address afterwards.
  readonly #resolved = new Map<string, Promise<LookupAddress[]>>();
  // By origin: how often it timed out, or null once it has answered.
  readonly #timeouts = new Map<string, number | null>();

  constructor(private readonly options: DownloaderOptions) {}

  /** Undefined if a proxy is to look the name up, which it may only for a host that the user named. */
  async addressesOf(url: URL, listedBy?: string): Promise<LookupAddress[] | undefined> {
    const host = hostOf(url);
    if (proxyFor(url) && (listedBy === undefined || listHost(listedBy) === host)) return undefined;
    const { resolve = (name: string) => lookup(name, { all: true }) } = this.options;
    const addresses =
      this.#resolved.get(host) ??
      resolve(host).catch((error: unknown) => {
        this.#resolved.delete(host);
        throw new RetryableError(
          `${host} could not be looked up (${codeOf(error) ?? messageOf(error)})`,
        );
      });
    this.#resolved.set(host, addresses);
    return addresses;
  }

  bytes(url: string, request: DownloadRequest): Promise<Download<Buffer>> {
    return this.stream(url, request, buffer);
  }

  /** `consume` starts afresh on each try. */
  async stream<T>(
    url: string,
    request: DownloadRequest,
    consume: (body: AsyncIterable<Buffer>) => Promise<T>,
  ): Promise<Download<T>> {
    const { signal, waitBudget } = this.options;
    const wait = (ms: number, reason: string) =>
      waitBudget?.wait(ms, reason) ?? sleep(ms, true, { signal });
    const shouldRetry = (error: Unavailable, failures: number) => {
      const waitMs = RETRY_WAITS_MS[failures - 1];
      if (!(error instanceof RetryableError) || !waitMs) return false;
      return (
        error.waitMs <= MAX_RETRY_AFTER_MS && wait(Math.max(waitMs, error.waitMs), error.message)
      );
    };
    try {
      return await withRetries(() => this.#follow(url, request, consume), shouldRetry);
    } catch (error) {
      if (error instanceof RefusalError) return { kind: 'refused', reason: error.message };
      throw error;
    }
  }

  async #check(text: string, listedBy: string | undefined, via: string) {
    const url = parseWebUrl(text);
    if (!url) throw new RefusalError(`${via}is not an http: or https: URL`);
    const allowed = (addresses?: LookupAddress[]) => {
      const numbers = addresses?.map(({ address }) => address);
      const reason = listedBy === undefined ? null : refusalOf(text, listedBy, numbers);
      if (reason) throw new RefusalError(via + reason);
      return addresses;
    };
    allowed();
    return { url, addresses: allowed(await this.addressesOf(url, listedBy)) };
  }

  /** A dead host with a thousand listed files must not cost a thousand timeouts. */
  async #send(url: URL, options: ExchangeOptions) {
    if ((this.#timeouts.get(url.origin) ?? 0) >= MAX_TIMEOUTS) {
      throw new HttpTimeout(`${url.host} is not answering`);
    }
    this.options.onRequest?.();
    try {
      const sent = await exchange(url, options);
      this.#timeouts.set(url.origin, null);
      return sent;
    } catch (error) {
      const before = this.#timeouts.get(url.origin);
      if (error instanceof HttpTimeout && before !== null) {
        this.#timeouts.set(url.origin, (before ?? 0) + 1);
      }
      throw error;
    }
  }

  async #follow<T>(
    start: string,
    { maxBytes, listedBy, accept = '*/*', validators = {} }: DownloadRequest,
    consume: (body: AsyncIterable<Buffer>) => Promise<T>,
  ): Promise<Download<T>> {
    const headers = { 'user-agent': 'tagshelf', accept, ...conditionalHeaders(validators) };
    let next = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const via = hops > 0 ? 'redirects to one that ' : '';
      const { url, addresses } = await this.#check(next, listedBy, via);
      const sent = await this.#send(url, { ...this.options, addresses, headers, maxBytes });
      try {
        const { response } = sent;
        const { statusCode: status = 0 } = response;
        if (status === 200) {
          const value = await consume(sent.body);
          return { kind: 'found', value, validators: validatorsOf(response), url };
        }
        if (status === 304 && (validators.etag ?? validators.lastModified)) {
          return { kind: 'unchanged' };
        }
        if (status === 404 || status === 410) return absent;
        next = redirectOf(response, url);
      } finally {
        sent.end();
      }
    }
    throw new Unavailable(`${new URL(start).host} redirected more than ${MAX_REDIRECTS} times`);
  }
}
