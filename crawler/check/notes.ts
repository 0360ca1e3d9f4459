// What the check could not see, and what is no problem yet.
import { dirname, posix } from 'node:path';
import { RECEIPTS_FILE } from '../../registry/receipts.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { gitDirOf } from '../../transport/index.js';
import type { LocalGit } from './local-git.js';

function repositoryAround(folder: string): string | undefined {
  const parent = dirname(folder);
  if (parent === folder) return undefined;
  return gitDirOf(parent) === null ? repositoryAround(parent) : parent;
}

/** `firstTag` is the tag to make; null if there is a release already. */
export function notesOnTags(path: string, git: LocalGit | null, firstTag: string | null): string[] {
  if (!git) {
    const root = repositoryAround(path);
    const advice = root ? ` A registry reads all of ${root}: check that.` : '';
    return [`This folder is not the root of a git repository, so no tags were checked.${advice}`];
  }
  if (git.shallow) {
    return [
      'This checkout is shallow and may lack tags. Run "git fetch --tags", or in Actions set "fetch-depth: 0".',
    ];
  }
  if (firstTag === null) return [];
  return [
    `There is no release yet. To make one, commit these files, then: git tag ${firstTag} && git push origin ${firstTag}`,
  ];
}

/** Some projects commit their dependencies on purpose, so this is a note. */
export async function notesOnInstalled(tree: Snapshot): Promise<string[]> {
  const listing = await tree.list('packages');
  if (listing.kind !== 'found' || listing.value.every(({ name }) => name !== RECEIPTS_FILE))
    return [];
  return [
    `What "tagshelf install" put in packages/ would be part of a release. Unless you mean that, list it in .gitignore, and take any that is committed out with "git rm -r --cached".`,
  ];
}

/** A package.yml with none of our keys counts as another tool's, but it may be a mistyped one of ours. */
export async function notesOnPassedOver(
  tree: Snapshot,
  directory: string,
  manifest: string | null,
): Promise<string[]> {
  const path = posix.join(directory, 'package.yml');
  if (manifest === 'package.yml' || (await tree.file(path)).kind === 'absent') return [];
  return [
    `${path} is not read, since its keys look like another tool's. If it is for Tagshelf, put keys such as "description" and "dependencies" at its top level.`,
  ];
}
