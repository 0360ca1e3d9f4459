import { pathToFileURL } from 'node:url';
import { problemOf } from '../../registry/problems.js';
import type { Problem } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { localRemote, stubRemote } from '../discover/git-remote.js';
import type { TagOffers } from '../discover/source.js';
import { findPackages, repositoryTags } from '../packages/find-packages.js';
import { highestFirst } from '../packages/plan.js';
import type { TagRule } from '../packages/tag-rule.js';
import { RepositoryFiles } from '../read/repository-files.js';
import type { Settings } from '../settings.js';
import type { LocalGit } from './local-git.js';

export interface LocalRelease {
  version: string;
  tag: string;
  commit: string;
  date: string | null;
  directory?: string;
  snapshot: Snapshot;
}

export interface LocalPackage {
  name: string;
  isMain: boolean;
  /** Highest first. */
  releases: LocalRelease[];
}

export interface LocalTags {
  rule: TagRule;
  head: { commit: string; snapshot: Snapshot } | null;
  packages: LocalPackage[];
  problems: Problem[];
}

const NO_TAGS: TagOffers = { kind: 'tags', tags: [], head: null };
const NO_NAMES = { byName: new Map(), gone: new Set<never>(), isExcluded: () => false };

/** What a first crawl would take for the packages and releases of a folder on this machine. */
export async function localTags(
  folder: { path: string; name: string; origin: string | null; git: LocalGit | null },
  settings: Pick<Settings, 'tags' | 'bareTags' | 'tagFolders'>,
): Promise<LocalTags> {
  const { name, git } = folder;
  const remote = git
    ? localRemote(git.gitDir)
    : stubRemote(() => Promise.resolve({ kind: 'absent' }));
  const repository = { url: folder.origin ?? pathToFileURL(folder.path).href, id: null };
  const candidate = { name, repository, archived: false, about: {}, remote };
  const claim = { name, source: 'check', candidate, previous: null, takeover: false, members: [] };
  const listed = await remote.offers();
  const offers = listed.kind === 'found' && listed.value.kind === 'tags' ? listed.value : NO_TAGS;

  const files = new RepositoryFiles(remote, 0);
  const tags = repositoryTags(claim, offers, settings);
  await tags.place(files.openCommits);
  const found = findPackages(claim, tags, NO_NAMES);
  const packages = await Promise.all(
    found.packages.map(async ({ claim: own, offers: { releases: wanted } }) => {
      const commits = await files.openCommits(wanted);
      const releases = wanted.flatMap(({ version, tag, target, directory }, at) => {
        const commit = commits[at];
        if (typeof commit !== 'object' || tag === null) return [];
        return [{ version, tag, commit: target, ...commit, ...(directory && { directory }) }];
      });
      return {
        name: own.name,
        isMain: !own.candidate.member,
        releases: releases.sort(highestFirst),
      };
    }),
  );
  const { head } = offers;
  const [atHead] =
    head === null ? [] : await files.openCommits([{ target: head, tag: null, version: null }]);
  return {
    rule: tags.rule,
    head:
      head !== null && typeof atHead === 'object'
        ? { commit: head, snapshot: atHead.snapshot }
        : null,
    packages,
    problems: [
      ...(listed.kind === 'invalid' ? [problemOf(listed.fault, name)] : []),
      ...found.problems,
      ...found.packages.flatMap(({ offers: own }) => own.problems),
    ],
  };
}
