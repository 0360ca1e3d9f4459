import { TagshelfError, UsageError } from '../../registry/errors.js';
import { currentContents, latestRelease } from '../../registry/lookup.js';
import { satisfies } from '../../registry/ranges.js';
import type { Dependency, Package, Release } from '../../registry/schema.js';
import { hasUnknownDependencies } from '../resolve/choice.js';
import type { Session } from '../session.js';
import { damageOf, openAvailableSources } from '../sources/merged-index.js';
import { parseSpec, type Selector } from '../spec.js';

/** A package as the index has it, and the facts of one of its releases. */
export interface PackageInfo extends Package {
  /** The release that `dependencies` and `modules` are of; null for the default branch. */
  version: string | null;
  /** The name in that release's manifest, and its folder in the repository. */
  declaredName?: string;
  directory?: string;
  dependencies: Dependency[];
  /** It may have more than `dependencies` lists. */
  dependenciesUnknown?: true;
  modules: string[];
  /** The packages whose latest release needs it to run. */
  dependents: string[];
}

function releaseFor({ name, versions }: Package, selector: Selector, text: string): Release {
  const notWithdrawn = versions.filter(({ withdrawn }) => !withdrawn);
  const release =
    versions.find(({ version, tag }) => version === text || tag === text) ??
    notWithdrawn.find(
      ({ version }) => selector.kind !== 'ref' && satisfies(version, selector.range),
    );
  if (release) return release;
  throw new TagshelfError(`${name} has no release ${text}. See "tagshelf info ${name}".`);
}

/** `argument` is `NAME`, for the latest release, or `NAME@VERSION`. */
export async function info(session: Session, argument: string): Promise<PackageInfo> {
  const { name, spec } = parseSpec(argument, () => false);
  if (name === null || spec.kind !== 'listed') {
    throw new UsageError('give the name of a package, as in "tide" or "tide@1.2".');
  }
  const index = await openAvailableSources(session);
  const { pkg, source } = index.get(name);
  const damage = damageOf({ pkg, source });
  if (damage) throw new TagshelfError(`${name} cannot be shown: ${damage}. Tell its operator.`);
  const isLatest = spec.text === '*' || spec.text === 'latest';
  const release = isLatest ? undefined : releaseFor(pkg, spec.selector, spec.text);
  const contents = release ?? currentContents(pkg);
  const dependents = index.live.filter((other) => {
    const theirs = currentContents(other.pkg);
    return theirs?.dependencies.some(
      (one) =>
        !one.dev &&
        !one.optional &&
        index.providerOf(one, theirs, other.pkg.name, other.source) === pkg.name,
    );
  });
  return {
    ...pkg,
    version: release?.version ?? pkg.latest,
    ecosystem: contents?.ecosystem ?? pkg.ecosystem,
    declaredName: contents?.declaredName,
    directory: (release ?? latestRelease(pkg))?.directory,
    ...(contents && hasUnknownDependencies(contents) && { dependenciesUnknown: true }),
    dependencies:
      contents?.dependencies.map((one) => ({
        ...one,
        package: index.providerOf(one, contents, pkg.name, source),
      })) ?? [],
    modules: contents?.modules ?? [],
    dependents: dependents.map((other) => other.pkg.name).sort(),
  };
}
