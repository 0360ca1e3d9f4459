import { exchange } from '../http/exchange.js';

const MAX_REDIRECTS = 5;
const MAX_BYTES = 256 * 2 ** 20;

interface FetchOptions {
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
}

/** What Octokit reads of a `Response`. Its `body` is the whole text. */
interface FetchedResponse extends Pick<Response, 'status' | 'url' | 'text'> {
  headers: Map<string, string>;
  body: string;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/**
 * As much of `fetch` as Octokit needs. Node 20's own uses no proxy, and takes longer to load than
 * an idle crawl's requests take.
 */
export function apiFetch(timeoutMs: number) {
  async function send(url: URL, options: FetchOptions, redirects = 0): Promise<FetchedResponse> {
    const limits = { timeoutMs, maxBytes: MAX_BYTES };
    const sent = await exchange(url, { ...options, ...limits, keepAlive: true });
    const chunks: Buffer[] = [];
    try {
      for await (const chunk of sent.body) chunks.push(chunk);
    } finally {
      sent.end();
    }
    const { statusCode: status = 0, headers } = sent.response;
    if (status >= 300 && status < 400 && headers.location && redirects < MAX_REDIRECTS) {
      const next = new URL(headers.location, url);
      // The token is for this origin alone.
      const kept = Object.entries(options.headers).filter(
        ([name]) => name !== 'authorization' || next.origin === url.origin,
      );
      return send(next, { ...options, headers: Object.fromEntries(kept) }, redirects + 1);
    }
    const bytes = Buffer.concat(chunks);
    const body = new TextDecoder().decode(bytes);
    return {
      status,
      url: url.href,
      headers: new Map(Object.entries(headers).map(([name, value]) => [name, String(value)])),
      body,
      text: () => Promise.resolve(body),
      arrayBuffer: () => Promise.resolve(Uint8Array.from(bytes).buffer),
    };
  }
  return (url: string, options: FetchOptions) => send(new URL(url), options);
}
