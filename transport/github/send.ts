import { request } from '@octokit/request';
import { messageOf } from '../../registry/errors.js';
import { proxyFor } from '../http/proxy.js';
import { apiFetch } from './fetch.js';
import type { ApiResponse } from './response.js';

export interface ApiRequest {
  url: string;
  /** Makes it a GraphQL request. */
  query?: string;
}

/** The connection failed or timed out, so there is no status. */
interface NoResponse {
  failure: string;
  timedOut: boolean;
}

interface SenderOptions {
  token: string | undefined;
  timeoutMs: number;
  signal: AbortSignal;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One attempt at one request. */
export function createSender({ token, timeoutMs, signal }: SenderOptions) {
  const silent = () => undefined;
  const log = { debug: silent, info: silent, warn: silent, error: silent };
  const send = request.defaults({
    headers: { 'user-agent': 'tagshelf', ...(token && { authorization: `Bearer ${token}` }) },
    // The timer below is to run out first, so that a timeout is known as one.
    request: { log, fetch: apiFetch(Math.min(2 * timeoutMs, 2 ** 31 - 1)) },
  });

  return async ({ url, query }: ApiRequest): Promise<ApiResponse | NoResponse> => {
    signal.throwIfAborted();
    // A wrong proxy setting is thrown here, where it cannot pass for a failed connection.
    proxyFor(new URL(url));
    const started = Date.now();
    const cutOff = new AbortController();
    const stop = () => cutOff.abort();
    const timer = setTimeout(stop, timeoutMs);
    signal.addEventListener('abort', stop);
    try {
      const { status, headers, data } = await send<string>({
        url,
        ...(query === undefined
          ? { method: 'GET', headers: { 'x-github-api-version': '2022-11-28' } }
          : { method: 'POST', data: { query } }),
        // Octokit takes JSON that is cut short for text, so the body is parsed here.
        request: { signal: cutOff.signal, parseSuccessResponseBody: false },
      });
      return { status, headers, body: parseJson(data), ms: Date.now() - started };
    } catch (error) {
      signal.throwIfAborted();
      const { response } = error as {
        response?: Pick<ApiResponse, 'status' | 'headers'> & { data: unknown };
      };
      if (response) return { ...response, body: response.data, ms: Date.now() - started };
      const timedOut = cutOff.signal.aborted;
      const late = `the request to ${new URL(url).host} failed (no answer in ${timeoutMs / 1000} s)`;
      return { timedOut, failure: timedOut ? late : messageOf(error) };
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    }
  };
}
