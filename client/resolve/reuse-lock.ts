import { append } from '../../registry/maps.js';
import type { Contents } from '../../registry/schema.js';
import { withoutCredentials } from '../../registry/urls.js';
import { isLinked, type Lockfile, type LockEntry, type LockDependency } from '../project/lock.js';
import { readLinkedFolder } from '../read-folder.js';
import type { Session } from '../session.js';
import type { DependencySpec } from '../spec.js';
import { matchesRef, choiceOf, isRelease, meets, lockDependencies } from './choice.js';

const declared = (dependencies: LockDependency[]) =>
  JSON.stringify(dependencies.map(({ name, range, url, ref }) => [name, range, url, ref]));

function satisfiesSpec(entry: LockEntry, spec: DependencySpec): boolean {
  if (spec.kind === 'folder') return isLinked(entry) && entry.link === spec.path;
  if (isLinked(entry)) return false;
  const isFromThere =
    spec.kind === 'listed' ? entry.source !== null : entry.url === withoutCredentials(spec.url);
  if (!isFromThere || spec.kind === 'archive') return isFromThere;
  const { selector } = spec;
  if (selector.kind === 'ref') return matchesRef(entry, selector.ref);
  const isBareTag = selector.kind === 'version' && entry.ref === selector.version;
  return isBareTag || meets(selector)(choiceOf(entry));
}

/** Whether the project names this branch, archive or folder itself. */
const overrides = (entry: LockEntry, spec: DependencySpec | undefined) =>
  spec !== undefined && (spec.kind === 'archive' || !isRelease(entry));

/** Whether a package that only others need can stay as it is. */
function canStay(entry: LockEntry, dependencies: LockDependency[]): boolean {
  if (isLinked(entry)) return false;
  if (entry.source === null && !dependencies.some(({ url }) => url !== undefined)) return false;
  const isUnreleased = entry.source === null && entry.ref === 'HEAD';
  return isRelease(entry) || isUnreleased || dependencies.some(({ ref }) => ref !== undefined);
}

async function hasChanged(session: Session, name: string, entry: LockEntry): Promise<boolean> {
  if (!isLinked(entry)) return false;
  const { contents } = (await readLinkedFolder(session, name, entry.link)).reading;
  // With no manifest its imports decide, and only the sources know who provides those.
  if (contents.imports) return contents.imports.join() !== entry.imports?.join();
  return declared(lockDependencies(contents, () => null)) !== declared(entry.dependencies);
}

/**
 * The lock without what nothing needs any more, if it still meets what the project asks; else the
 * reason why not. It reads no source, so a project that is up to date needs no network.
 */
export async function reuseLock(
  session: Session,
  lock: Lockfile,
  specs: Map<string, DependencySpec>,
  manifest: Contents,
): Promise<Lockfile | string> {
  if (declared(lockDependencies(manifest, () => null, true)) !== declared(lock.manifest))
    return `the dependencies in the project's manifest have changed`;
  const packages = new Map<string, LockEntry>();
  for (const [name, spec] of specs) {
    const entry = lock.packages.get(name);
    if (lock.requested.get(name) !== spec.text || !entry || !satisfiesSpec(entry, spec))
      return `it was not made for ${name}@${spec.text}`;
    if (await hasChanged(session, name, entry)) return `the dependencies of ${name} have changed`;
    packages.set(name, entry);
  }

  const dependents = new Map<string, LockDependency[]>();
  const lists = new Set([lock.manifest, ...[...packages.values()].map((e) => e.dependencies)]);
  for (const dependencies of lists) {
    for (const dependency of dependencies) {
      const name = dependency.package;
      if (name === null) continue;
      const entry = lock.packages.get(name);
      if (!entry) return `it lacks ${name}`;
      append(dependents, name, dependency);
      packages.set(name, entry);
      lists.add(entry.dependencies);
    }
  }
  for (const [name, entry] of packages) {
    const dependencies = dependents.get(name) ?? [];
    if (overrides(entry, specs.get(name))) continue;
    const isDirect = specs.has(name) || lock.manifest.some((one) => one.package === name);
    const isMet = dependencies.every((one) => meets(one, isDirect)(choiceOf(entry)));
    if (!isMet || !(specs.has(name) || canStay(entry, dependencies)))
      return `its ${name} is not the one that is needed`;
  }
  const requested = new Map([...specs].map(([name, { text }]) => [name, text]));
  return { ...lock, requested, packages };
}
