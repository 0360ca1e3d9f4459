import type { LookupAddress } from 'node:dns';
import { get as httpGet, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { get as httpsGet } from 'node:https';
import type { LookupFunction } from 'node:net';
import { unescape } from 'node:querystring';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf } from '../../registry/errors.js';
import { Unavailable } from '../../registry/outcome.js';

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
  addresses: LookupAddress[];
  headers: OutgoingHttpHeaders;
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

function authorization({ username, password }: URL): OutgoingHttpHeaders {
  if (!username && !password) return {};
  const pair = Buffer.from(`${unescape(username)}:${unescape(password)}`);
  return { authorization: `Basic ${pair.toString('base64')}` };
}

function lookupAmong(addresses: LookupAddress[]): LookupFunction {
  return (_host, { all }, answer) => {
    const [{ address, family } = { address: '', family: 4 }] = addresses;
    setImmediate(() => (all ? answer(null, addresses) : answer(null, address, family)));
  };
}

/** One GET, with no redirect followed. The caller must `end` it. */
export async function exchange(url: URL, options: ExchangeOptions): Promise<Exchange> {
  const { maxBytes, timeoutMs, signal } = options;
  const started = performance.now();
  const request = (url.protocol === 'https:' ? httpsGet : httpGet)(
    `${url.origin}${url.pathname}${url.search}`,
    {
      headers: { ...options.headers, ...authorization(url), 'accept-encoding': 'gzip' },
      lookup: lookupAmong(options.addresses),
      // A pooled connection would skip the choice of address.
      agent: false,
      signal,
    },
  );
  let late: HttpTimeout | undefined;
  const giveUp = (what: string) => {
    late = new HttpTimeout(`${url.host} ${what}`);
    request.destroy(late);
  };
  const silence = setTimeout(giveUp, timeoutMs, `had no answer in ${timeoutMs / 1000} s`);
  const end = () => {
    clearTimeout(silence);
    request.destroy();
  };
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
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
    });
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
