import { TagshelfError } from '../../registry/errors.js';
import { nearest, splitSpec } from '../../registry/names.js';
import type { InstallOptions } from '../options.js';
import type { Lockfile } from '../project/lock.js';
import { withProjectLock } from '../project/transaction.js';
import type { Session } from '../session.js';
import { noSourceError } from '../sources/configured.js';
import { apply } from './apply.js';
import { nameSpecs } from './name-specs.js';
import { openProject, type Project } from './project.js';

function withProject<T>(session: Session, work: (project: Project) => Promise<T>): Promise<T> {
  return withProjectLock(session, async () => work(await openProject(session)));
}

function requireSetUp({ settings, lock, manifest, sources }: Project): void {
  const isEmpty = settings.specs.size === 0 && !lock && manifest.manifest === null;
  if (isEmpty && sources.length === 0) throw noSourceError();
}

/** The names under which the project has these packages. Only another name needs the sources. */
async function installedNames(project: Project, given: string[]): Promise<string[]> {
  const known = new Set([
    ...project.settings.specs.keys(),
    ...(project.lock?.packages.keys() ?? []),
  ]);
  const names = [];
  for (const typed of given) {
    const pkg = known.has(typed.toLowerCase())
      ? undefined
      : (await project.index()).lookUp(typed.toLowerCase())?.pkg;
    const name = [typed.toLowerCase(), pkg?.name ?? '', ...(pkg?.formerNames ?? [])].find((one) =>
      known.has(one),
    );
    const { name: bare, selector } = splitSpec(typed);
    if (!name && selector && known.has(bare)) {
      throw new TagshelfError(
        `give only the name, ${bare}. To choose its version, run: tagshelf install "${typed}"`,
      );
    }
    const meant = nearest(bare, known);
    const hint = meant ? `Did you mean "${meant}"?` : 'See "tagshelf list".';
    if (!name) throw new TagshelfError(`"${typed}" is not installed. ${hint}`);
    names.push(name);
  }
  return names;
}

function neededBy(lock: Lockfile | null, name: string): string[] {
  const dependents = [["the project's manifest", { dependencies: lock?.manifest ?? [] }] as const];
  return [...dependents, ...(lock?.packages ?? [])]
    .filter(([, { dependencies }]) => dependencies.some((one) => one.package === name))
    .map(([dependent]) => dependent);
}

export function install(session: Session, args: string[], options: InstallOptions) {
  return withProject(session, async (project) => {
    const named = await nameSpecs(session, args, project);
    const specs = new Map([...project.settings.specs, ...named]);
    if (named.size === 0) requireSetUp(project);
    // Naming a package asks for its highest version, unless the lock is not to change.
    const unlocked = new Set(options.frozen ? [] : named.keys());
    return apply(session, project, { specs, unlocked }, options);
  });
}

export function update(session: Session, names: string[], options: InstallOptions) {
  return withProject(session, async (project) => {
    requireSetUp(project);
    const all = project.lock?.packages.keys();
    const unlocked = new Set(names.length > 0 ? await installedNames(project, names) : all);
    return apply(session, project, { specs: project.settings.specs, unlocked }, options);
  });
}

export function uninstall(session: Session, given: string[], options: InstallOptions) {
  return withProject(session, async (project) => {
    const names = await installedNames(project, given);
    const specs = new Map(project.settings.specs);
    const dependentsOf = (name: string) => neededBy(project.lock, name);
    for (const name of new Set(names)) {
      const dependents = dependentsOf(name).filter((dependent) => !names.includes(dependent));
      if (specs.delete(name) || dependents.length === 0) continue;
      throw new TagshelfError(
        `${name} is needed by ${dependents.join(', ')}. Uninstall or change what needs it, and it goes too.`,
      );
    }
    const result = await apply(session, project, { specs, unlocked: new Set() }, options);
    const removed = result.changes.filter(({ to }) => to === null).map(({ name }) => name);
    for (const name of names.filter((one) => !removed.includes(one))) {
      const dependents = dependentsOf(name).filter((dependent) => !removed.includes(dependent));
      if (dependents.length > 0) session.warn(`${name} stays, for ${dependents.join(', ')}.`);
    }
    return result;
  });
}
