import { TagshelfError } from '../../registry/errors.js';
import { nearest } from '../../registry/names.js';
import type { InstallOptions } from '../options.js';
import { changingProject } from '../project/changing.js';
import type { Lock } from '../project/lock.js';
import type { Session } from '../session.js';
import { noSource } from '../sources/configured.js';
import { apply } from './apply.js';
import { nameSpecs } from './name-specs.js';
import { openProject, type Project } from './project.js';

function changing<T>(session: Session, work: (project: Project) => Promise<T>): Promise<T> {
  return changingProject(session, async () => work(await openProject(session)));
}

function mustBeSetUp({ settings, lock, manifest, sources }: Project): void {
  const isEmpty = settings.wishes.size === 0 && !lock && manifest.manifest === null;
  if (isEmpty && sources.length === 0) throw noSource();
}

function knownNames({ settings, lock }: Project, given: string[]): string[] {
  const known = new Set([...settings.wishes.keys(), ...(lock?.packages.keys() ?? [])]);
  return given.map((typed) => {
    const name = typed.toLowerCase();
    if (known.has(name)) return name;
    const meant = nearest(name.replace(/@.*/, ''), known);
    const hint = meant ? `Did you mean "${meant}"?` : 'See "tagshelf list".';
    throw new TagshelfError(`"${typed}" is not installed. ${hint}`);
  });
}

function neededBy(lock: Lock | null, name: string): string[] {
  const askers = [["the project's manifest", { dependencies: lock?.manifest ?? [] }] as const];
  return [...askers, ...(lock?.packages ?? [])]
    .filter(([, { dependencies }]) => dependencies.some((one) => one.package === name))
    .map(([asker]) => asker);
}

export function install(session: Session, specs: string[], options: InstallOptions) {
  return changing(session, async (project) => {
    const named = await nameSpecs(session, specs, project.catalogue);
    const wishes = new Map([...project.settings.wishes, ...named]);
    if (named.size === 0) mustBeSetUp(project);
    // Naming a package asks for its highest version, unless the lock is not to change.
    const unlocked = new Set(options.frozen ? [] : named.keys());
    return apply(session, project, { wishes, unlocked }, options);
  });
}

export function update(session: Session, names: string[], options: InstallOptions) {
  return changing(session, (project) => {
    mustBeSetUp(project);
    const all = project.lock?.packages.keys();
    const unlocked = new Set(names.length > 0 ? knownNames(project, names) : all);
    return apply(session, project, { wishes: project.settings.wishes, unlocked }, options);
  });
}

export function uninstall(session: Session, given: string[], options: InstallOptions) {
  return changing(session, async (project) => {
    const names = knownNames(project, given);
    const wishes = new Map(project.settings.wishes);
    const askersOf = (name: string) => neededBy(project.lock, name);
    for (const name of new Set(names)) {
      const askers = askersOf(name).filter((asker) => !names.includes(asker));
      if (wishes.delete(name) || askers.length === 0) continue;
      throw new TagshelfError(
        `${name} is needed by ${askers.join(', ')}. It goes when nothing needs it any more.`,
      );
    }
    const result = await apply(session, project, { wishes, unlocked: new Set() }, options);
    const removed = result.changes.filter(({ to }) => to === null).map(({ name }) => name);
    for (const name of names.filter((one) => !removed.includes(one))) {
      const askers = askersOf(name).filter((asker) => !removed.includes(asker));
      if (askers.length > 0) session.warn(`${name} stays, for ${askers.join(', ')}.`);
    }
    return result;
  });
}
