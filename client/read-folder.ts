import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import {
  packageReader,
  dependenciesOf,
  manifestReader,
  type PackageReading,
  type PackageIdentity,
} from '../ecosystems/index.js';
import { TagshelfError, TextError } from '../registry/errors.js';
import type { Contents } from '../registry/schema.js';
import { repositoryName } from '../registry/urls.js';
import { parseVersion } from '../registry/versions.js';
import { folderSnapshot } from '../transport/index.js';
import type { Session } from './session.js';

function subjectOf(name: string, url: string | null): PackageIdentity {
  const repository = (url && repositoryName(url)) ?? name;
  return { packageName: name, repositoryName: repository, repositoryUrl: url, version: null };
}

/** What a crawl would read in these files. */
export function readFolder(
  folder: string,
  name: string,
  url: string | null,
): Promise<PackageReading> {
  return packageReader([])(folderSnapshot(folder), subjectOf(name, url));
}

export const versionIn = ({ declaredVersion }: PackageReading) =>
  parseVersion(declaredVersion ?? '') ? declaredVersion : null;

export async function readLinkedFolder(session: Session, name: string, link: string) {
  const folder = resolve(session.project, link);
  const stats = await stat(folder).catch(() => null);
  if (stats?.isFile())
    throw new TagshelfError(`${folder} is a file. Give a .tar.gz, or a folder of unpacked files.`);
  if (!stats?.isDirectory()) {
    throw new TagshelfError(
      `there is no folder ${folder} to link as ${name}. Check its path or, if it is installed, run "tagshelf uninstall ${name}".`,
    );
  }
  const reading = await readFolder(folder, basename(folder), null);
  return { reading, version: versionIn(reading) };
}

/** The project's own manifest. Its sources are not read: they may be many, and hold `packages/`. */
export async function readOwnManifest(folder: string): Promise<Contents> {
  const snapshot = folderSnapshot(folder);
  const root = await snapshot.list('');
  const subject = subjectOf(basename(folder), null);
  const chosen = await manifestReader()(snapshot, subject, root.kind === 'found' ? root.value : []);
  if (chosen?.error) {
    const { cause, line, column } = chosen.error;
    const place = new TextError(cause.replace(/\.$/, ''), line, column).inFile(chosen.name);
    throw new TagshelfError(`${place}. Correct the project's manifest; nothing was changed.`);
  }
  const dependencies = dependenciesOf(chosen?.manifest.dependencies ?? []);
  const declaredName = chosen?.manifest.name;
  return { manifest: chosen?.name ?? null, dependencies, modules: [], declaredName };
}
