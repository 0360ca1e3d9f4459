import { posix } from 'node:path';
import { limits } from '../../registry/limits.js';
import { found } from '../../registry/outcome.js';
import { installedNames, RECEIPTS_FILE } from '../../registry/receipts.js';
import type { Entry, Snapshot } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';
import type { PackageFiles } from '../contract.js';
import { parseErrorOf, TOO_LARGE, type ParseError } from '../shared/parse-error.js';
import { formatOf } from './formats.js';

/** They name every installed file. */
const MAX_RECEIPTS_BYTES = 16 * limits.fileBytes;

/** A file that a manifest draws on is broken. */
export class OtherFileError extends Error {
  constructor(readonly details: ParseError) {
    super(details.cause);
  }
}

/** Carries a transport's failure through a reader, so that it is not taken for a broken file. */
export class FetchFailure extends Error {}

export const fetching = <T>(work: Promise<T>): Promise<T> =>
  work.catch((cause: unknown) => {
    throw new FetchFailure('a file could not be fetched', { cause });
  });

/** What the client installed is not the author's code, even if it was committed. */
async function listOwn(snapshot: Snapshot, folder: string): ReturnType<Snapshot['list']> {
  const listing = await snapshot.list(folder);
  if (listing.kind === 'absent' || !listing.value.some(({ name }) => name === RECEIPTS_FILE))
    return listing;
  const file = await snapshot.file(posix.join(folder, RECEIPTS_FILE));
  if (file.kind === 'absent' || file.value.size > MAX_RECEIPTS_BYTES) return listing;
  const installed = new Set([RECEIPTS_FILE, ...installedNames(await file.value.bytes())]);
  return found(listing.value.filter(({ name }) => !installed.has(name)));
}

export async function entriesOf(snapshot: Snapshot, folder: string): Promise<Entry[]> {
  const listing = await listOwn(snapshot, folder);
  return listing.kind === 'found' ? listing.value : [];
}

export function packageFiles(snapshot: Snapshot, directory: string): PackageFiles {
  return {
    list: (folder) => fetching(entriesOf(snapshot, posix.join(directory, folder))),
    async read(path, parse) {
      const file = await fetching(snapshot.file(posix.join(directory, path)));
      if (file.kind === 'absent') return null;
      if (file.value.size > limits.fileBytes)
        throw new OtherFileError({ ...TOO_LARGE, file: path });
      const text = decodeText(await fetching(file.value.bytes()));
      try {
        return parse(text);
      } catch (error) {
        throw new OtherFileError({ ...parseErrorOf(error, text), file: path });
      }
    },
  };
}

/** One folder of a repository as a package's root. The packages in the `nested` folders are not its own. */
export function packageSnapshot(snapshot: Snapshot, directory: string, nested: string[]): Snapshot {
  return {
    ...snapshot,
    file: (path) => snapshot.file(posix.join(directory, path)),
    async list(folder) {
      const path = posix.join(directory, folder);
      const listing = await listOwn(snapshot, path);
      if (listing.kind === 'absent' || path === directory || !nested.includes(path)) return listing;
      return listing.value.some(({ name }) => formatOf(name)) ? found([]) : listing;
    },
  };
}
