import picomatch from 'picomatch';
import { readConfig, type Config } from '../registry/config.js';
import { dataPaths } from '../registry/data-folder.js';
import { UsageError } from '../registry/errors.js';
import type { Index } from '../registry/schema.js';
import { parseSource, type SourceSpec } from '../registry/source-notation.js';
import type { CrawlOptions } from './options.js';

interface ChosenTagRule {
  tags: 'auto' | 'v';
  bareTags: boolean;
  /** What the index is to say, so that later crawls go on by the same rule. */
  recordedTags: string | undefined;
}

/** An index keeps its rule until the operator chooses another. One that names none was made by `v`. */
export function chooseTagRule(
  { tags: chosen, bareTags }: Pick<Config, 'tags' | 'bareTags'>,
  previous: Index | null,
): ChosenTagRule {
  if (chosen)
    return { tags: chosen, bareTags: bareTags ?? chosen === 'auto', recordedTags: chosen };
  const isAuto = bareTags === undefined && (!previous || previous.tags === 'auto');
  if (isAuto) return { tags: 'auto', bareTags: true, recordedTags: 'auto' };
  return { tags: 'v', bareTags: bareTags ?? false, recordedTags: previous ? previous.tags : 'v' };
}

export type Settings = Omit<GivenSettings, keyof ChosenTagRule> & ChosenTagRule;

interface GivenSettings extends Config {
  specs: SourceSpec[];
  isExcluded: (name: string) => boolean;
}

/** `registry.yml` with the crawl's own options laid over it. */
export async function readSettings(options: CrawlOptions): Promise<GivenSettings> {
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
    tags: options.tags ?? config.tags,
    // `false` here has never overruled the file.
    bareTags: options.bareTags === true || (config.bareTags ?? options.bareTags),
    specs,
    isExcluded: (name) => matches(name),
  };
}
