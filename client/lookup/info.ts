import { TagshelfError, UsageError } from '../../registry/errors.js';
import type { Dependency, Package, Release } from '../../registry/schema.js';
import { satisfies } from '../../registry/ranges.js';
import type { Session } from '../session.js';
import { damageOf } from '../sources/catalogue.js';
import { parseSpec, type Selector } from '../spec.js';
import { browse, contentsOf } from './browse.js';

/** A package as the index has it, and the facts of one of its releases. */
export interface PackageInfo extends Package {
  /** The release that `dependencies` and `modules` are of; null for the default branch. */
  version: string | null;
  dependencies: Dependency[];
  modules: string[];
  /** The packages whose latest release needs it to run. */
  dependents: string[];
}

function releaseFor({ name, versions }: Package, selector: Selector, text: string): Release {
  const standing = versions.filter(({ withdrawn }) => !withdrawn);
  const release =
    versions.find(({ version, tag }) => version === text || tag === text) ??
    standing.find(({ version }) => selector.kind !== 'ref' && satisfies(version, selector.range));
  if (release) return release;
  throw new TagshelfError(`${name} has no release ${text}. See "tagshelf info ${name}".`);
}

/** `spec` is `NAME`, for the latest release, or `NAME@VERSION`. */
export async function info(session: Session, spec: string): Promise<PackageInfo> {
  const { name, wish } = parseSpec(spec);
  if (name === null || wish.kind !== 'listed') {
    throw new UsageError('give the name of a package, as in "tide" or "tide@1.2".');
  }
  const catalogue = await browse(session);
  const { pkg, source } = catalogue.get(name);
  const damage = damageOf({ pkg, source });
  if (damage) throw new TagshelfError(`${name} cannot be shown: ${damage}.`);
  const isLatest = wish.text === '*' || wish.text === 'latest';
  const release = isLatest ? undefined : releaseFor(pkg, wish.selector, wish.text);
  const contents = release ?? contentsOf(pkg);
  const dependents = catalogue.live.filter((other) => {
    const theirs = contentsOf(other.pkg);
    return theirs?.dependencies.some(
      (one) =>
        !one.dev && catalogue.providerOf(one, theirs, other.pkg.name, other.source) === pkg.name,
    );
  });
  return {
    ...pkg,
    version: release?.version ?? pkg.latest,
    dependencies:
      contents?.dependencies.map((one) => ({
        ...one,
        package: catalogue.providerOf(one, contents, pkg.name, source),
      })) ?? [],
    modules: contents?.modules ?? [],
    dependents: dependents.map((other) => other.pkg.name).sort(),
  };
}
