import { githubEndpoints, parseWebUrl } from '../../transport/index.js';
import type { Session } from '../session.js';
import { trustedUrl } from '../trust.js';

/** Where to fetch from. */
export interface Route {
  url: string;
  /** The index or list that gave the URL, if that makes it a stranger's. */
  listedBy?: string;
}

/** Who vouches for the URLs that a source gives. */
export interface Provenance {
  /** The source's own URL or path, with any credentials. */
  location: string;
  /** False where the user named the repositories' host or folder. */
  isList: boolean;
  /** On disk or on loopback, and so free to name repositories on this machine's disk. */
  isLocal: boolean;
}

export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(parseWebUrl(url)?.hostname ?? '');
}

/** Whether a URL is on the GitHub host that the token belongs to. */
export function isOnGitHub({ apiUrl }: Session, url: string): boolean {
  if (apiUrl !== undefined && !parseWebUrl(apiUrl)) return false;
  return parseWebUrl(url)?.origin === githubEndpoints(apiUrl).webOrigin;
}

export function routeTo(session: Session, url: string, from: Provenance, trust: string[]): Route {
  const [target, home] = [parseWebUrl(url), parseWebUrl(from.location)];
  if (!from.isList) {
    // An index never holds the password that a `git:` or `archive:` source was given with.
    if (!target || target.origin !== home?.origin || !home.username) return { url };
    return {
      url: Object.assign(target, { username: home.username, password: home.password }).href,
    };
  }
  const trusted = trustedUrl(url, trust);
  if (trusted) return { url: trusted };
  const isOnDisk = from.isLocal && /^(file:\/\/)?\/[^/]/.test(url);
  if (isOnDisk || isOnGitHub(session, url)) return { url };
  // `localhost` and `127.0.0.1` are one machine, so an index on either may name the other.
  return { url, listedBy: from.isLocal && isLoopback(url) ? url : from.location };
}
