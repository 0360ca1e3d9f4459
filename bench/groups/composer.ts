import { cp } from 'node:fs/promises';
import type { Bench } from '../bench.js';
import { makeCertificate } from '../fixtures/certificate.js';
import { Organization } from '../fixtures/organization.js';
import { composerPackage } from '../fixtures/packages.js';
import { composerVersion, differences, runComposer } from '../measure/composer.js';
import { medianRun } from '../measure/process.js';
import { indexIn } from '../measure/tagshelf.js';
import { cost } from '../measure/traffic.js';
import { counted, times, type BenchRow } from '../row.js';
import { freshFolder, RELEASES, scaled } from '../settings.js';

interface Target {
  requests: number;
  speed?: number;
}

/** Both crawlers take turns at one organization, each keeping what it learnt in its last turn. */
class Comparison {
  /** Composer's releases, after each turn. */
  readonly compared: number[] = [];
  readonly differing: string[] = [];
  #data?: string;

  constructor(
    private readonly bench: Bench,
    private readonly organization: Organization,
    private readonly composerFolder: string | null,
  ) {}

  async turn(name: string, work: string, target: Target): Promise<BenchRow> {
    const before = this.#data;
    const { data, ...ours } = await medianRun(async () => {
      const data = await freshFolder('composer', name);
      if (before) await cp(before, data, { recursive: true });
      return { data, ...(await this.bench.tagshelf.crawl(this.organization, data)) };
    });
    this.#data = data;

    const { requests, speed } = target;
    const cheap = ours.requests.length <= requests;
    const row = {
      work,
      target: `at most ${requests} requests${speed ? `, ${speed} times as fast` : ''}`,
    };
    if (!this.composerFolder) {
      const met = cheap && speed ? undefined : cheap;
      return { ...row, composer: 'not installed', measured: cost(ours), met };
    }
    const theirs = await runComposer(this.organization, this.composerFolder);
    this.compared.push(theirs.releases.length);
    this.differing.push(...differences(theirs, await indexIn(data)));
    const ratio = theirs.ms / ours.ms;
    const measured = `${cost(ours)}: ${times(ratio)} as fast`;
    return { ...row, composer: cost(theirs), measured, met: cheap && ratio >= (speed ?? 0) };
  }
}

function agreement({ compared, differing }: Comparison): BenchRow {
  const row = { work: 'Releases read: name, version, commit, dependencies', target: 'the same' };
  const releases = compared.at(-1);
  if (releases === undefined) return { ...row, composer: 'not installed', measured: '' };
  const [example] = differing;
  return {
    ...row,
    composer: counted(releases, 'release'),
    measured: example ? `${counted(differing.length, 'difference')}, as ${example}` : 'the same',
    met: example === undefined,
  };
}

export async function composerRows(bench: Bench): Promise<BenchRow[]> {
  const size = scaled(100, bench);
  const folder = await freshFolder('composer');
  const composerFolder = (await composerVersion()) && (await freshFolder('composer', 'peer'));
  return Organization.use(
    async (organization) => {
      for (let serial = 0; serial < size; serial++) organization.add(composerPackage(serial));
      const comparison = new Comparison(bench, organization, composerFolder);
      const cold = `${size} repositories of ${RELEASES} tags, cold`;
      const rows = [
        await comparison.turn('cold', cold, { requests: 20, speed: 50 }),
        await comparison.turn('unchanged', 'The same, nothing changed', { requests: 3, speed: 25 }),
      ];
      organization.release();
      rows.push(await comparison.turn('new-tag', 'The same, one new tag', { requests: 6 }));
      return [...rows, agreement(comparison)];
    },
    await makeCertificate(folder),
  );
}
