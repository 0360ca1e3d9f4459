import { TagshelfError } from '../../registry/errors.js';
import { latestRelease } from '../../registry/lookup.js';
import type { Package } from '../../registry/schema.js';
import { readSettings } from '../project/settings.js';
import type { Session } from '../session.js';
import { openCatalogue, type Catalogue } from '../sources/catalogue.js';
import { configuredSources, noSource } from '../sources/configured.js';

/** What a package offers today. */
export const contentsOf = (pkg: Package) => latestRelease(pkg) ?? pkg.unreleased;

/** Looking changes nothing, so it goes on with the sources that answer. */
export async function browse(session: Session): Promise<Catalogue> {
  const specs = configuredSources(session, await readSettings(session.settingsFile));
  if (specs.length === 0) throw noSource();
  const catalogue = await openCatalogue(session, specs);
  const failures = [...catalogue.down.values()];
  if (catalogue.sources.length === 0) throw new TagshelfError(failures.join(' '));
  for (const failure of failures) session.warn(failure);
  return catalogue;
}
