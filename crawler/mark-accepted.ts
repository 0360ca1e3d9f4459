import type { Config } from '../registry/config.js';
import { UsageError } from '../registry/errors.js';
import { isSameRepository } from '../registry/identity.js';
import { packagesByName } from '../registry/lookup.js';
import { nearest } from '../registry/names.js';
import type { Index, Package } from '../registry/schema.js';
import { versionKey } from '../registry/versions.js';

function findPackage(index: Index, name: string): Package {
  const byName = packagesByName(index.packages);
  const pkg = byName.get(name);
  if (pkg) return pkg;
  const meant = nearest(name, byName.keys());
  throw new UsageError(
    `the index has no package "${name}".${meant ? ` Did you mean "${meant}"?` : ''}`,
  );
}

/**
 * The operator's entries go by name. If `pkg`'s releases are about to be known only as `to`, an
 * entry under one of the `names` would stop applying, which lifts a withdrawal unasked.
 */
function refuseStrandedEntries(pkg: Package, names: string[], to: string, config: Config): void {
  const versions = new Set(pkg.versions.map(({ version }) => versionKey(version)));
  const withdrawn = config.withdraw.filter((one) =>
    versions.has(versionKey(one.split('@')[1] ?? '')),
  );
  const entries = [...withdrawn, ...Object.keys(config.deprecated).map((one) => one.toLowerCase())];
  const renamed = (entry: string) => entry.replace(/^[^@]*/, to);
  const stranded = entries.filter(
    (entry) => names.includes(entry.split('@')[0] ?? '') && !entries.includes(renamed(entry)),
  );
  if (stranded.length === 0) return;
  throw new UsageError(
    `registry.yml lists ${stranded.join(', ')}, but that repository is to be known as ${to}. Write ${stranded.map(renamed).join(', ')} there, then accept again.`,
  );
}

/**
 * Marks what `NAME` or `NAME@VERSION` names as accepted, bound to the commit or repository that
 * was reported. A bare name means its replacement if there is one, else all its moved tags.
 */
export function markAccepted(
  index: Index,
  spec: string,
  config: Config,
): { index: Index; accepted: string[] } {
  const [, typedName = '', version] = /^([^@]*)(?:@v?(.*))?$/s.exec(spec.trim()) ?? [];
  const name = typedName.toLowerCase();
  const pkg = structuredClone(findPackage(index, name));
  const claimant = version === undefined && pkg.claimants?.find((one) => one.name === name);
  const accepted: string[] = [];
  if (claimant) {
    if (name !== pkg.name) refuseStrandedEntries(pkg, [name], pkg.name, config);
    const mover = index.packages.find(
      (one) =>
        one.name !== pkg.name && one.repository && isSameRepository(one.repository, claimant),
    );
    if (mover) refuseStrandedEntries(mover, [mover.name, ...mover.formerNames], name, config);
    claimant.accepted = true;
    accepted.push(
      `${claimant.name} from ${claimant.url}${claimant.id ? ` (id ${claimant.id})` : ''}`,
    );
  } else {
    const when = pkg.source.startsWith('index:') ? `, once ${pkg.source} has that pin` : '';
    for (const release of pkg.versions) {
      if (!release.movedTo || (version ?? release.version) !== release.version) continue;
      release.accepted = release.movedTo;
      accepted.push(`${pkg.name}@${release.version} at ${release.movedTo}${when}`);
    }
  }
  if (accepted.length === 0) {
    throw new UsageError(
      `there is nothing to accept for ${spec}: the last crawl reported no moved tag and no replaced repository there. Crawl first, then accept what it reports.`,
    );
  }
  const packages = index.packages.map((other) => (other.name === pkg.name ? pkg : other));
  return { index: { ...index, packages }, accepted };
}
