import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Contents } from '../../registry/schema.js';
import { runGit } from '../../transport/index.js';
import type { LockDependency } from '../project/lock.js';
import type { Session } from '../session.js';
import type { MergedIndex } from '../sources/merged-index.js';
import type { DependencySpec } from '../spec.js';

async function remoteOf({ project, signal }: Session): Promise<string | undefined> {
  if (!existsSync(join(project, '.git'))) return undefined;
  const args = ['config', '--file', '.git/config', 'remote.origin.url'];
  const output = await runGit(args, { cwd: project, signal }).catch(() => undefined);
  return output?.toString().trim();
}

/**
 * A library's test tools often need the library itself. Gives the test of whether a dependency
 * means the project, which is known by its manifest's name, else its git remote, else its folder.
 */
export async function findOwnPackage(
  session: Session,
  index: MergedIndex,
  manifest: Contents,
  specs: Map<string, DependencySpec>,
): Promise<(dependency: LockDependency) => boolean> {
  const providerOf = (name: string, url?: string) =>
    index.providerOf({ name, url, range: '*', declared: '', package: null }, manifest, '');
  const declared = manifest.declaredName;
  const remote = declared ? undefined : await remoteOf(session);
  const name = declared ?? (manifest.manifest && basename(session.project));
  const listed = (remote && providerOf('', remote)) || (name && providerOf(name));

  const isOwn = (one: LockDependency) =>
    one.package === null ? one.name.toLowerCase() === name?.toLowerCase() : one.package === listed;
  // A project may ask for an earlier release of itself, as a compiler does.
  const isAskedFor =
    [listed, name?.toLowerCase()].some((one) => specs.has(one ?? '')) ||
    manifest.dependencies.some((one) => isOwn({ ...one, package: providerOf(one.name, one.url) }));
  return (dependency) => !isAskedFor && isOwn(dependency);
}
