import picomatch from 'picomatch';
import { readConfig, type Config } from '../registry/config.js';
import { dataPaths } from '../registry/data-folder.js';
import { UsageError } from '../registry/errors.js';
import { packagesByName } from '../registry/lookup.js';
import { splitSpec } from '../registry/names.js';
import type { Package } from '../registry/schema.js';
import { parseSource, type SourceSpec } from '../registry/source-notation.js';
import { repositoryName } from '../registry/urls.js';
import { versionKey } from '../registry/versions.js';
import type { CrawlOptions } from './options.js';

export interface Settings extends Config {
  specs: SourceSpec[];
  isExcluded: (name: string) => boolean;
}

/** `registry.yml` with the crawl's own options laid over it. */
export async function readSettings(options: CrawlOptions): Promise<Settings> {
  const config = await readConfig(options.data);
  const notations = options.sources?.length ? options.sources : config.sources;
  if (notations.length === 0) {
    throw new UsageError(
      `there is no source to crawl. Name one, such as github-org:PREFIX:OWNER, or list some under "sources" in ${dataPaths(options.data).config}.`,
    );
  }
  const specs = [...new Map(notations.map(parseSource).map((spec) => [spec.id, spec])).values()];
  const matches = picomatch(config.exclude, { nocase: true, dot: true, nonegate: true });
  return {
    ...config,
    bareTags: options.bareTags === true || config.bareTags,
    specs,
    isExcluded: (name) => matches(name),
  };
}

/** A pattern that matches nothing may be meant for the future, but not one that nearly matches. */
function missedExclusions({ exclude, isExcluded }: Settings, packages: Package[]): string[] {
  for (const { name, repository } of exclude.length > 0 ? packages : []) {
    const other = repositoryName(repository?.url ?? name);
    if (isExcluded(other))
      return [
        `"exclude" matches ${other}, but that package is named ${name} and stays. List ${name} to erase it.`,
      ];
  }
  return [];
}

/** Entries that name nothing in the index: most likely typos, though they may be ahead of it. */
export function unmatchedSettings(settings: Settings, packages: Package[]): string[] {
  const { withdraw, deprecated } = settings;
  const byName = packagesByName(packages);
  const isRelease = (spec: string) => {
    const { name, version = '' } = splitSpec(spec);
    return byName
      .get(name)
      ?.versions.some((one) => versionKey(one.version) === versionKey(version));
  };
  const unknownNames = Object.keys(deprecated).filter((name) => !byName.has(name.toLowerCase()));
  return [
    ...withdraw
      .filter((spec) => !isRelease(spec))
      .map((spec) => `"withdraw" lists ${spec}, which is no release in the index.`),
    ...unknownNames.map((name) => `"deprecated" lists ${name}, which is no package in the index.`),
    ...missedExclusions(settings, packages),
  ];
}
