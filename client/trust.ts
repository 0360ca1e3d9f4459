import { UsageError } from '../registry/errors.js';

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
  throw new UsageError(`"${prefix}" under "trust" is no URL prefix, such as https://host/owner/.`);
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
