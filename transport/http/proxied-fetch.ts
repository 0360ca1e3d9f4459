import { buffer } from 'node:stream/consumers';
import { exchange } from './exchange.js';

const MAX_REDIRECTS = 5;
const MAX_BYTES = 256 * 2 ** 20;

interface FetchOptions {
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
}

/**
 * As much of `fetch` as an API needs, since Node 20's own uses no proxy. It follows redirects only
 * within the origin, where the headers may go.
 */
export function proxiedFetch(timeoutMs: number) {
  async function send(url: URL, options: FetchOptions, redirects = 0): Promise<Response> {
    const sent = await exchange(url, { ...options, timeoutMs, maxBytes: MAX_BYTES });
    const body = await buffer(sent.body).finally(() => sent.end());
    const { statusCode: status, headers } = sent.response;
    const next = headers.location === undefined ? null : new URL(headers.location, url);
    if (next?.origin === url.origin && redirects < MAX_REDIRECTS)
      return send(next, options, redirects + 1);
    const fields = Object.entries(headers).map(([name, value]) => [name, String(value)]);
    return new Response(body.length > 0 ? body : null, {
      status,
      headers: fields as [string, string][],
    });
  }
  return (url: string, options: FetchOptions) => send(new URL(url), options);
}
