import type { SearchResponse, SearchRequest } from './results.js';

/**
 * Returns a function that queries the worker. Requests that are overtaken while it is busy are
 * never sent, so fast typing builds no queue. A null response is a failure; the next request retries.
 */
export function connectSearch(
  urls: { worker: string; rows: string },
  onResponse: (response: SearchResponse | null, isCurrent: boolean) => void,
): (request: SearchRequest) => void {
  let worker: Worker | undefined;
  let sent: SearchRequest | undefined;
  let newest: SearchRequest | undefined;

  function receive(response: SearchResponse | null): void {
    const isCurrent = sent === newest;
    sent = undefined;
    if (!isCurrent && newest) send(newest);
    onResponse(response, isCurrent);
  }

  function start(): Worker {
    const started = new Worker(urls.worker);
    started.addEventListener('message', ({ data }: MessageEvent<SearchResponse | null>) =>
      receive(data),
    );
    started.addEventListener('error', () => {
      worker = undefined;
      receive(null);
    });
    return started;
  }

  function send(request: SearchRequest): void {
    newest = request;
    if (sent) return;
    try {
      worker ??= start();
    } catch {
      // A page opened from a file may not start workers.
      return onResponse(null, true);
    }
    sent = request;
    worker.postMessage({ rows: new URL(urls.rows, location.href).href, request });
  }

  return send;
}
