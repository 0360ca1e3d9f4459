import type { LookupAddress } from 'node:dns';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { isIP, type LookupFunction } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf } from '../../registry/errors.js';
import { Unavailable } from '../../registry/outcome.js';
import { basicLogin, httpModule, openTunnel, proxyFor, toProxy } from './proxy.js';
import { hostOf } from './untrusted-url.js';

/** A failure that another try may not meet. */
export class RetryableError extends Unavailable {
  constructor(
    message: string,
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

/** The host let the timeout pass. It is not tried again, as that would triple the wait. */
export class HttpTimeout extends Unavailable {}

/** The host wants credentials, or other ones. */
export class Denied extends Unavailable {}

/** A download that is not allowed, however often it is tried. */
export class RefusalError extends Error {}

export interface ExchangeOptions {
  /** The connection goes to one of these and nowhere else, whatever the name resolves to later. */
  addresses?: LookupAddress[];
  headers: OutgoingHttpHeaders;
  /** Makes it a POST. */
  body?: string;
  /** Leaves a direct connection open for the next request. */
  keepAlive?: boolean;
  maxBytes: number;
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface Exchange {
  response: IncomingMessage;
  body: AsyncIterable<Buffer>;
  end(): void;
}

// A large download earns time as it goes, so the timeout stops a trickle but not a slow line.
const SLOWEST_BYTES_PER_MS = 16;

function lookupAmong(addresses: LookupAddress[]): LookupFunction {
  return (_host, { all }, answer) => {
    const [{ address, family } = { address: '', family: 4 }] = addresses;
    setImmediate(() => (all ? answer(null, addresses) : answer(null, address, family)));
  };
}

async function createRequest(url: URL, options: ExchangeOptions, signal: AbortSignal) {
  const { addresses, body } = options;
  const login = basicLogin(url);
  const headers = {
    ...options.headers,
    ...(login && { authorization: login }),
    host: url.host,
    'accept-encoding': 'gzip',
  };
  const target = `${url.origin}${url.pathname}${url.search}`;
  const common = { method: body === undefined ? 'GET' : 'POST', headers, signal };
  const proxy = proxyFor(url);
  if (proxy && url.protocol === 'http:' && !addresses) {
    const { request } = await httpModule(proxy.protocol);
    return request({ ...common, ...toProxy(proxy, headers), path: target });
  }
  const { request } = await httpModule(url.protocol);
  // A pooled connection would skip the choice of address.
  if (!proxy)
    return request(target, {
      ...common,
      agent: options.keepAlive && !addresses ? undefined : false,
      lookup: addresses && lookupAmong(addresses),
    });
  const { connect } = await import('node:tls');
  const socket = await openTunnel(
    proxy,
    url,
    addresses?.map(({ address }) => address),
    signal,
  );
  const host = hostOf(url);
  const secure = () => connect({ socket, host, servername: isIP(host) ? '' : host });
  return request(target, {
    ...common,
    createConnection: url.protocol === 'https:' ? secure : () => socket,
  });
}

/** One request, with no redirect followed. The caller must `end` it. */
export async function exchange(url: URL, options: ExchangeOptions): Promise<Exchange> {
  const { maxBytes, timeoutMs, signal } = options;
  const started = performance.now();
  const ending = new AbortController();
  let late: HttpTimeout | undefined;
  const giveUp = (what: string) => {
    late = new HttpTimeout(`${url.host} ${what}`);
    end();
  };
  const silence = setTimeout(giveUp, timeoutMs, `had no answer in ${timeoutMs / 1000} s`);
  const end = () => {
    clearTimeout(silence);
    signal?.removeEventListener('abort', end);
    ending.abort();
  };
  signal?.addEventListener('abort', end);
  const explained = (error: unknown): unknown => {
    if (signal?.aborted) return signal.reason;
    if (error instanceof RefusalError) return error;
    const cause = codeOf(error) ?? messageOf(error);
    return late ?? new RetryableError(`the connection to ${url.host} failed (${cause})`);
  };

  async function* read(response: IncomingMessage): AsyncIterable<Buffer> {
    const tooLarge = new RefusalError(`gives more than ${Math.ceil(maxBytes / 2 ** 20)} MB`);
    if (Number(response.headers['content-length']) > maxBytes) throw tooLarge;
    const isEncoded = /gzip/i.test(response.headers['content-encoding'] ?? '');
    const stream: Readable = isEncoded ? pipeline(response, createGunzip(), () => null) : response;
    let size = 0;
    try {
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > maxBytes) throw tooLarge;
        const allowedMs = timeoutMs + size / SLOWEST_BYTES_PER_MS;
        if (performance.now() - started > allowedMs) giveUp('is sending too slowly');
        silence.refresh();
        yield chunk;
      }
      // With no stated length, a connection that we ended looks like a whole body.
      if (late) throw late;
      signal?.throwIfAborted();
    } catch (error) {
      throw explained(error);
    }
  }

  try {
    signal?.throwIfAborted();
    const request = await createRequest(url, options, ending.signal);
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject).end(options.body);
    });
    if (response.statusCode === 407) throw new Error('the proxy answered 407');
    return { response, body: read(response), end };
  } catch (error) {
    end();
    throw explained(error);
  }
}

/** Where a redirect leads. Throws for any other status. */
export function redirectOf({ statusCode: status = 0, headers }: IncomingMessage, url: URL): string {
  const { location } = headers;
  if ([301, 302, 303, 307, 308].includes(status) && location && URL.canParse(location, url.href)) {
    const target = new URL(location, url);
    if (target.origin === url.origin && !target.username) {
      target.username = url.username;
      target.password = url.password;
    }
    return target.href;
  }
  const message = `${url.host} answered ${status}`;
  if (status === 401 || status === 403) throw new Denied(message);
  if (status < 500 && status !== 408 && status !== 429) throw new Unavailable(message);
  throw new RetryableError(message, Number(headers['retry-after']) * 1000 || 0);
}
