import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readContent } from '../../registry/data-folder.js';
import { TagshelfError } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import { decodeText } from '../../registry/text.js';
import type { Session } from '../session.js';
import { parseListing } from './listing.js';
import type { OpenedSource } from './opened.js';

/** An `index.json` on disk, or the folder that holds one. */
export async function openLocalIndex(session: Session, spec: SourceSpec): Promise<OpenedSource> {
  const given = spec.location.startsWith('file:') ? fileURLToPath(spec.location) : spec.location;
  const place = resolve(session.project, given);
  const isFolder = (await stat(place).catch(() => null))?.isDirectory();
  const location = isFolder ? join(place, 'index.json') : place;
  const bytes = await readIfPresent(location);
  if (!bytes) throw new TagshelfError(`there is no file ${location}`);
  const listing = parseListing(decodeText(bytes), location);
  const content = (id: string) => readContent(dirname(location), id);
  return { id: spec.id, location, isList: true, isLocal: true, ...listing, content };
}
