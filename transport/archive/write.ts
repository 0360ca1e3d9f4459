// The same files always give the same bytes: no clock, owner or time zone has a say, and fflate,
// unlike Node's zlib, compresses alike in every build.
import type { Zippable } from 'fflate';
import type { ReleaseFile } from '../../registry/snapshot.js';

const BLOCK = 512;
const LEVEL = 6;
const PERMISSIONS = { file: 0o644, executable: 0o755, link: 0o777, folder: 0o755 };
const UNIX = 3;

/** `comment` goes into a pax global header, as git archive's does. Only `folders` get entries. */
export async function writeTarGz(
  files: ReleaseFile[],
  comment?: string,
  folders: string[] = [],
): Promise<Uint8Array> {
  const [{ Header, Pax }, { gzipSync }] = await Promise.all([import('tar'), import('fflate')]);
  // Python cannot build a wheel of files from before 1980.
  const mtime = new Date('1985-10-26T12:00:00Z');
  const blocks: Uint8Array[] = comment ? [new Pax({ comment, mtime }, true).encode()] : [];
  const entries = [
    ...folders.map((path) => ({
      path: `${path}/`,
      mode: 'folder' as const,
      bytes: new Uint8Array(),
    })),
    ...files,
  ];
  for (const { path, mode, bytes } of entries) {
    const linkpath = mode === 'link' ? Buffer.from(bytes).toString() : undefined;
    const size = mode === 'link' ? 0 : bytes.length;
    const type = mode === 'link' ? 'SymbolicLink' : mode === 'folder' ? 'Directory' : 'File';
    const fields = { path, linkpath, size, mtime, mode: PERMISSIONS[mode], uid: 0, gid: 0 };
    const header = Buffer.alloc(BLOCK);
    const needsPax = new Header({ ...fields, type }).encode(header);
    if (needsPax) blocks.push(new Pax({ path, linkpath, mtime }).encode());
    blocks.push(header, bytes.subarray(0, size), Buffer.alloc(-size & (BLOCK - 1)));
  }
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]), { level: LEVEL, mtime: 0 });
}

export async function writeZip(files: ReleaseFile[]): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const entries: Zippable = Object.fromEntries(
    files.map(({ path, mode, bytes }) => {
      const type = mode === 'link' ? 0o120000 : 0o100000;
      return [path, [bytes, { os: UNIX, attrs: ((type | PERMISSIONS[mode]) << 16) >>> 0 }]];
    }),
  );
  // A zip's times are local, so this one must be too.
  return zipSync(entries, { level: LEVEL, mtime: new Date(1985, 9, 26, 12) });
}
