import { stat } from 'node:fs/promises';
import { basename, join, posix, resolve } from 'node:path';
import { findStrayManifest, firstSentence, packageReader } from '../../ecosystems/index.js';
import { codeOf, TagshelfError, UsageError } from '../../registry/errors.js';
import { isSafeName } from '../../registry/names.js';
import { Unavailable } from '../../registry/outcome.js';
import { problemOf } from '../../registry/problems.js';
import type { About, Contents, Fault, Problem } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { repositoryName } from '../../registry/urls.js';
import { pickLatest } from '../../registry/versions.js';
import { folderSnapshot } from '../../transport/index.js';
import { badName } from '../packages/name-faults.js';
import type { Placement } from '../packages/placed-tags.js';
import type { TagRule } from '../packages/tag-rule.js';
import { findInstallFault } from '../read/install-fault.js';
import { readReadme } from '../read/readme.js';
import { chooseTagRule } from '../settings.js';
import { localGit, type LocalGit } from './local-git.js';
import { localTags } from './local-tags.js';
import { notesOnInstalled, notesOnPassedOver, notesOnTags } from './notes.js';
import { notesOnUndeclared } from './undeclared.js';
import {
  clashOfNextTag,
  placeNextTag,
  releaseOf,
  workingPackages,
  type WorkingPackage,
} from './working-tree.js';

export interface CheckOptions {
  folder: string;
  /** The registry's prefix, which the repository's name has and the package's has not. */
  prefix?: string;
  tags?: 'auto' | 'v';
  bareTags?: boolean;
  /** The tag that the working tree is about to get. */
  tag?: string;
}

type WorkingTree = Partial<About> &
  Pick<Contents, 'directory' | 'manifest' | 'dependencies' | 'dependenciesUnknown' | 'modules'> & {
    /** Of the tag that it has or is about to get, else as its manifest declares. */
    version: string | null;
    readme: string | null;
    deprecated?: string;
  };

export interface CheckedPackage {
  name: string;
  latest: string | null;
  /** Highest first. */
  releases: {
    version: string;
    tag: string;
    commit: string;
    date: string | null;
    directory?: string;
  }[];
  /** Null for a member that has left the repository. */
  workingTree: WorkingTree | null;
}

/** At the top is the package that has the repository's name or, if there is none, the root folder. */
export interface CheckResult extends CheckedPackage {
  packages: CheckedPackage[];
  /** `mendable` is false for what lies in the files of a tag. `file` is from the repository's root. */
  problems: (Problem & { mendable: boolean })[];
  /** What the check could not see, and what is no problem yet. */
  notes: string[];
}

interface Checkout {
  path: string;
  rule: TagRule;
  tree: Snapshot;
  /** Null if the working tree has been edited. */
  commit: string | null;
  /** The folders of all its packages. */
  folders: string[];
  next?: { tag: string; releases: Placement[] };
}

async function existingFolder(path: string): Promise<string> {
  const stats = await stat(path).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw error;
  });
  if (stats?.isDirectory()) return resolve(path);
  throw new UsageError(`${path} is not a folder. Name the root of the package's repository.`);
}

function namesOf(folder: string, git: LocalGit | null, prefix: string) {
  // A clone of a folder has that folder's path for its origin, which may end in "/." or "/.git".
  const cleaned = git?.origin?.replace(/(\/\.(git)?)+\/?$/, '') ?? '';
  const origin = repositoryName(cleaned) ? cleaned : null;
  const whole = repositoryName(origin ?? '') || basename(folder).replace(/\.git$/, '');
  if (!whole.toLowerCase().startsWith(prefix.toLowerCase())) {
    throw new TagshelfError(
      `a registry with the prefix "${prefix}" would pass over "${whole}". Correct --prefix, or rename the repository to ${prefix}${whole}.`,
    );
  }
  return { name: whole.slice(prefix.length).toLowerCase(), whole, origin };
}

/** Reads a package's files as a crawl does. Of the `latest`, it also reads the README and judges every file. */
function readerOf(pkg: WorkingPackage, { rule, folders }: Checkout) {
  const readPackage = packageReader([], rule.workspace);
  return async (
    snapshot: Snapshot,
    directory: string,
    version: string | null,
    isLatest: boolean,
  ) => {
    const siblings = folders.filter((folder) => folder !== directory);
    const identity = { ...rule.repository, packageName: pkg.name, version, directory, siblings };
    const reading = await readPackage(snapshot, identity);
    const readme = isLatest ? await readReadme(snapshot, directory, pkg.isMain) : undefined;
    const mayBeStray = isLatest && reading.contents.manifest === null && rule.settings.tags === 'v';
    const stray = mayBeStray ? await findStrayManifest(snapshot, identity) : null;
    const refusal = isLatest ? await findInstallFault(snapshot, directory) : null;
    const fromRoot = (one: Fault) =>
      one.file ? { ...one, file: posix.join(directory, one.file) } : one;
    const faults = [
      ...(reading.contents.faults ?? []).map(fromRoot),
      ...[stray, refusal].filter((one) => one !== null),
      ...(readme?.kind === 'invalid' ? [readme.fault] : []),
    ];
    const { path = null, text = '' } = readme?.kind === 'found' ? readme.value : {};
    const about = { description: firstSentence(text), ...reading.about };
    return { ...reading, about, readme: path, faults };
  };
}

async function checkPackage(pkg: WorkingPackage, checkout: Checkout) {
  const { name, releases, directory } = pkg;
  const { commit, next } = checkout;
  const problems: CheckResult['problems'] = [];
  const notes: string[] = [];
  const add = (faults: Fault[], mendable: boolean, tag?: string) =>
    problems.push(...faults.map((one) => ({ ...problemOf(one, name, tag), mendable })));
  const read = readerOf(pkg, checkout);

  // An unedited checkout of a release is held to that release, as in CI after a tag is pushed.
  const current = releases.find((release) => release.commit === commit);
  const coming = next?.releases.find((one) => one.directory === directory);
  const version = (next ? coming : current)?.version ?? null;
  const tree = directory === null ? null : await read(checkout.tree, directory, version, true);
  add(tree?.faults ?? [], true);
  if (next && coming)
    add(clashOfNextTag(next.tag, coming.version, commit, releases), true, next.tag);
  const taken =
    version === null && !next && tree?.declaredVersion && releaseOf(releases, tree.declaredVersion);
  if (taken) notes.push(`${taken.tag} is released. Raise the manifest's version before you tag.`);
  if (tree && directory !== null) {
    const manifest = posix.join(directory, tree.contents.manifest ?? '');
    notes.push(
      ...(tree.ignored ?? []).map((text) => `${manifest}:${text}`),
      ...(await notesOnPassedOver(checkout.tree, directory, tree.contents.manifest)),
      ...(await notesOnUndeclared(join(checkout.path, directory), tree.contents)),
    );
  }

  const latest = pickLatest(releases);
  const told = new Set(version === current?.version ? tree?.faults.map((one) => one.message) : []);
  for (const release of releases) {
    const { faults } = await read(
      release.snapshot,
      release.directory ?? '',
      release.version,
      release === latest,
    );
    add(
      faults.filter((one) => release !== current || !told.has(one.message)),
      false,
      release.tag,
    );
  }

  const checked: CheckedPackage = {
    name,
    latest: latest?.version ?? null,
    releases: releases.map(({ snapshot, ...release }) => release),
    workingTree: tree && {
      version: version ?? tree.declaredVersion,
      directory: tree.contents.directory,
      manifest: tree.contents.manifest,
      ...tree.about,
      deprecated: tree.deprecated,
      readme: tree.readme,
      dependencies: tree.contents.dependencies,
      dependenciesUnknown: tree.contents.dependenciesUnknown,
      modules: tree.contents.modules,
    },
  };
  return { checked, problems, notes };
}

async function checkFolder(options: CheckOptions): Promise<CheckResult> {
  const path = await existingFolder(options.folder);
  const git = await localGit(path);
  const { name, whole, origin } = namesOf(path, git, options.prefix ?? '');
  const tags = await localTags(
    { path, name, origin, git },
    { ...chooseTagRule(options, null), tagFolders: {} },
  );
  const { rule, head } = tags;
  const onDisk = folderSnapshot(
    path,
    (inner) => git !== null && (git.bare || git.leftOut.has(inner)),
  );
  const tree = (git?.bare ? head?.snapshot : null) ?? onDisk;
  const { tag } = options;
  const next = tag ? { tag, ...(await placeNextTag(tag, tree, rule)) } : undefined;

  const packages = await workingPackages(tags, tree, next?.releases ?? []);
  const folders = packages.flatMap(({ directory }) => directory || []);
  const checkout = {
    path,
    rule,
    tree,
    folders,
    next,
    commit: git?.edited ? null : (head?.commit ?? null),
  };
  const results = await Promise.all(packages.map((pkg) => checkPackage(pkg, checkout)));
  const root = { name, isMain: true, releases: [], directory: '' };
  const main =
    (packages[0]?.isMain ? results[0] : undefined) ?? (await checkPackage(root, checkout));

  const nameFaults = isSafeName(name) || !packages[0]?.isMain ? [] : [badName(name, whole)];
  const ofRepository = [
    // With no remote, the folder's name is only a guess at the repository's.
    ...(git?.origin ? nameFaults.map((one) => problemOf(one, name)) : []),
    ...(next?.faults ?? []).map((one) => problemOf(one, name, tag)),
    ...tags.problems,
  ];
  const hasReleases = packages.some(({ releases }) => releases.length > 0);
  const firstTag = next?.releases[0]
    ? next.tag
    : `v${results[0]?.checked.workingTree?.version ?? '0.1.0'}`;
  return {
    ...main.checked,
    packages: results.map(({ checked }) => checked),
    problems: [
      // Only the operator can place such tags, and may have done so already.
      ...ofRepository.map((one) => ({
        ...one,
        mendable: one.code !== 'unplaced-tags' || one.tag === tag,
      })),
      ...results.flatMap(({ problems }) => problems),
    ],
    notes: [
      ...notesOnTags(path, git, hasReleases ? null : firstTag),
      ...(git?.origin ? [] : nameFaults.map(({ message }) => message)),
      ...(git && !git.bare ? await notesOnInstalled(tree) : []),
      // Members that share a tag have the same to say of it.
      ...new Set(results.flatMap(({ notes }) => notes)),
    ],
  };
}

/** What a crawl would make of a checkout and its tags. It writes nothing and needs no network. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  try {
    return await checkFolder(options);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    throw new TagshelfError(
      `the tags in ${options.folder} cannot be read (${error.message}). Try a fresh, full clone.`,
    );
  }
}
