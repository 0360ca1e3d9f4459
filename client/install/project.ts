import { readLock, sourceOf } from '../project/lock.js';
import { readSettings, refuseBlankSettings } from '../project/settings.js';
import { readOwnManifest } from '../read-folder.js';
import type { Session } from '../session.js';
import { configuredSources } from '../sources/configured.js';
import { openSources, type MergedIndex } from '../sources/merged-index.js';
import { parseClientSource } from '../spec.js';

/** The project as one command finds it. Its sources are read only if they are needed. */
export async function openProject(session: Session) {
  const settings = await readSettings(session);
  const lock = await readLock(session.lockFile);
  refuseBlankSettings(session, settings, lock);
  const manifest = await readOwnManifest(session.project);
  const sources = configuredSources(session, settings);
  let opening: Promise<MergedIndex> | undefined;
  const index = () => (opening ??= openSources(session, sources, lock));
  return { settings, lock, manifest, sources, index };
}

export type Project = Awaited<ReturnType<typeof openProject>>;

/** A project that was only ever given `--source` can still install its lock, from the lock's sources. */
export function withLockSources(session: Session, project: Project): Project {
  const { lock, sources, settings } = project;
  const asksByName =
    [...settings.specs.values()].some(({ kind }) => kind === 'listed') ||
    project.manifest.dependencies.length > 0;
  if (!lock || sources.length > 0 || !asksByName) return project;
  const ids = new Set([...lock.packages.values()].flatMap((entry) => sourceOf(entry) ?? []));
  const locked = [...ids].map(parseClientSource);
  let opening: Promise<MergedIndex> | undefined;
  const index = () => {
    session.warn(`no source is configured, so going by the lock's: ${[...ids].join(', ')}`);
    return (opening ??= openSources(session, locked, lock));
  };
  return { ...project, sources: locked, index };
}
