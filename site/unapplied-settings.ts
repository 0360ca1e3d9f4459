import picomatch from 'picomatch';
import type { Config } from '../registry/config.js';
import { packagesByName } from '../registry/lookup.js';
import { splitSpec } from '../registry/names.js';
import type { Index } from '../registry/schema.js';
import { listFirst } from '../registry/text.js';
import { versionKey } from '../registry/versions.js';

function unappliedWithdrawals({ withdraw }: Config, { packages }: Index): string[] {
  const byName = packagesByName(packages);
  const listed = new Set(
    withdraw.map((spec) => {
      const { name, version = '' } = splitSpec(spec);
      const releases = byName.get(name)?.versions;
      return releases?.find((one) => versionKey(one.version) === versionKey(version));
    }),
  );
  return packages.flatMap(({ name, versions }) =>
    versions
      .filter((one) => (listed.has(one) ? !one.withdrawn : one.withdrawnBy === 'operator'))
      .map(({ version }) => `${name}@${version}`),
  );
}

function unappliedDeprecations({ deprecated }: Config, { packages }: Index): string[] {
  const notices = Object.entries(deprecated);
  return packages
    .filter((pkg) => {
      const names = [pkg.name, ...pkg.formerNames];
      const notice = notices.find(([name]) => names.includes(name.toLowerCase()))?.[1];
      if (notice === undefined && pkg.source.startsWith('index:')) return false;
      return pkg.deprecated !== (notice ?? pkg.described?.deprecated);
    })
    .map(({ name }) => name);
}

/** A build shows the index as it is, so it says which edits of `registry.yml` wait for a crawl. */
export function unappliedSettings(config: Config, index: Index): string[] {
  const isExcluded = picomatch(config.exclude, { nocase: true, dot: true, nonegate: true });
  const waiting = {
    withdraw: unappliedWithdrawals(config, index),
    deprecated: unappliedDeprecations(config, index),
    exclude: index.packages.map(({ name }) => name).filter((name) => isExcluded(name)),
  };
  return Object.entries(waiting)
    .filter(([, names]) => names.length > 0)
    .map(
      ([key, names]) =>
        `"${key}" in registry.yml has changed for ${listFirst(names)}, which the site does not show yet. Run "tagshelf crawl", then build again.`,
    );
}
