// Loading, indexing and ranking happen here, so that typing never waits for them.
import type { CatalogueRow } from '../../catalogue/summary.js';
import { createResponder, type SearchRequest } from './results.js';

let responder: ReturnType<typeof createResponder> | undefined;

async function load(url: string) {
  const response = await fetch(url);
  return createResponder((await response.json()) as CatalogueRow[]);
}

// The page sends one request at a time. The response is null if the data could not be loaded.
addEventListener('message', ({ data }: MessageEvent<{ rows: string; request: SearchRequest }>) => {
  const respond = async () => (responder ??= await load(data.rows))(data.request);
  respond().then(postMessage, () => postMessage(null));
});
