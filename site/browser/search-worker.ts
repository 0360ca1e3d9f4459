// Loading, indexing and ranking happen here, so that typing never waits for them.
import { createAnswerer, type CatalogueRow, type Question } from './results.js';

let answerer: ReturnType<typeof createAnswerer> | undefined;

async function load(url: string) {
  const response = await fetch(url);
  return createAnswerer((await response.json()) as CatalogueRow[]);
}

// The page sends one question at a time. The answer is null if the data could not be loaded.
addEventListener('message', ({ data }: MessageEvent<{ rows: string; question: Question }>) => {
  const answer = async () => (answerer ??= await load(data.rows))(data.question);
  answer().then(postMessage, () => postMessage(null));
});
