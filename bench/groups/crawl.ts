import type { Bench } from '../bench.js';
import type { CrawledRegistry } from '../large-registries.js';
import { filesIn } from '../measure/files.js';
import { growthRow } from '../measure/growth.js';
import { cost, points, sum } from '../measure/traffic.js';
import { bytes, count, counted, type BenchRow } from '../row.js';
import { RELEASES } from '../settings.js';

const FILE_LIMIT = 100e6;

function coldRow({ hours, quota, packages }: CrawledRegistry): BenchRow {
  const requests = hours.flatMap((hour) => hour.requests);
  const total = cost({ requests, ms: sum(hours.map((hour) => hour.ms)), mostInFlight: 0 });
  const split = hours.map((hour) => count(points(hour.requests))).join(' + ');
  return {
    work: `${count(packages)} packages of ${RELEASES} releases, cold`,
    measured: `${total}, in ${counted(hours.length, 'hour')} of quota${hours.length > 1 ? ` (${split} points)` : ''}`,
    target: `complete within two hours' quota of ${count(quota)} points`,
    met: hours.length <= 2,
  };
}

async function sizeRow({ nextData, packages }: CrawledRegistry): Promise<BenchRow> {
  const files = (await filesIn(nextData)).filter(({ path }) => !path.startsWith('.cache'));
  const [largest, next] = files;
  if (!largest || !next) throw new Error(`${nextData} is empty.`);
  const capacity = Number(((packages * FILE_LIMIT) / largest.size).toPrecision(3));
  const all = `${counted(files.length, 'file')}, ${bytes(sum(files.map((file) => file.size)))}`;
  return {
    work: `Committed files at ${count(packages)} packages`,
    measured: `${largest.path} is ${bytes(largest.size)} and reaches 100 MB at about ${count(capacity)} packages; the next largest is ${bytes(next.size)}; ${all} in all`,
    target: 'none over 100 MB',
    met: largest.size <= FILE_LIMIT,
  };
}

export async function crawlRows({ large: registries }: Bench): Promise<BenchRow[]> {
  const small = await registries.crawled(1000);
  const large = await registries.crawled(10_000);
  const sample = ({ packages, hours }: CrawledRegistry) => ({ packages, runs: hours });
  return [
    coldRow(large),
    {
      work: 'The same, nothing changed',
      measured: cost(large.unchanged),
      target: 'at most 300 requests',
      met: large.unchanged.requests.length <= 300,
    },
    growthRow('Cold crawl', sample(small), sample(large)),
    await sizeRow(large),
  ];
}
