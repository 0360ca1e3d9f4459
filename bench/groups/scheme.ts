import type { Bench } from '../bench.js';
import { Organization } from '../fixtures/organization.js';
import { MODULES, schemePackage } from '../fixtures/packages.js';
import { indexIn } from '../measure/tagshelf.js';
import { cost } from '../measure/traffic.js';
import type { BenchRow } from '../row.js';
import { freshFolder, RELEASES, scaled } from '../settings.js';

export function schemeRows(bench: Bench): Promise<BenchRow[]> {
  const size = scaled(100, bench);
  return Organization.use(async (organization) => {
    for (let serial = 0; serial < size; serial++) organization.add(schemePackage(serial));
    const data = await freshFolder('scheme');
    const crawl = async () => cost(await bench.tagshelf.crawl(organization, data));
    const [cold, unchanged] = [await crawl(), await crawl()];
    organization.release();
    const newTag = await crawl();

    const releases = (await indexIn(data)).packages.flatMap((pkg) => pkg.versions);
    if (!releases.every((release) => release.modules.length === MODULES && release.interface)) {
      throw new Error(`The crawl did not read ${MODULES} modules in every release.`);
    }
    const work = `${size} Scheme repositories of ${RELEASES} tags and ${MODULES} modules, cold`;
    return [
      { work, measured: cold },
      { work: 'The same, nothing changed', measured: unchanged },
      { work: 'The same, one new tag', measured: newTag },
    ];
  });
}
