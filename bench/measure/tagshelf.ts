import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readIndex } from '../../registry/data-folder.js';
import type { Index } from '../../registry/schema.js';
import type { Organization } from '../fixtures/organization.js';
import { PROJECT, SCRATCH, type BenchSettings } from '../settings.js';
import { runTimed, type TimedProcess, type ProcessOptions } from './process.js';
import { sum, watch, type Traffic } from './traffic.js';

export const MAIN = join(PROJECT, 'dist/cli/main.js');

export interface MeasuredRun extends TimedProcess {
  /** Resident memory, known for a run under the heap limit. */
  peakBytes: number;
}

export type MeasuredCrawl = MeasuredRun & Traffic;

interface RunOptions extends ProcessOptions {
  /** Holds the heap to 1 GB: a run that needs more fails. */
  limitHeap?: boolean;
}

/** Runs the real command as a process of its own, and keeps the traffic of every crawl. */
export class Tagshelf {
  readonly crawls: Traffic[] = [];
  #runs = 0;

  constructor(private readonly settings: BenchSettings) {}

  async run(args: string[], { limitHeap, env, ...options }: RunOptions = {}): Promise<MeasuredRun> {
    const peakFile = join(SCRATCH, 'peak-memory');
    const flags = [];
    if (limitHeap) {
      const probe = new URL('peak-memory.js', import.meta.url).href;
      flags.push('--max-old-space-size=1024', '--import', probe);
    }
    if (this.settings.profile) {
      const folder = join(SCRATCH, 'profiles', `${++this.#runs}-${args[0] ?? ''}`);
      flags.push('--cpu-prof', `--cpu-prof-dir=${folder}`);
    }
    await rm(peakFile, { force: true });
    const finished = await runTimed(process.execPath, [...flags, MAIN, ...args], {
      ...options,
      env: { ...env, PEAK_MEMORY_FILE: peakFile },
    });
    return { ...finished, peakBytes: limitHeap ? Number(await readFile(peakFile, 'utf8')) : 0 };
  }

  /** A crawl that ends with 0 must have indexed every release, or its cost would mean nothing. */
  async crawl(
    organization: Organization,
    data: string,
    options: RunOptions = {},
  ): Promise<MeasuredCrawl> {
    const { github, source, certificate } = organization;
    // Long enough to pace itself, and too short to sit out an hour's quota.
    const args = ['crawl', source, '--data', data, '--api-url', github.apiUrl, '--max-wait', '600'];
    const env = {
      GITHUB_TOKEN: github.token,
      NODE_EXTRA_CA_CERTS: certificate?.path,
      GIT_SSL_CAINFO: certificate?.path,
    };
    const crawl = await watch(github, () => this.run(args, { ...options, env }));
    this.crawls.push(crawl);
    if (crawl.code === 0) checkComplete(await indexIn(data), organization);
    return crawl;
  }
}

export async function indexIn(data: string): Promise<Index> {
  const index = await readIndex(data);
  if (!index) throw new Error(`The crawl left no index in ${data}.`);
  return index;
}

function checkComplete({ packages, problems }: Index, organization: Organization): void {
  const [problem] = problems;
  if (problem) throw new Error(`The crawl found a problem: ${problem.message}`);
  const read = packages.map((pkg) =>
    pkg.readme ? pkg.versions.filter((release) => release.manifest).length : 0,
  );
  if (sum(read) !== organization.releases) {
    throw new Error(`The crawl read ${sum(read)} of ${organization.releases} releases in full.`);
  }
}
