import type { Module } from '../../registry/interface.js';
import { hasBadManifest } from '../../registry/lookup.js';
import type { Contents, Dependency, Release } from '../../registry/schema.js';
import { parseVersion } from '../../registry/versions.js';

export interface ReleaseChange {
  kind: 'added' | 'removed' | 'changed';
  text: string;
}

export interface ChangeGroup {
  subject: 'Name' | 'Dependencies' | 'For development' | 'Modules' | 'Exports';
  /** For exports: whose they are. */
  module?: string;
  changes: ReleaseChange[];
}

export interface ReleaseWithModules {
  release: Release;
  /** Null when its interface file is missing. */
  modules: Module[] | null;
}

export function constraintOf({ declared, range, ref }: Dependency): string {
  // A constraint such as `workspace:^` says nothing outside its repository.
  if (/^[a-z]+:/.test(declared) && range && range !== '*') return range;
  return declared || ref || (range === '*' ? '' : (range ?? ''));
}

function differences(before: string[], after: string[]): ReleaseChange[] {
  const only = (these: string[], others: Set<string>, kind: ReleaseChange['kind']) =>
    [...new Set(these)].filter((text) => !others.has(text)).map((text) => ({ kind, text }));
  return [...only(before, new Set(after), 'removed'), ...only(after, new Set(before), 'added')];
}

function dependencyChanges(before: Dependency[], after: Dependency[]): ReleaseChange[] {
  const constraints = (dependencies: Dependency[]) =>
    new Map(
      dependencies.map((one) => [
        one.name,
        `${constraintOf(one)}${one.optional ? ' (optional)' : ''}`.trim(),
      ]),
    );
  const [old, current] = [constraints(before), constraints(after)];
  return [...new Set([...old.keys(), ...current.keys()])].flatMap((name): ReleaseChange | [] => {
    const [was, is] = [old.get(name), current.get(name)];
    if (was === is) return [];
    if (is === undefined) return { kind: 'removed', text: name };
    if (was === undefined) return { kind: 'added', text: `${name} ${is}`.trim() };
    return { kind: 'changed', text: `${name} ${was || 'any'} → ${is || 'any'}` };
  });
}

function exportChanges(before: Module[], after: Module[]): ChangeGroup[] {
  const byName = (modules: Module[]) => new Map(modules.map((one) => [one.name, one]));
  const [old, current] = [byName(before), byName(after)];
  return [...new Set([...current.keys(), ...old.keys()])].map((module) => {
    const [was, is] = [old.get(module), current.get(module)];
    // A name may be missing from an incomplete list and yet be exported.
    const changes = differences(was?.exports ?? [], is?.exports ?? []).filter(
      ({ kind }) => !(kind === 'removed' ? is : was)?.incomplete,
    );
    return { subject: 'Exports', module, changes };
  });
}

/** What cannot be read is never reported as removed. */
export function changesFrom(before: ReleaseWithModules, after: ReleaseWithModules): ChangeGroup[] {
  const [old, current] = [before.release, after.release];
  const groups: ChangeGroup[] = [];
  if (old.declaredName && current.declaredName && old.declaredName !== current.declaredName) {
    const text = `${old.declaredName} → ${current.declaredName}`;
    groups.push({ subject: 'Name', changes: [{ kind: 'changed', text }] });
  }
  if (!hasUnknownDependencies(old) && !hasUnknownDependencies(current)) {
    for (const dev of [false, true]) {
      const of = ({ dependencies }: Release) =>
        dependencies.filter((one) => Boolean(one.dev) === dev);
      groups.push({
        subject: dev ? 'For development' : 'Dependencies',
        changes: dependencyChanges(of(old), of(current)),
      });
    }
  }
  groups.push({ subject: 'Modules', changes: differences(old.modules, current.modules) });
  const exports = before.modules && after.modules && exportChanges(before.modules, after.modules);
  // A module that could not be read hides its exports, and the dependencies that its imports imply.
  const isCertain = ({ kind }: ReleaseChange) =>
    kind === 'changed' || !hasBadModules(kind === 'removed' ? current : old);
  const isFromFiles = ({ subject }: ChangeGroup) =>
    subject === 'Modules' || subject === 'Exports' || !(old.manifest && current.manifest);
  return [...groups, ...(exports ?? [])]
    .map((group) =>
      isFromFiles(group) ? { ...group, changes: group.changes.filter(isCertain) } : group,
    )
    .filter(({ changes }) => changes.length > 0);
}

export function hasBadModules({ faults = [] }: Contents): boolean {
  return faults.some(({ code }) => code === 'bad-module' || code === 'too-many-modules');
}

export function hasUnknownDependencies(contents: Contents): boolean {
  return hasBadManifest(contents) || Boolean(contents.dependenciesUnknown);
}

/**
 * The release that users upgrade from. For a stable one that is the stable one before it: a
 * release candidate or a withdrawn release in between would hide what changed.
 */
export function baseOf(versions: Release[], at: number): Release | undefined {
  const isInUse = (one: Release | undefined) => !one?.prerelease && !one?.withdrawn;
  if (versions[at]?.prerelease) return versions[at + 1];
  for (let next = at + 1; next < versions.length; next++)
    if (isInUse(versions[next])) return versions[next];
  return versions.slice(at + 1).find(({ prerelease }) => !prerelease) ?? versions[at + 1];
}

/** Whether exports went in a step that a caret range would take. From 0.1 to 0.2 is a major step. */
export function breaksSilently(before: Release, after: Release, groups: ChangeGroup[]): boolean {
  const series = ({ version }: Release) => {
    const numbers = parseVersion(version)?.numbers ?? [];
    return numbers
      .slice(0, numbers.findIndex((part) => Number(part) > 0) + 1)
      .map(Number)
      .join('.');
  };
  const removes = groups.some(
    ({ subject, changes }) =>
      subject === 'Exports' && changes.some(({ kind }) => kind === 'removed'),
  );
  return removes && !before.prerelease && series(before) === series(after);
}
