import { append } from '../../registry/maps.js';
import type { Contents } from '../../registry/schema.js';
import { withoutCredentials } from '../../registry/urls.js';
import { isLinked, type Lock, type Locked, type Requirement } from '../project/lock.js';
import type { Session } from '../session.js';
import type { Wish } from '../spec.js';
import { answersTo, choiceOf, isRelease, meets, requirementsOf } from './choice.js';
import { readLinkedFolder } from '../read-folder.js';

const declared = (requirements: Requirement[]) =>
  JSON.stringify(requirements.map(({ name, range, url, ref }) => [name, range, url, ref]));

function grants(entry: Locked, wish: Wish): boolean {
  if (wish.kind === 'folder') return isLinked(entry) && entry.link === wish.path;
  if (isLinked(entry)) return false;
  const isFromThere =
    wish.kind === 'listed' ? entry.source !== null : entry.url === withoutCredentials(wish.url);
  if (!isFromThere || wish.kind === 'archive') return isFromThere;
  const { selector } = wish;
  if (selector.kind === 'ref') return answersTo(entry, selector.ref);
  const isBareTag = selector.kind === 'version' && entry.ref === selector.version;
  return isBareTag || meets(selector)(choiceOf(entry));
}

/** Whether the project names this branch, archive or folder itself. */
export const overrides = (entry: Locked, wish: Wish | undefined) =>
  wish !== undefined && (wish.kind === 'archive' || !isRelease(entry));

/** Whether a package that only others need can stay as it is. */
function suffices(entry: Locked, requirements: Requirement[]): boolean {
  if (isLinked(entry)) return false;
  if (entry.source === null && !requirements.some(({ url }) => url !== undefined)) return false;
  const isUnreleased = entry.source === null && entry.ref === 'HEAD';
  return isRelease(entry) || isUnreleased || requirements.some(({ ref }) => ref !== undefined);
}

async function hasChanged(session: Session, name: string, entry: Locked): Promise<boolean> {
  if (!isLinked(entry)) return false;
  const { contents } = (await readLinkedFolder(session, name, entry.link)).reading;
  // With no manifest its imports decide, and only the sources know who provides those.
  if (contents.imports) return contents.imports.join() !== entry.imports?.join();
  return declared(requirementsOf(contents, () => null)) !== declared(entry.dependencies);
}

/**
 * The lock, less what nothing needs any more, if it still answers what the project asks; else the
 * reason why not. It takes no source, so a project that is up to date needs no network.
 */
export async function reuse(
  session: Session,
  lock: Lock,
  wishes: Map<string, Wish>,
  manifest: Contents,
): Promise<Lock | string> {
  if (declared(requirementsOf(manifest, () => null, true)) !== declared(lock.manifest))
    return `the dependencies in the project's manifest have changed`;
  const packages = new Map<string, Locked>();
  for (const [name, wish] of wishes) {
    const entry = lock.packages.get(name);
    if (lock.requested.get(name) !== wish.text || !entry || !grants(entry, wish))
      return `it was not made for ${name}@${wish.text}`;
    if (await hasChanged(session, name, entry)) return `the dependencies of ${name} have changed`;
    packages.set(name, entry);
  }

  const askers = new Map<string, Requirement[]>();
  const lists = new Set([lock.manifest, ...[...packages.values()].map((e) => e.dependencies)]);
  for (const requirements of lists) {
    for (const requirement of requirements) {
      const name = requirement.package;
      if (name === null) continue;
      const entry = lock.packages.get(name);
      if (!entry) return `it lacks ${name}`;
      append(askers, name, requirement);
      packages.set(name, entry);
      lists.add(entry.dependencies);
    }
  }
  for (const [name, entry] of packages) {
    const requirements = askers.get(name) ?? [];
    if (overrides(entry, wishes.get(name))) continue;
    const isDirect = wishes.has(name) || lock.manifest.some((one) => one.package === name);
    const isMet = requirements.every((one) => meets(one, isDirect)(choiceOf(entry)));
    if (!isMet || !(wishes.has(name) || suffices(entry, requirements)))
      return `its ${name} is not the one that is needed`;
  }
  const requested = new Map([...wishes].map(([name, { text }]) => [name, text]));
  return { ...lock, requested, packages };
}
