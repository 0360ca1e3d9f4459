import { serveSite } from '../../site/index.js';
import type { Bench } from '../bench.js';
import { launchBrowser } from '../measure/programs.js';
import { typeQueries, type TypingResult } from '../measure/typing.js';
import { count, counted, duration, type BenchRow } from '../row.js';

// Names, several words, a word that nearly every package has, and a misspelling.
const QUERIES = ['json', 'http', 'cache queue', 'stream parser', 'the', 'templat', 'makrdown'];

async function typeInto(site: string): Promise<TypingResult> {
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

function keystrokeRow(work: string, times: number[]): BenchRow {
  const sorted = times.toSorted((a, b) => a - b);
  const [median = 0, slowest = Infinity] = [sorted[sorted.length >> 1], sorted.at(-1)];
  const slow = times.filter((ms) => ms >= 50).length;
  return {
    work,
    measured: `median ${duration(median)}, slowest ${duration(slowest)}; ${slow} of ${times.length} keys at 50 ms or more`,
    target: 'under 50 ms a keystroke',
    met: slow === 0,
  };
}

export async function searchRows({ large }: Bench): Promise<BenchRow[]> {
  const { site, packages } = await large.built(10_000);
  const { firstSearchMs, keystrokes, longTasksMs } = await typeInto(site);
  const longest = longTasksMs.length > 0 ? `, up to ${duration(Math.max(...longTasksMs))}` : '';
  return [
    keystrokeRow(
      `Search over ${count(packages)} packages, from a key until its results are in the page`,
      keystrokes.map(({ readyMs }) => readyMs),
    ),
    keystrokeRow(
      'The same, until they are painted',
      keystrokes.map(({ shownMs }) => shownMs),
    ),
    {
      work: 'The same, with a first search that loads the packages',
      measured: `${counted(longTasksMs.length, 'long task')}${longest}; first results after ${duration(firstSearchMs)}`,
      target: 'typing never blocks',
      met: longTasksMs.length === 0,
    },
  ];
}
