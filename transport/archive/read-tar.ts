import type { FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { ReadEntry } from 'tar';
import { codeOf, messageOf } from '../../registry/errors.js';
import { limits } from '../../registry/limits.js';
import { contentId } from '../../registry/object-id.js';
import { BadArchive, ArchiveLayout, tooLarge, type ArchiveFolder } from './layout.js';
import { blobHash, fileMode, LINK } from './tree.js';

/** The files at their limit, with a header, an extended header and padding for each. */
export const MAX_TAR_BYTES = limits.archiveBytes + limits.archiveFiles * 2048;

type Bytes = AsyncIterable<Uint8Array>;

/** A server that calls the gzip layer an encoding delivers a plain tar, so both are taken. */
async function uncompressed(body: Bytes): Promise<{ tar: Bytes; isGzip: boolean }> {
  const chunks = body[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Bytes {
    yield head;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  const isGzip = head[0] === 0x1f && head[1] === 0x8b;
  const gunzip = () => pipeline(whole(), createGunzip({ chunkSize: 2 ** 16 }), () => null);
  return { tar: isGzip ? gunzip() : whole(), isGzip };
}

/** Lays out a .tar.gz, and appends the bytes of its files to `spool`. Throws `BadArchive`. */
export async function readTar(
  body: Bytes,
  spool: FileHandle,
): Promise<{ top: ArchiveFolder; comment: string }> {
  const { Parser } = await import('tar');
  const layout = new ArchiveLayout();
  const state = { unwritten: [] as Buffer[], offset: 0, entries: 0, ended: false, comment: '' };
  const unsupported = ({ path }: ReadEntry) => {
    throw new BadArchive(`has an entry that is no file, folder or link, ${JSON.stringify(path)}`);
  };

  function take(entry: ReadEntry): void {
    const { path, type, size, linkpath: target = '' } = entry;
    state.entries++;
    state.comment = entry.globalExtended?.comment ?? state.comment;
    if (type === 'File' || type === 'OldFile' || type === 'ContiguousFile') {
      const leaf = { mode: fileMode(entry.mode ?? 0), id: '', size, offset: state.offset };
      const hash = blobHash(size);
      layout.add(path, leaf);
      state.offset += size;
      entry.on('end', () => (leaf.id = hash.digest('hex')));
      entry.on('data', (chunk) => {
        hash.update(chunk);
        state.unwritten.push(chunk);
      });
    } else if (type === 'SymbolicLink') {
      const link = { mode: LINK, id: contentId(target), size: Buffer.byteLength(target) };
      layout.add(path, { ...link, offset: 0, target });
    } else if (type === 'Link') layout.addHardLink(path, target);
    else if (type === 'Directory') layout.addFolder(path);
    else unsupported(entry);
    entry.resume();
  }

  const damaged = (cause: string) =>
    new BadArchive(state.entries > 0 ? `is damaged (${cause})` : 'is not a .tar.gz file');
  // The parser works inside `write`, so what these throw comes out of that call.
  const parser = new Parser({ onReadEntry: take, brotli: false, zstd: false });
  parser.on('ignoredEntry', unsupported).on('eof', () => (state.ended = true));
  parser.on('warn', (_code, message: string) => {
    throw damaged(message);
  });
  // One empty block means nothing to it, but keeps it from unzipping a second layer uncounted.
  parser.write(Buffer.alloc(512));

  const { tar, isGzip } = await uncompressed(body);
  let total = 0;
  try {
    for await (const chunk of tar) {
      if ((total += chunk.length) > MAX_TAR_BYTES) throw tooLarge();
      // The rest is still read, for gzip's checksum.
      if (!state.ended) parser.write(chunk as Buffer);
      if (state.unwritten.length > 0) await spool.writeFile(Buffer.concat(state.unwritten));
      state.unwritten = [];
    }
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damaged(messageOf(error)) : error;
  }
  if (!state.ended && (!isGzip || total % 512 !== 0)) throw damaged('it is cut short');
  parser.end();
  return { top: layout.finish(), comment: state.comment };
}
