import { TagshelfError } from '../../registry/errors.js';
import { identityOf, isLinked, type Lock } from '../project/lock.js';
import { recallLock, type Intent } from '../resolve/recall-lock.js';
import { resolve } from '../resolve/resolve.js';
import { reuse } from '../resolve/reuse.js';
import type { Session } from '../session.js';
import { noSource } from '../sources/configured.js';
import type { Wish } from '../spec.js';
import { warnOfStaying } from './notices.js';
import type { Project } from './project.js';

const frozenError = (reason: string) =>
  new TagshelfError(
    `--frozen forbids changing tagshelf.lock, but ${reason}. Run the command without it, and commit the lock.`,
  );

/** Another source or trusted prefix may have what the lock went without. */
function mayFindMore(lock: Lock, { sources, settings }: Project): boolean {
  const lists = [lock.manifest, ...[...lock.packages.values()].map((e) => e.dependencies)];
  const hasNew = (now: string[], then: string[]) => now.some((one) => !then.includes(one));
  const ids = sources.map(({ id }) => id);
  return (
    lists.flat().some((requirement) => requirement.package === null) &&
    (hasNew(ids, lock.sources) || hasNew(settings.trust, lock.trust))
  );
}

async function solveAnew(session: Session, project: Project, intent: Intent) {
  const { lock, manifest, settings } = project;
  const catalogue = (await project.catalogue()).mustBeWhole();
  const { current, previous, metBefore } = recallLock(session, catalogue, lock, intent);
  const wishes = new Map<string, Wish>();
  for (const [given, wish] of intent.wishes) {
    const name = wish.kind === 'listed' ? current(given) : given;
    if (name !== given && (intent.wishes.get(name)?.kind ?? 'listed') !== 'listed') {
      throw new TagshelfError(
        `${given} has been renamed to ${name}, a name that tagshelf.json gives to something else. Rename that entry.`,
      );
    }
    if (name !== given) session.warn(`${given} has been renamed, and is installed as ${name}.`);
    wishes.set(name, wish);
  }
  const needsSource =
    (wishes.size === 0 && manifest.dependencies.some(({ platform, url }) => !platform && !url)) ||
    [...previous.values()].some(({ entry, isKept }) => !isKept && !isLinked(entry) && entry.source);
  if (needsSource && project.sources.length === 0) throw noSource();

  const { trust } = settings;
  const request = { catalogue, wishes, manifest, trust, previous, metBefore };
  const solution = await resolve(session, request);
  for (const [name, entry] of solution.packages)
    if (previous.get(name)?.isKept === false) warnOfStaying(session, catalogue, name, entry);
  const requested = new Map([...wishes].map(([name, { text }]) => [name, text]));
  const sources = project.sources.map(({ id }) => id);
  return { wishes, lock: { ...solution, requested, sources, trust } };
}

function firstDifference(before: Lock, after: Lock): string | undefined {
  const names = new Set([...before.packages.keys(), ...after.packages.keys()]);
  return [...names].find((name) => {
    const [was, is] = [before, after].map(({ packages, requested }) => {
      const entry = packages.get(name);
      return entry && `${identityOf(entry)} ${requested.get(name) ?? ''}`;
    });
    return was !== is;
  });
}

/** The lock that meets an intent, and the wishes under their packages' present names. */
export async function nextLock(
  session: Session,
  project: Project,
  intent: Intent,
  frozen = false,
): Promise<{ lock: Lock; wishes: Map<string, Wish> }> {
  const { lock, manifest } = project;
  const kept = lock ? await reuse(session, lock, intent.wishes, manifest) : 'there is none yet';
  if (typeof kept === 'string' && frozen) throw frozenError(kept);
  const next =
    typeof kept === 'string' || intent.unlocked.size > 0 || mayFindMore(kept, project)
      ? await solveAnew(session, project, intent)
      : { lock: kept, wishes: intent.wishes };
  const changed = frozen && lock ? firstDifference(lock, next.lock) : undefined;
  if (changed) throw frozenError(`${changed} would change`);
  return next;
}
