import type { Config } from '../../registry/config.js';
import { UsageError } from '../../registry/errors.js';
import { packagesByName } from '../../registry/lookup.js';
import { nearest } from '../../registry/names.js';
import type { Index, Package } from '../../registry/schema.js';

function findPackage(index: Index, name: string): Package {
  const byName = packagesByName(index.packages);
  const pkg = byName.get(name);
  if (pkg) return pkg;
  const meant = nearest(name, byName.keys());
  throw new UsageError(
    `the index has no package "${name}".${meant ? ` Did you mean "${meant}"?` : ''}`,
  );
}

/** Entries under a former name would pass to its new owner, and so lift a withdrawal unasked. */
function refuseStrandedEntries(pkg: Package, name: string, { withdraw, deprecated }: Config): void {
  const entries = [...withdraw, ...Object.keys(deprecated)];
  const stranded = entries.filter((entry) => entry.split('@')[0]?.toLowerCase() === name);
  if (name === pkg.name || stranded.length === 0) return;
  const renamed = stranded.map((entry) => pkg.name + entry.slice(name.length));
  throw new UsageError(
    `registry.yml lists ${stranded.join(', ')}, which would then mean the newcomer. Write ${renamed.join(', ')} there, then accept again.`,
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
  const waiting = version === undefined ? (pkg.claimants ?? []) : [];
  const claimant =
    waiting.find((one) => one.name === name) ?? (waiting.length === 1 ? waiting[0] : undefined);
  const accepted: string[] = [];
  if (claimant) {
    refuseStrandedEntries(pkg, claimant.name, config);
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
