import { repositoryAddress } from '../../registry/urls.js';

/** Gives the URL of a commit's .tar.gz, or null where the host has none. */
export type ArchiveUrl = (commit: string) => string | null;

const SAME_AS_GITHUB = new Set(['github.com', 'codeberg.org', 'git.sr.ht']);

export function githubArchiveUrl(repositoryUrl: string): ArchiveUrl {
  return (commit) => `${repositoryUrl.replace(/(\.git)?\/?$/, '')}/archive/${commit}.tar.gz`;
}

/** Plain git has no download URL, but the well-known hosts do. */
export function knownArchiveUrl(repositoryUrl: string): ArchiveUrl {
  const { host, path } = repositoryAddress(repositoryUrl);
  const page = `https://${host}/${path.join('/')}`;
  if (SAME_AS_GITHUB.has(host)) return githubArchiveUrl(page);
  return host === 'gitlab.com' ? githubArchiveUrl(`${page}/-`) : () => null;
}
