import { serveSite } from '../../site/serve.js';
import type { Bench } from '../bench.js';
import { launchBrowser } from '../measure/browser.js';
import { typeQueries, type Typing } from '../measure/typing.js';
import { count, counted, duration, type Row } from '../row.js';

// Names, several words, a word that nearly every package has, and a misspelling.
const QUERIES = ['json', 'http', 'cache queue', 'stream parser', 'the', 'templat', 'makrdown'];

async function typeInto(site: string): Promise<Typing> {
  const server = await serveSite({ out: site, port: 0 });
  try {
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      await page.goto(server.url, { waitUntil: 'networkidle' });
      return await typeQueries(page, QUERIES);
    } finally {
      await browser.close();
    }
  } finally {
    await server.close();
  }
}

export async function searchRows({ large }: Bench): Promise<Row[]> {
  const { site, packages } = await large.built(10_000);
  const { firstSearchMs, keystrokesMs, longTasksMs } = await typeInto(site);
  const sorted = keystrokesMs.toSorted((a, b) => a - b);
  const [median = 0, slowest = Infinity] = [sorted[sorted.length >> 1], sorted.at(-1)];
  const longest = longTasksMs.length > 0 ? `, up to ${duration(Math.max(...longTasksMs))}` : '';
  return [
    {
      work: `Search over ${count(packages)} packages, from a key to its results`,
      measured: `median ${duration(median)}, slowest ${duration(slowest)}, of ${sorted.length} keys`,
      target: 'under 50 ms a keystroke',
      met: slowest < 50,
    },
    {
      work: 'The same, with a first search that loads the packages',
      measured: `${counted(longTasksMs.length, 'long task')}${longest}; first results after ${duration(firstSearchMs)}`,
      target: 'typing never blocks',
      met: longTasksMs.length === 0,
    },
  ];
}
