import { unescape } from 'node:querystring';
import { parseVersion } from './versions.js';

// The download URLs of git hosts, which name a ref: OWNER/NAME/archive/refs/tags/v1.2.tar.gz.
const HOSTED = /[^/]\/([^/]+?)(?:\/-)?\/(?:archive|tarball|tar\.gz|get|releases\/download)\//;

/** The package and version that an archive's URL or path suggests. */
export function namedByUrl(url: string): { name: string; version: string | null } {
  const path = unescape(URL.canParse(url) ? new URL(url).pathname : url);
  const parts = path.split(/[\\/]/).filter(Boolean);
  const stem = (parts.pop() ?? '').replace(/\.(tar\.gz|tgz)$/i, '');
  const splits = [...stem.slice(0, 255).matchAll(/(?:^|[-_])v?(?=\d)/g)]
    .map(({ 0: mark, index }) => ({
      name: stem.slice(0, index),
      version: stem.slice(index + mark.length),
    }))
    .filter(({ version }) => parseVersion(version));
  // In srfi-1-2.0 the version is the part with a dot.
  const split = splits.find(({ version }) => /^\d+\./.test(version)) ?? splits.at(-1);
  const released = /\/releases\/download\/v?([^/]+)\//.exec(path)?.[1] ?? '';
  const { name, version } = split ?? { name: stem, version: parseVersion(released) && released };
  const hosted = HOSTED.exec(path)?.[1];
  return { name: (split && name) || (hosted ?? (name || (parts.at(-1) ?? stem))), version };
}
