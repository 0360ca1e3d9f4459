import type { Remote } from '../../crawler/discover/source.js';
import { repositoryAddress } from '../../registry/urls.js';

const SAME_AS_GITHUB = new Set(['github.com', 'codeberg.org', 'git.sr.ht']);

export function githubArchiveUrl(repositoryUrl: string): Remote['archiveUrl'] {
  return (commit) => `${repositoryUrl.replace(/(\.git)?\/?$/, '')}/archive/${commit}.tar.gz`;
}

/** Plain git has no download address, but the well-known hosts do. */
export function knownArchiveUrl(repositoryUrl: string): Remote['archiveUrl'] {
  const { host, path } = repositoryAddress(repositoryUrl);
  const page = `https://${host}/${path.join('/')}`;
  if (SAME_AS_GITHUB.has(host)) return githubArchiveUrl(page);
  return host === 'gitlab.com' ? githubArchiveUrl(`${page}/-`) : () => null;
}
