// What the operator should know after a crawl. None of it is any package's problem.
import { stat } from 'node:fs/promises';
import { dataPaths } from '../registry/data-folder.js';
import { packagesByName } from '../registry/lookup.js';
import { splitSpec } from '../registry/names.js';
import type { Outcome } from '../registry/outcome.js';
import type { Index, Package } from '../registry/schema.js';
import { plainVersion, splitTag } from '../registry/tags.js';
import { count } from '../registry/text.js';
import { repositoryName } from '../registry/urls.js';
import { versionKey } from '../registry/versions.js';
import type { Offers } from './discover/source.js';
import type { RepositoryClaim } from './packages/claims.js';
import { namesOfRepository } from './packages/tag-folders.js';
import type { CrawlRun } from './run.js';
import type { Settings } from './settings.js';

type Checked = ReadonlyMap<RepositoryClaim, Outcome<Offers>>;

const MB = 1024 * 1024;
/** GitHub warns of a pushed file from 50 MB, and refuses one of 100 ("About large files on GitHub"). */
const LARGE_INDEX_BYTES = 50 * MB;

/** A pattern that matches nothing may be meant for the future, but not one that nearly matches. */
function missedExclusions({ exclude, isExcluded }: Settings, packages: Package[]): string[] {
  // Excluding erases, so several names in one pattern are not taken apart on a guess.
  const joined = exclude.find((pattern) => /\s|^[^{]*,/.test(pattern));
  if (joined) {
    const list = JSON.stringify(joined.split(/[\s,]+/).filter(Boolean)).replaceAll(',', ', ');
    return [`"exclude" has the one pattern "${joined}", which no name can match. Write ${list}.`];
  }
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
function unmatchedSettings(settings: Settings, packages: Package[]): string[] {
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

function unmatchedTagFolders({ tagFolders }: Settings, checked: Checked): string[] {
  const listed = Object.keys(tagFolders);
  const repositories = listed.length > 0 ? [...checked.keys()] : [];
  const names = new Set(
    repositories.flatMap(({ name, candidate }) =>
      namesOfRepository(name, candidate.repository?.url),
    ),
  );
  return listed
    .filter((name) => !names.has(name.toLowerCase()))
    .map((name) => `"tagFolders" lists ${name}, which is no repository that this crawl found.`);
}

/** For an index from before there was a choice of rule, or one whose rule `bareTags` overrules. */
function suggestAutoTags(
  { tags, recordedTags, bareTags }: Settings,
  index: Index,
  checked: Checked,
): string[] {
  if (tags === 'v' && recordedTags === 'auto')
    return [
      'bareTags and --bare-tags imply "tags: v", which leaves out the tags of monorepos. This index was made with "tags: auto": add that to registry.yml to keep it.',
    ];
  if (tags === 'auto' || recordedTags !== undefined) return [];
  const leftOut = [...checked].filter(([{ previous }, offers]) => {
    if (offers.kind !== 'found' || offers.value.kind !== 'tags') return false;
    const listed = new Set(previous?.versions.map(({ tag }) => tag));
    return offers.value.tags.some(
      ({ name }) =>
        !listed.has(name) &&
        plainVersion(name, bareTags) === null &&
        /\d\.\d/.test(name) &&
        splitTag(name).length > 0,
    );
  });
  const inSubfolders = index.problems.filter(({ code }) => code === 'manifest-in-subfolder');
  const total = new Set([
    ...leftOut.map(([{ name }]) => name),
    ...inSubfolders.map((one) => one.package),
  ]).size;
  if (total === 0) return [];
  return [
    `"tags: auto" in registry.yml would list more: this index leaves out tags or subfolders of ${count(total, 'repository', 'repositories')}. "tags: v" keeps it as it is.`,
  ];
}

function warnOfSize(bytes: number): string[] {
  if (bytes < LARGE_INDEX_BYTES) return [];
  return [
    `index.json is ${Math.round(bytes / MB)} MB, and GitHub refuses a file of 100 MB. Before then, "exclude" packages that nobody uses, or split the sources between two registries.`,
  ];
}

export async function warningsAbout(
  index: Index,
  checked: Checked,
  { settings, options }: CrawlRun,
): Promise<string[]> {
  return [
    ...unmatchedSettings(settings, index.packages),
    ...(options.only === undefined ? unmatchedTagFolders(settings, checked) : []),
    ...suggestAutoTags(settings, index, checked),
    ...warnOfSize((await stat(dataPaths(options.data).index)).size),
  ];
}
