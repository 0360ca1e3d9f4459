import { readLock } from '../project/lock.js';
import { readSettings } from '../project/settings.js';
import { readOwnManifest } from '../read-folder.js';
import type { Session } from '../session.js';
import { openCatalogue, type Catalogue } from '../sources/catalogue.js';
import { configuredSources, sourceOf } from '../sources/configured.js';

/** The project as one command finds it. Its sources are read only if they are needed. */
export async function openProject(session: Session) {
  const settings = await readSettings(session.settingsFile);
  const lock = await readLock(session.lockFile);
  const manifest = await readOwnManifest(session.project);
  const configured = configuredSources(session, settings);
  // A project that was only ever given `--source` can still install its lock.
  const sources = configured.length > 0 ? configured : (lock?.sources ?? []).map(sourceOf);
  let opening: Promise<Catalogue> | undefined;
  const catalogue = () => (opening ??= openCatalogue(session, sources));
  return { settings, lock, manifest, sources, catalogue };
}

export type Project = Awaited<ReturnType<typeof openProject>>;
