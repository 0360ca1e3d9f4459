import { withoutCredentials } from '../../registry/urls.js';
import { compareVersions, parseVersion } from '../../registry/versions.js';
import {
  identityOf,
  isLinked,
  isUnmet,
  labelOf,
  type Lockfile,
  type LockEntry,
  type PinnedEntry,
  type LockDependency,
} from '../project/lock.js';
import {
  choiceOf,
  describeConstraint,
  hasUnknownDependencies,
  isPrerelease,
  isRelease,
  meets,
  unknownDependenciesWarning,
} from '../resolve/choice.js';
import { otherRepositoryWarning } from '../resolve/recall-lock.js';
import type { Session } from '../session.js';
import type { MergedIndex, IndexEntry } from '../sources/merged-index.js';
import type { DependencySpec } from '../spec.js';

/** Warns of a package that its source marks as deprecated, gone, withdrawn or changed. */
export function warnOfListing(
  session: Session,
  { pkg, source, isOtherRepository }: IndexEntry & { isOtherRepository?: boolean },
  entry: PinnedEntry,
): void {
  if (isOtherRepository) return session.warn(otherRepositoryWarning(pkg.name));
  const label = `${pkg.name} ${labelOf(entry)}`;
  if (pkg.deprecated !== undefined) session.warn(`${pkg.name} is deprecated: ${pkg.deprecated}`);
  if (pkg.status === 'missing') session.warn(`the repository of ${pkg.name} is gone.`);
  const release = pkg.versions.find(({ version }) => version === entry.version);
  if (!release || !isRelease(entry)) return;
  if (hasUnknownDependencies(release)) session.warn(unknownDependenciesWarning(label, release));
  const fix = source.isCrawled ? ' "tagshelf update --refresh" accepts that.' : '';
  if (release.withdrawn) {
    session.warn(
      `${label} has been withdrawn; "tagshelf update ${pkg.name}" moves off it if another release fits.`,
    );
  } else if (
    release.commit !== entry.commit ||
    release.tree !== entry.tree ||
    release.directory !== entry.directory
  ) {
    session.warn(
      `${source.id} has other files for ${label} than the lock, which is followed.${fix}`,
    );
  } else if (release.movedTo) {
    session.warn(`${label} has been changed since it was published; the original is used.${fix}`);
  }
}

/** The same warnings for a package that an update leaves as it is, and so does not download. */
export function warnOfUnchanged(
  session: Session,
  index: MergedIndex,
  name: string,
  entry: LockEntry,
) {
  if (isLinked(entry) || entry.source === null) return;
  const listed = index.findLocked(name, entry);
  const release = listed?.pkg.versions.find(({ version }) => version === entry.version);
  if (listed) warnOfListing(session, listed, entry);
  if (!listed || (isRelease(entry) && !release && !listed.isOtherRepository))
    session.warn(`no source lists ${name} ${labelOf(entry)} any more, so it stays as it is.`);
}

/** A release that now has other files under the same number gets a warning. */
export function warnOfNewPins(session: Session, before: Lockfile | null, after: Lockfile): void {
  for (const [name, entry] of after.packages) {
    const was = before?.packages.get(name);
    if (was && labelOf(was) === labelOf(entry) && identityOf(was) !== identityOf(entry)) {
      session.warn(
        `${name} ${labelOf(entry)} now has another pin than the lock had for that version.`,
      );
    }
  }
}

/** The numbers that a caret range holds fixed: `1` of 1.4, and `0.3` of 0.3.1. */
function seriesOf(entry: LockEntry | undefined): string | undefined {
  const numbers =
    entry && isRelease(entry) ? parseVersion(entry.version ?? '')?.numbers : undefined;
  return numbers?.slice(0, numbers[0] === '0' ? 2 : 1).join('.');
}

/** A move to a new major version gets a warning, unless a range asked for it. */
export function warnOfMajorUpdates(
  session: Session,
  before: Lockfile | null,
  after: Lockfile,
  specs: Map<string, DependencySpec>,
): void {
  const dependencies = [
    after.manifest,
    ...[...after.packages.values()].map((e) => e.dependencies),
  ].flat();
  for (const [name, entry] of after.packages) {
    const was = before?.packages.get(name);
    const [from, to] = [seriesOf(was), seriesOf(entry)];
    if (!was || !from || !to || compareVersions(to, from) <= 0) continue;
    const spec = specs.get(name);
    const selector = spec && 'selector' in spec ? spec.selector : { range: '*' };
    const ranges = [
      { range: null, ...selector },
      ...dependencies.filter((one) => one.package === name),
    ];
    if (!ranges.every((range) => meets(range, true)(choiceOf(was)))) continue;
    const range = `^${isPrerelease(choiceOf(was)) ? labelOf(was) : from}`;
    const stay = spec?.kind === 'git' ? `${withoutCredentials(spec.url)}#${range}` : range;
    session.warn(
      `${name} ${labelOf(was)} to ${labelOf(entry)} is a new major version, which may break your code. To stay on ${from}, run: tagshelf install "${name}@${stay}"`,
    );
  }
}

/**
 * Dependencies that are not installed, or not as their manifest asks. What no source has is told
 * when a package is `written` or comes to need it, not at every command; `list` always shows it.
 */
export function warnOfUnmetDependencies(
  session: Session,
  before: Lockfile | null,
  lock: Lockfile,
  written: string[],
): void {
  const check = (who: string, dependencies: LockDependency[], earlier: LockDependency[] = []) => {
    const outside = dependencies.filter(isUnmet);
    const told = new Set(earlier.filter(isUnmet).map(({ name }) => name));
    if (outside.some(({ name }) => !told.has(name))) {
      const names = outside.map(({ name, url }) => (url ? `${name} (${url})` : name));
      const hint = outside.some(({ url }) => url) ? ', or its URL under "trust"' : '';
      session.warn(
        `${who} needs ${names.join(', ')}, which no source has. Provide it yourself, or add a source${hint}.`,
      );
    }
    for (const dependency of dependencies) {
      const { package: name, range, ref } = dependency;
      const entry = lock.packages.get(name ?? '');
      if (!name || !entry) continue;
      if (range === null && ref === undefined) {
        session.warn(
          `${who} asks for ${name} in a way that cannot be read, so any version will do.`,
        );
      } else if (entry.version !== null && !meets(dependency, true)(choiceOf(entry))) {
        const wanted = `${name} ${describeConstraint(dependency)}`;
        session.warn(`${who} needs ${wanted}, but the project's own choice is ${entry.version}.`);
      }
    }
  };
  check('the project', lock.manifest);
  for (const [name, entry] of lock.packages) {
    const earlier = written.includes(name) ? undefined : before?.packages.get(name);
    check(`${name} ${labelOf(entry)}`, entry.dependencies, earlier?.dependencies);
  }
}
