import { readConfig, type Config } from '../registry/config.js';
import { dataPaths } from '../registry/data-folder.js';
import { updateDataFolder } from '../registry/data-update.js';
import { TagshelfError, UsageError } from '../registry/errors.js';
import { isSameRepository } from '../registry/identity.js';
import { packagesByName } from '../registry/lookup.js';
import { nearest, splitSpec } from '../registry/names.js';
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
 * `withdraw` and `deprecated` go by name. Once `pkg` is known only as `to`, an entry under one of
 * the `names` would stop applying, and a withdrawn release would come back unasked.
 */
function refuseOutdatedSettings(pkg: Package, names: string[], to: string, config: Config): void {
  const versions = new Set(pkg.versions.map(({ version }) => versionKey(version)));
  const withdrawn = config.withdraw.filter((one) =>
    versions.has(versionKey(splitSpec(one).version ?? '')),
  );
  const entries = [...withdrawn, ...Object.keys(config.deprecated).map((one) => one.toLowerCase())];
  const renamed = (entry: string) => to + entry.slice(splitSpec(entry).name.length);
  const outdated = entries.filter(
    (entry) => names.includes(splitSpec(entry).name) && !entries.includes(renamed(entry)),
  );
  if (outdated.length === 0) return;
  throw new UsageError(
    `registry.yml lists ${outdated.join(', ')}, but that repository is to be known as ${to}. Write ${outdated.map(renamed).join(', ')} there, then accept again.`,
  );
}

/**
 * Marks what `NAME` or `NAME@VERSION` names as accepted, bound to the commit or repository that
 * was reported. A bare name means its replacement if there is one, else all its moved tags.
 */
function markAccepted(
  index: Index,
  spec: string,
  config: Config,
): { index: Index; accepted: string[] } {
  const { name, version } = splitSpec(spec.trim());
  const pkg = structuredClone(findPackage(index, name));
  const claimant = version === undefined && pkg.claimants?.find((one) => one.name === name);
  const accepted: string[] = [];
  if (claimant) {
    if (name !== pkg.name) refuseOutdatedSettings(pkg, [name], pkg.name, config);
    const renamedPackage = index.packages.find(
      (one) =>
        one.name !== pkg.name && one.repository && isSameRepository(one.repository, claimant),
    );
    if (renamedPackage)
      refuseOutdatedSettings(
        renamedPackage,
        [renamedPackage.name, ...renamedPackage.formerNames],
        name,
        config,
      );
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

/**
 * Lets the next crawl take the moved tags or replaced repositories that `specs` name, each as
 * `NAME` or `NAME@VERSION`. Gives a line for each thing that it accepted.
 */
export function accept(options: { data: string; specs: string[] }): Promise<string[]> {
  return updateDataFolder(options.data, async (data) => {
    let index = data.previous;
    if (!index) {
      throw new TagshelfError(
        `there is no ${dataPaths(options.data).index}. Crawl first, or name the folder with --data.`,
      );
    }
    const config = await readConfig(options.data);
    const accepted: string[] = [];
    for (const spec of options.specs) {
      const marked = markAccepted(index, spec, config);
      index = marked.index;
      accepted.push(...marked.accepted);
    }
    await data.commit(index);
    return accepted;
  });
}
