import { TagshelfError } from '../../registry/errors.js';
import { identityOf, isUnmet, sourceOf, type Lockfile } from '../project/lock.js';
import { findOwnPackage } from '../resolve/own-package.js';
import { recallLock, type InstallRequest } from '../resolve/recall-lock.js';
import { resolve } from '../resolve/resolve.js';
import { reuseLock } from '../resolve/reuse-lock.js';
import type { Session } from '../session.js';
import { noSourceError } from '../sources/configured.js';
import type { DependencySpec } from '../spec.js';
import type { Project } from './project.js';
import { warnOfUnchanged } from './warnings.js';

const frozenError = (reason: string) =>
  new TagshelfError(
    `--frozen forbids changing tagshelf.lock, but ${reason}. Run the command without it, and commit the lock.`,
  );

/** Whether a new source or trusted prefix may have a dependency that the lock leaves unmet. */
function mayFindMore(lock: Lockfile, { sources, settings }: Project): boolean {
  const lists = [lock.manifest, ...[...lock.packages.values()].map((e) => e.dependencies)];
  const hasNew = (now: string[], then: string[]) => now.some((one) => !then.includes(one));
  const ids = sources.map(({ id }) => id);
  return (
    lists.flat().some(isUnmet) && (hasNew(ids, lock.sources) || hasNew(settings.trust, lock.trust))
  );
}

async function solveAgain(session: Session, project: Project, request: InstallRequest) {
  const { lock, manifest, settings } = project;
  const index = (await project.index()).requireAllSources();
  const { current, previous, lockedProvider } = recallLock(session, index, lock, request);
  const specs = new Map<string, DependencySpec>();
  for (const [given, spec] of request.specs) {
    const name = spec.kind === 'listed' ? current(given) : given;
    if (name !== given && (request.specs.get(name)?.kind ?? 'listed') !== 'listed') {
      throw new TagshelfError(
        `${given} has been renamed to ${name}, a name that tagshelf.json gives to something else. Rename that entry.`,
      );
    }
    const how = index.find(given) || lock?.packages.has(given) ? 'has been renamed, and is' : 'is';
    if (name !== given) session.warn(`${given} ${how} installed as ${name}.`);
    specs.set(name, spec);
  }
  const needsSource =
    (specs.size === 0 &&
      manifest.dependencies.some(
        ({ platform, optional, url }) => !platform && !optional && !url,
      )) ||
    [...previous.values()].some(({ entry, isKept }) => !isKept && sourceOf(entry));
  if (needsSource && project.sources.length === 0) throw noSourceError();

  const { trust } = settings;
  const isOwn = await findOwnPackage(session, index, manifest, specs);
  const input = { isOwn, index, specs, manifest, trust, previous, lockedProvider };
  const solution = await resolve(session, input);
  for (const [name, entry] of solution.packages)
    if (previous.get(name)?.isKept === false) warnOfUnchanged(session, index, name, entry);
  const requested = new Map([...specs].map(([name, { text }]) => [name, text]));
  const sources = project.sources.map(({ id }) => id);
  return { specs, lock: { ...solution, requested, sources, trust } };
}

function firstDifference(before: Lockfile, after: Lockfile): string | undefined {
  const names = new Set([...before.packages.keys(), ...after.packages.keys()]);
  return [...names].find((name) => {
    const [was, is] = [before, after].map(({ packages, requested }) => {
      const entry = packages.get(name);
      return entry && `${identityOf(entry)} ${requested.get(name) ?? ''}`;
    });
    return was !== is;
  });
}

/** The lock that meets a request, and the request's specs under their packages' present names. */
export async function nextLock(
  session: Session,
  project: Project,
  request: InstallRequest,
  frozen = false,
): Promise<{ lock: Lockfile; specs: Map<string, DependencySpec> }> {
  const { lock, manifest } = project;
  const kept = lock ? await reuseLock(session, lock, request.specs, manifest) : 'there is none yet';
  if (typeof kept === 'string' && frozen) throw frozenError(kept);
  const next =
    typeof kept === 'string' || request.unlocked.size > 0 || mayFindMore(kept, project)
      ? await solveAgain(session, project, request)
      : { lock: kept, specs: request.specs };
  const changed = frozen && lock ? firstDifference(lock, next.lock) : undefined;
  if (changed) throw frozenError(`${changed} would change`);
  return next;
}
