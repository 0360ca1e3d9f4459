import { request } from '@octokit/request';
import { codeOf, messageOf } from '../../registry/errors.js';
import { proxyFor } from '../http/proxy.js';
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

function rootCause(error: unknown): string {
  if (error instanceof Error && error.cause instanceof Error) return rootCause(error.cause);
  return messageOf(error) || (codeOf(error) ?? 'no answer');
}

/** One attempt at one request. */
export function createSender({ token, timeoutMs, signal }: SenderOptions) {
  const silent = () => undefined;
  const log = { debug: silent, info: silent, warn: silent, error: silent };
  const send = request.defaults({
    headers: { 'user-agent': 'tagshelf', ...(token && { authorization: `Bearer ${token}` }) },
    request: { log },
  });

  return async ({ url, query }: ApiRequest): Promise<ApiResponse | NoResponse> => {
    signal.throwIfAborted();
    // The timer below is to run out first, so that a timeout is known as one.
    const fetch = proxyFor(new URL(url))
      ? (await import('../http/proxied-fetch.js')).proxiedFetch(
          Math.min(2 * timeoutMs, 2 ** 31 - 1),
        )
      : undefined;
    const started = Date.now();
    const cutOff = new AbortController();
    const stop = () => cutOff.abort();
    const timer = setTimeout(stop, timeoutMs);
    signal.addEventListener('abort', stop);
    try {
      const { status, headers, data } = await send<ReadableStream | undefined>({
        url,
        ...(query === undefined
          ? { method: 'GET', headers: { 'x-github-api-version': '2022-11-28' } }
          : { method: 'POST', data: { query } }),
        // Octokit takes a body that is cut short for an empty one, so the body is read here.
        request: { fetch, signal: cutOff.signal, parseSuccessResponseBody: false },
      });
      const body = parseJson(await new Response(data).text());
      return { status, headers, body, ms: Date.now() - started };
    } catch (error) {
      signal.throwIfAborted();
      const { response } = error as {
        response?: Pick<ApiResponse, 'status' | 'headers'> & { data: unknown };
      };
      if (response) return { ...response, body: response.data, ms: Date.now() - started };
      const timedOut = cutOff.signal.aborted;
      const cause = timedOut ? `no answer in ${timeoutMs / 1000} s` : rootCause(error);
      return { timedOut, failure: `the request to ${new URL(url).host} failed (${cause})` };
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    }
  };
}
