import { rm, stat } from 'node:fs/promises';
import { dataPaths } from '../../registry/data-folder.js';
import type { Bench } from '../bench.js';
import { Organization } from '../fixtures/organization.js';
import { composerPackage, OWNER, PREFIX } from '../fixtures/packages.js';
import { repeat } from '../fixtures/prose.js';
import { Repository, type GitFolder } from '../fixtures/stand-in.js';
import { cost, points } from '../measure/traffic.js';
import { bytes, count, type BenchRow } from '../row.js';
import { freshFolder, scaled } from '../settings.js';

const NAME = `${OWNER}/${PREFIX}all`;
const RELEASES = 100;
/** As release tools do, one commit releases several packages, each with a tag of its own. */
const RELEASES_PER_COMMIT = 10;
const FIRST_DAY = Date.parse('2020-01-01');
const HOUR_MS = 3_600_000;

/** Adds the repository, and gives a function that makes a commit with the next releases. */
function addMonorepo(organization: Organization, size: number): (releases: number) => void {
  const git = new Repository();
  const packages = repeat(size, composerPackage);
  const folders: Record<string, GitFolder> = {};
  organization.github.add(NAME, git, {});
  return (releases) => {
    const tags = repeat(releases, () => {
      const serial = organization.releases++;
      const pkg = packages[serial % size];
      if (!pkg) throw new Error('The repository has no package.');
      const version = `1.${Math.floor(serial / size)}.0`;
      folders[pkg.name] = git.folder(pkg.filesAt(version));
      return `${pkg.name}@${version}`;
    });
    const date = new Date(FIRST_DAY + organization.releases * HOUR_MS).toISOString();
    git.commit({ 'README.md': '# All\n', packages: git.folder(folders) }, { date });
    for (const tag of tags) git.tag(tag);
  };
}

export function monorepoRows(bench: Bench): Promise<BenchRow[]> {
  const size = scaled(200, bench, RELEASES_PER_COMMIT);
  return Organization.use(async (organization) => {
    const release = addMonorepo(organization, size);
    while (organization.releases < size * RELEASES) release(RELEASES_PER_COMMIT);

    const data = await freshFolder('monorepo');
    const { cache, index } = dataPaths(data);
    const { github } = organization;
    const quota = github.quota.graphql;
    function crawl() {
      // So many tags are listed by git. Writing the repository for it is not the crawl's time.
      github.disk.pathOf(github.find(NAME).git);
      return bench.tagshelf.crawl(organization, data, { limitHeap: true });
    }
    const cold = await crawl();
    const { size: indexSize } = await stat(index);
    await rm(cache, { recursive: true, force: true });
    const unchanged = await crawl();
    release(1);
    const next = await crawl();
    return [
      {
        work: `One repository of ${count(size)} packages with ${RELEASES} releases each, cold`,
        measured: `${cost(cold)}, ${bytes(cold.peakBytes)} of memory; index.json is ${bytes(indexSize)}`,
        target: `complete within ${count(quota)} points and a 1 GB heap`,
        met: cold.code === 0 && points(cold.requests) <= quota,
      },
      { work: 'The same, nothing changed, no cache', measured: cost(unchanged) },
      { work: 'The same, one new tag', measured: cost(next) },
    ];
  });
}
