import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { packageReader, findStrayManifest, type PackageIdentity } from '../../ecosystems/index.js';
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
import { readReadme } from '../read/readme.js';
import { localGit, type LocalGit } from './local-git.js';
import { localTags, noTags } from './local-tags.js';
import { checkNextTag, releaseOf } from './next-tag.js';

export interface CheckOptions {
  folder: string;
  /** The registry's prefix, which the repository's name has and the package's has not. */
  prefix?: string;
  bareTags?: boolean;
  /** The tag that the working tree is about to get. */
  tag?: string;
}

export interface CheckResult {
  name: string;
  latest: string | null;
  /** Highest first. */
  releases: { version: string; tag: string; commit: string; date: string | null }[];
  workingTree: Partial<About> &
    Pick<Contents, 'manifest' | 'dependencies' | 'modules'> & {
      /** Of the tag that it has or is about to get, else as its manifest declares. */
      version: string | null;
      readme: string | null;
    };
  /** `mendable` is false for what lies in the files of a tag, which only a new release fixes. */
  problems: (Problem & { mendable: boolean })[];
  /** What the check could not see, and what is no problem yet. */
  notes: string[];
}

async function existingFolder(path: string): Promise<string> {
  const stats = await stat(path).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw error;
  });
  if (stats?.isDirectory()) return resolve(path);
  throw new UsageError(`${path} is not a folder. Name the root of the package's repository.`);
}

function subjectOf(
  folder: string,
  git: LocalGit | null,
  prefix: string,
): Omit<PackageIdentity, 'version'> {
  const repositoryUrl = git?.origin ?? null;
  // A clone of a folder has that folder's path for its origin, which may end in "/." or "/.git".
  const remote = repositoryName(repositoryUrl?.replace(/(\/\.(git)?)+\/?$/, '') ?? '');
  const whole = remote || basename(folder).replace(/\.git$/, '');
  if (!whole.toLowerCase().startsWith(prefix.toLowerCase())) {
    throw new TagshelfError(
      `a registry with the prefix "${prefix}" would pass over "${whole}". Rename the repository to ${prefix}${whole}.`,
    );
  }
  const packageName = whole.slice(prefix.length).toLowerCase();
  return { packageName, repositoryName: whole, repositoryUrl };
}

/** Reads files as a crawl reads the latest release: contents, README, and a misplaced manifest. */
async function readInFull(snapshot: Snapshot, subject: PackageIdentity) {
  const [reading, readme] = await Promise.all([
    packageReader([])(snapshot, subject),
    readReadme(snapshot),
  ]);
  const { manifest, faults = [] } = reading.contents;
  const hasNone = manifest === null && !faults.some(({ code }) => code === 'bad-manifest');
  const stray = hasNone ? await findStrayManifest(snapshot, subject) : null;
  return {
    ...reading,
    readme: readme.kind === 'found' ? readme.value.path : null,
    faults: [...faults, stray, readme.kind === 'invalid' ? readme.fault : null].filter(
      (one) => one !== null,
    ),
  };
}

function notesOnTags(git: LocalGit | null, hasReleases: boolean, next: string): string[] {
  if (!git) return ['This folder is not the root of a git repository, so no tags were checked.'];
  if (git.shallow) {
    return [
      'This checkout is shallow and may lack tags. Run "git fetch --tags", or in Actions set "fetch-depth: 0".',
    ];
  }
  if (hasReleases) return [];
  return [`There is no release yet. To make one: git tag v${next} && git push origin v${next}`];
}

async function checkFolder(options: CheckOptions): Promise<CheckResult> {
  const { prefix = '', bareTags = false } = options;
  const folder = await existingFolder(options.folder);
  const git = await localGit(folder);
  const subject = subjectOf(folder, git, prefix);
  const name = subject.packageName;
  const { head, releases, faults } = git ? await localTags(git.gitDir, bareTags) : noTags;

  const problems: CheckResult['problems'] = [];
  const add = (found: Fault[], mendable: boolean, tag?: string) =>
    problems.push(...found.map((one) => ({ ...problemOf(one, name, tag), mendable })));
  const notes: string[] = [];
  const nameFaults = isSafeName(name) ? [] : [badName(name, subject.repositoryName)];
  // With no remote, the folder's name is only a guess at the repository's.
  if (git?.origin) add(nameFaults, true);
  else notes.push(...nameFaults.map(({ message }) => message));

  // An unedited checkout of a release is held to that release, as in CI after a tag is pushed.
  const commit = git?.edited ? null : (head?.commit ?? null);
  const current = releases.find((release) => release.commit === commit);
  const next = options.tag ? checkNextTag(options.tag, commit, releases, bareTags) : null;
  const version = (next ?? current)?.version ?? null;
  const files = git?.bare ? head?.snapshot : null;
  const onDisk = folderSnapshot(
    folder,
    (path) => git !== null && (git.bare || git.leftOut.has(path)),
  );
  const tree = await readInFull(files ?? onDisk, { ...subject, version });
  notes.unshift(
    ...notesOnTags(git, releases.length > 0, version ?? tree.declaredVersion ?? '0.1.0'),
  );
  add(tree.faults, true);
  add(next?.faults ?? [], true, options.tag);
  for (const { fault, tag } of faults) add([fault], true, tag);

  const taken =
    version === null && tree.declaredVersion && releaseOf(releases, tree.declaredVersion);
  if (taken) notes.push(`${taken.tag} is released. Raise the manifest's version before you tag.`);

  const latest = pickLatest(releases);
  const readContents = packageReader([]);
  const told = new Set(version === current?.version ? tree.faults.map((one) => one.message) : []);
  for (const release of releases) {
    const tagged = { ...subject, version: release.version };
    const { faults: found = [] } =
      release === latest
        ? await readInFull(release.snapshot, tagged)
        : (await readContents(release.snapshot, tagged)).contents;
    add(
      found.filter((one) => release !== current || !told.has(one.message)),
      false,
      release.tag,
    );
  }

  const { manifest, dependencies, modules } = tree.contents;
  return {
    name,
    latest: latest?.version ?? null,
    releases: releases.map(({ snapshot, ...release }) => release),
    workingTree: {
      version: version ?? tree.declaredVersion,
      manifest,
      ...tree.about,
      readme: tree.readme,
      dependencies,
      modules,
    },
    problems,
    notes,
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
