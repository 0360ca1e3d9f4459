import type { Bench } from '../bench.js';
import { Organization } from '../fixtures/organization.js';
import { composerPackage } from '../fixtures/packages.js';
import { faults } from '../fixtures/stand-in.js';
import { cost } from '../measure/traffic.js';
import { count, counted, type BenchRow } from '../row.js';
import { freshFolder, scaled } from '../settings.js';

/** Records each read of a repository outside the prefix, other than its entry in the listing. */
function noteStrayReads({ github, matching }: Organization): string[] {
  const wanted = new Set(matching);
  const listed = new Set<string>();
  const strays: string[] = [];
  // The stand-in asks a partial fault about every field. This one only records, and fails none.
  const observer = faults.partial(({ repository, field }) => {
    if (wanted.has(repository)) return false;
    if (field === 'repository' && !listed.has(repository)) listed.add(repository);
    else strays.push(repository);
    return false;
  });
  github.intercept = ({ kind, url }) => {
    if (kind === 'graphql') return observer;
    if (url.includes('/app-')) strays.push(url);
    return undefined;
  };
  return strays;
}

export function prefixRows(bench: Bench): Promise<BenchRow[]> {
  const matching = scaled(50, bench);
  const total = matching * 100;
  return Organization.use(async (organization) => {
    for (let serial = 0; serial < total; serial++) {
      if (serial % 100 === 0) organization.add(composerPackage(serial / 100));
      else organization.addOther(composerPackage(serial));
    }
    const strays = noteStrayReads(organization);
    const crawl = await bench.tagshelf.crawl(organization, await freshFolder('prefix'));
    return [
      {
        work: `${matching} matching repositories among ${count(total)}, cold`,
        measured: `${cost(crawl)}; ${counted(strays.length, 'read')} of the others beyond the listing`,
        target: 'nothing but the listing is spent on the others',
        met: strays.length === 0,
      },
    ];
  });
}
