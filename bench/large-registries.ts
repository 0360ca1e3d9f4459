import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { dataPaths } from '../registry/data-folder.js';
import { getOrMake } from '../registry/maps.js';
import { Organization } from './fixtures/organization.js';
import { composerPackage } from './fixtures/packages.js';
import { filesIn, type SizedFile } from './measure/files.js';
import type { MeasuredCrawl, MeasuredRun, Tagshelf } from './measure/tagshelf.js';
import { freshFolder, scaled, type BenchSettings } from './settings.js';

const MAX_HOURS = 12;
const limitHeap = true;

export interface CrawledRegistry {
  packages: number;
  /** GraphQL points an hour, and as many REST requests. */
  quota: number;
  /** The cold crawl: one run for each hour's quota that it took. */
  hours: MeasuredCrawl[];
  unchanged: MeasuredCrawl;
  folder: string;
  /** The data folder after the cold crawl, and a copy that has one more release. */
  data: string;
  nextData: string;
}

export interface BuiltSite {
  packages: number;
  site: string;
  files: SizedFile[];
  first: MeasuredRun;
  rebuild: MeasuredRun;
}

/** Crawls and builds a registry of each size at most once, whichever groups ask for it. */
export class LargeRegistries {
  readonly #crawled = new Map<number, Promise<CrawledRegistry>>();
  readonly #built = new Map<number, Promise<BuiltSite>>();

  constructor(
    private readonly tagshelf: Tagshelf,
    private readonly settings: BenchSettings,
  ) {}

  crawled(size: number): Promise<CrawledRegistry> {
    return getOrMake(this.#crawled, size, () => Organization.use((org) => this.#crawl(org, size)));
  }

  built(size: number): Promise<BuiltSite> {
    return getOrMake(this.#built, size, async () => this.#build(await this.crawled(size)));
  }

  async #crawl(organization: Organization, size: number): Promise<CrawledRegistry> {
    const packages = scaled(size, this.settings);
    const quota = scaled(1000, this.settings, 10);
    const folder = await freshFolder(`large-${packages}`);
    const [data, nextData] = [join(folder, 'data'), join(folder, 'next-data')];
    for (let serial = 0; serial < packages; serial++) organization.add(composerPackage(serial));

    const crawlInNewHour = (into: string, codes = [0]) => {
      organization.github.quota = { graphql: quota, rest: quota };
      return this.tagshelf.crawl(organization, into, { limitHeap, codes });
    };
    const hours = [];
    do {
      if (hours.length === MAX_HOURS) throw new Error(`Incomplete after ${MAX_HOURS} hours.`);
      hours.push(await crawlInNewHour(data, [0, 3]));
    } while (hours.at(-1)?.code !== 0);
    const unchanged = await crawlInNewHour(data);

    organization.release();
    await cp(data, nextData, { recursive: true });
    await crawlInNewHour(nextData);
    return { packages, quota, hours, unchanged, folder, data, nextData };
  }

  async #build({ packages, folder, data, nextData }: CrawledRegistry): Promise<BuiltSite> {
    const site = join(folder, 'site');
    const args = ['build', '--data', data, '--out', site, '--url', 'https://registry.example/'];
    const first = await this.tagshelf.run(args, { limitHeap });
    const files = await filesIn(site);
    // What the next crawl would have written: its new content files, its index, and the time of its
    // check, which every page shows.
    await cp(nextData, data, { recursive: true, force: false });
    for (const file of ['index', 'status'] as const)
      await cp(dataPaths(nextData)[file], dataPaths(data)[file]);
    const rebuild = await this.tagshelf.run(args, { limitHeap });
    return { packages, site, files, first, rebuild };
  }
}
