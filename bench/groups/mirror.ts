import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dataPaths } from '../../registry/data-folder.js';
import { storedPath } from '../../registry/mirror.js';
import type { Bench } from '../bench.js';
import { makeCertificate } from '../fixtures/certificate.js';
import { Organization } from '../fixtures/organization.js';
import { composerPackage } from '../fixtures/packages.js';
import { composerVersion, runComposer } from '../measure/composer.js';
import { medianRun } from '../measure/process.js';
import { indexIn, type MeasuredCrawl } from '../measure/tagshelf.js';
import { cost } from '../measure/traffic.js';
import { counted, times, type BenchRow } from '../row.js';
import { freshFolder, RELEASES, scaled } from '../settings.js';

const SPEED = 10;

const fetchesOf = ({ requests }: MeasuredCrawl) => requests.filter(({ isFetch }) => isFetch).length;
const described = (crawl: MeasuredCrawl) =>
  `${counted(fetchesOf(crawl), 'git fetch', 'git fetches')}, ${cost(crawl)}`;

/** A time means nothing unless every release got its archives. */
function checkArchived(who: string, archived: number, { releases }: Organization): void {
  if (archived !== releases)
    throw new Error(`${who} archived ${archived} of ${releases} releases.`);
}

async function countMirrored(data: string): Promise<number> {
  const stored = new Set(await readdir(data, { recursive: true }));
  const releases = (await indexIn(data)).packages.flatMap(({ versions }) => versions);
  return releases.filter(({ mirror }) =>
    [mirror?.source, mirror?.native?.archives[0]].every(
      (one) => one && stored.has(storedPath(one)),
    ),
  ).length;
}

async function measure(bench: Bench, organization: Organization): Promise<BenchRow[]> {
  const size = organization.matching.length;
  const { data, ...cold } = await medianRun(async () => {
    const data = await freshFolder('mirror', 'data');
    await writeFile(dataPaths(data).config, 'mirror: true\n');
    return { data, ...(await bench.tagshelf.crawl(organization, data)) };
  });
  checkArchived('Tagshelf', await countMirrored(data), organization);
  const idle = await bench.tagshelf.crawl(organization, data);

  const coldRow: BenchRow = {
    work: `Mirror ${size} repositories of ${RELEASES} tags, cold`,
    target: `one git fetch a repository, ${SPEED} times as fast`,
    measured: described(cold),
    composer: 'not installed',
    met: fetchesOf(cold) <= size ? undefined : false,
  };
  if (await composerVersion()) {
    const folder = await freshFolder('mirror', 'peer');
    const archives = join(folder, 'archives');
    const theirs = await runComposer(organization, folder, archives);
    const files = await readdir(archives, { recursive: true });
    checkArchived('Composer', files.filter((path) => path.endsWith('.zip')).length, organization);
    const ratio = theirs.ms / cold.ms;
    coldRow.composer = cost(theirs);
    coldRow.measured += `: ${times(ratio)} as fast`;
    coldRow.met ??= ratio >= SPEED;
  }
  const idleRow = { work: 'The same mirror, nothing changed', target: 'no git fetch' };
  return [coldRow, { ...idleRow, measured: described(idle), met: fetchesOf(idle) === 0 }];
}

export async function mirrorRows(bench: Bench): Promise<BenchRow[]> {
  const certificate = await makeCertificate(await freshFolder('mirror'));
  return Organization.use((organization) => {
    for (let serial = 0; serial < scaled(100, bench); serial++)
      organization.add(composerPackage(serial));
    return measure(bench, organization);
  }, certificate);
}
