import { UsageError } from '../registry/errors.js';
import { githubEndpoints, parseWebUrl } from '../transport/index.js';
import type { Session } from './session.js';

/** Also reads `git@host:owner/repo`, and `host/owner/repo` as Gerbil and Gambit write it. */
function asUrl(text: string): URL | null {
  const full = text
    .replace(/^git\+(?=\w+:\/\/)/, '')
    .replace(/^([\w.-]+@[\w.-]+):(?!\/\/)/, 'ssh://$1/')
    .replace(/^(?=[\w-]+(\.[\w-]+)+(\/|$))/, 'https://');
  const url = URL.canParse(full) ? new URL(full) : null;
  return url && /^(https?|ssh|git|file):$/.test(url.protocol) ? url : null;
}

export function parseTrust(prefix: string): URL {
  const url = asUrl(prefix);
  if (url) return url;
  throw new UsageError(
    `"${prefix}" under "trust" is no URL prefix. Write one such as https://host/owner/.`,
  );
}

/**
 * The URL to fetch, if it is under a trusted prefix. It is the normal form that was checked, so
 * git cannot read it otherwise. `…/acme` covers `…/acme/x` but not `…/acme-evil`; `…/acme-` does.
 */
export function trustedUrl(text: string, prefixes: string[]): string | null {
  const url = asUrl(text);
  if (!url || /%(2f|5c|2e)/i.test(url.pathname)) return null;
  const covers = ({ protocol, host, pathname }: URL) =>
    protocol === url.protocol &&
    host === url.host &&
    url.pathname.startsWith(pathname) &&
    (/[/_.-]$/.test(pathname) || /^(\/|\.git\/?$|$)/.test(url.pathname.slice(pathname.length)));
  url.hash = '';
  return prefixes.map(parseTrust).some(covers) ? url.href : null;
}

/** Where to fetch from. */
export interface FetchTarget {
  url: string;
  /** Set if the URL is untrusted: the index or list that gave it. */
  listedBy?: string;
}

/** How far the URLs that a source gives are trusted. */
export interface SourceTrust {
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

export function fetchTargetFor(
  session: Session,
  url: string,
  from: SourceTrust,
  trust: string[],
): FetchTarget {
  const [target, home] = [parseWebUrl(url), parseWebUrl(from.location)];
  if (!from.isList) {
    // An index never holds the password that a `git:` or `archive:` source was given with.
    if (!target || target.origin !== home?.origin || !home.username) return { url };
    const { username, password } = home;
    return { url: Object.assign(target, { username, password }).href };
  }
  const trusted = trustedUrl(url, trust);
  if (trusted) return { url: trusted };
  const isOnDisk = from.isLocal && /^(file:\/\/)?\/[^/]/.test(url);
  if (isOnDisk || isOnGitHub(session, url)) return { url };
  // `localhost` and `127.0.0.1` are one machine, so an index on either may name the other.
  return { url, listedBy: from.isLocal && isLoopback(url) ? url : from.location };
}
