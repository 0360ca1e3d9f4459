import type { Repository } from './schema.js';
import { repositoryAddress } from './urls.js';

export interface Origin {
  repository: Repository | null;
  source: string;
}

/** Equal for two spellings of one URL. */
function urlKey(url: string): string {
  const { host, path } = repositoryAddress(url);
  return `${host}/${host ? path.join('/').toLowerCase() : path.join('/')}`;
}

function idKey({ url, id }: Repository): string | null {
  return id === null ? null : `${repositoryAddress(url).host}#${id}`;
}

function folderKey({ url }: Repository): string | null {
  return url.startsWith('file:') ? `folder ${repositoryAddress(url).path.at(-1) ?? ''}` : null;
}

const urlKeys = ({ url, formerUrls = [] }: Repository) => [url, ...formerUrls].map(urlKey);

/** Two repositories that may be the same share one of these. */
export function identityKeys(repository: Repository | null): string[] {
  const keys = repository ? [idKey(repository), ...urlKeys(repository), folderKey(repository)] : [];
  return keys.filter((key) => key !== null);
}

export function isSameRepository(before: Repository, now: Repository): boolean {
  if (before.id !== null && now.id !== null) return idKey(before) === idKey(now);
  // A list may go on naming a renamed repository by its old URL, which its host redirects.
  return (before.id === null ? [urlKey(before.url)] : urlKeys(before)).includes(urlKey(now.url));
}

/** Whether what a source lists now is what gave a package before. `sources` are today's. */
export function isSameOrigin(before: Origin, now: Origin, sources: ReadonlySet<string>): boolean {
  const sourceIsSameOrGone = before.source === now.source || !sources.has(before.source);
  if (!before.repository || !now.repository) {
    // Archives have only their source to go by, and an operator edits its URL for each release.
    return before.repository === now.repository && sourceIsSameOrGone;
  }
  // Another index only says where its packages are from, and could name anyone's repository.
  if (now.source.startsWith('index:') && !sourceIsSameOrGone) return false;
  // A folder of repositories may be moved, or checked out somewhere else.
  const folder = folderKey(now.repository);
  const isMovedFolder =
    folder !== null && folder === folderKey(before.repository) && sourceIsSameOrGone;
  const isRedirected =
    before.repository.id === null &&
    !now.source.startsWith('index:') &&
    urlKeys(now.repository).includes(urlKey(before.repository.url));
  return isMovedFolder || isRedirected || isSameRepository(before.repository, now.repository);
}
