import { createReadStream } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TagshelfError } from '../../registry/errors.js';
import { Unavailable } from '../../registry/outcome.js';
import { MAX_TAR_BYTES, readArchive, type Archive } from '../../transport/index.js';
import type { Session } from '../session.js';
import { isLocalPath } from '../spec.js';
import type { FetchTarget } from '../trust.js';
import { refusal } from './git-remote.js';
import { filesIn, pathEntryOf, type FetchedTree } from './package-files.js';

async function download(
  session: Session,
  { url, listedBy }: FetchTarget,
  pinned: string | null,
  scratch: string,
) {
  const read = (body: AsyncIterable<Uint8Array>) =>
    readArchive(body, scratch, (tree) => tree === pinned);
  if (listedBy === undefined && (url.startsWith('file:') || isLocalPath(url))) {
    const path = isLocalPath(url) ? resolve(session.project, url) : fileURLToPath(url);
    return read({ [Symbol.asyncIterator]: () => createReadStream(path).iterator() });
  }
  const answer = await session.web.stream(url, { maxBytes: MAX_TAR_BYTES, listedBy }, read);
  if (answer.kind === 'found') return answer.value;
  if (answer.kind !== 'refused') throw new Unavailable('the server has no such file');
  throw listedBy ? refusal(answer.reason) : new Unavailable(`the URL ${answer.reason}`);
}

export async function downloadArchive(
  session: Session,
  target: FetchTarget,
  pinned: string | null,
  scratch: string,
): Promise<Archive> {
  const archive = await download(session, target, pinned, scratch);
  if (archive.kind === 'invalid') {
    const cause = archive.fault.message.replace(/^The/, 'the');
    throw new TagshelfError(`${cause} Check that it is a .tar.gz, and tell its author`);
  }
  return archive.value;
}

/** The files of a .tar.gz, which last as long as `scratch` does. */
export async function fetchArchive(
  session: Session,
  target: FetchTarget,
  pinned: string | null,
  scratch: string,
): Promise<FetchedTree> {
  const archive = await downloadArchive(session, target, pinned, scratch);
  const folder = join(scratch, 'unpacked');
  await archive.unpack(folder);
  const files = new Map(filesIn(folder).map((file) => [file.path, file]));
  return {
    tree: archive.tree,
    entries: [...files].map(([id, file]) => ({ ...pathEntryOf(file), id, kind: file.kind })),
    submodules: [],
    read: (entries) => Promise.resolve(entries.flatMap(({ id }) => files.get(id)?.bytes() ?? [])),
  };
}
