// The `tagFolders` setting, with which an operator says what the rule cannot tell.
import type { Config } from '../../registry/config.js';
import { repositoryAddress } from '../../registry/urls.js';

/** Patterns of tags, in which `*` is the version, each with the folders that it releases. */
export type TagFolders = [pattern: string, folders: string[]][];

/** A repository may be named as its package is, as it is itself, or with its owner. */
export function namesOfRepository(packageName: string, url: string | undefined): string[] {
  const { path } = repositoryAddress(url ?? '');
  return [packageName, path.slice(-1).join(), path.slice(-2).join('/')].map((name) =>
    name.toLowerCase(),
  );
}

export function tagFoldersOf(
  { tagFolders }: Pick<Config, 'tagFolders'>,
  packageName: string,
  url: string | undefined,
): TagFolders {
  const entries = Object.entries(tagFolders);
  const names = entries.length > 0 ? namesOfRepository(packageName, url) : [];
  return entries
    .filter(([name]) => names.includes(name.toLowerCase()))
    .flatMap(([, patterns]) => Object.entries(patterns));
}

/** By the first pattern that fits. */
export function foldersFor(
  tag: string,
  patterns: TagFolders,
): { version: string; folders: string[] } | undefined {
  for (const [pattern, folders] of patterns) {
    const [before = '', after = ''] = pattern.split('*');
    if (!tag.startsWith(before) || !tag.endsWith(after)) continue;
    const version = tag.slice(before.length, tag.length - after.length).replace(/^v/, '');
    if (/^\d/.test(version)) return { version, folders };
  }
  return undefined;
}
