import type { Requirement } from './manifest.js';
import { exactRef } from './ranges/bounds.js';

/** The repository that `host.org/owner/repository/path@ref` is in; null for a name with no host. */
export function hostedRequirement(reference: string, rangeOfRef = exactRef): Requirement | null {
  const at = reference.indexOf('@');
  const ref = at === -1 ? '' : reference.slice(at + 1);
  const [host = '', owner, repository] = reference.slice(0, at === -1 ? undefined : at).split('/');
  if (!owner || !repository || !/^[a-z\d-]+(?:\.[a-z\d-]+)+$/i.test(host)) return null;
  const name = `${host}/${owner}/${repository}`;
  const url = `https://${name}`;
  if (!ref) return { name, range: '*', declared: '', url };
  return { name, range: rangeOfRef(ref), declared: `@${ref}`, url, ref };
}
