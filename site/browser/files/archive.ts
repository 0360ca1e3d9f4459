// Reads the mirror's archives: https://pubs.opengroup.org/onlinepubs/9699919799/utilities/pax.html

export interface ArchivedFile {
  bytes: Uint8Array;
  /** Where it points, if it is a symbolic link. */
  target?: string;
}

/** By path from the package's folder. */
export type ArchivedFiles = Map<string, ArchivedFile>;

const BLOCK = 512;
const utf8 = new TextDecoder();

/** Each record is "LENGTH key=value\n", and LENGTH counts bytes. */
function paxRecords(bytes: Uint8Array): Map<string, string> {
  const records = new Map<string, string>();
  for (
    let at = 0, length;
    (length = parseInt(utf8.decode(bytes.subarray(at, at + 12)))) > 0;
    at += length
  ) {
    const [, key = '', value = ''] =
      /^\d+ ([^=]*)=(.*)\n$/s.exec(utf8.decode(bytes.subarray(at, at + length))) ?? [];
    records.set(key, value);
  }
  return records;
}

export function readTar(tar: Uint8Array): ArchivedFiles {
  const files: ArchivedFiles = new Map();
  let pax = new Map<string, string>();
  for (let at = 0; tar[at];) {
    const field = (start: number, length: number) =>
      utf8.decode(tar.subarray(at + start, at + start + length)).split('\0', 1)[0] ?? '';
    const [size, type, prefix] = [parseInt(field(124, 12), 8), field(156, 1), field(345, 155)];
    const bytes = tar.subarray(at + BLOCK, at + BLOCK + size);
    if (bytes.length !== size) throw new Error('the archive is damaged');
    const path = (pax.get('path') ?? (prefix && `${prefix}/`) + field(0, 100)).replace(
      /^[^/]*\//,
      '',
    );
    if (type === '0') files.set(path, { bytes });
    if (type === '2') files.set(path, { bytes, target: pax.get('linkpath') ?? field(157, 100) });
    pax = type === 'x' ? paxRecords(bytes) : new Map<string, string>();
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}

export async function fetchOk(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response;
}

export async function loadArchive(url: string): Promise<ArchivedFiles> {
  const blob = await (await fetchOk(url)).blob();
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  // Some hosts serve a .gz so that the browser has already unpacked it.
  const isPacked = first === 0x1f && second === 0x8b;
  const tar = isPacked
    ? new Response(blob.stream().pipeThrough(new DecompressionStream('gzip')))
    : blob;
  return readTar(new Uint8Array(await tar.arrayBuffer()));
}

const MAX_TEXT_BYTES = 500_000;

export function byteSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1000).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A file's text, or what to say in its place. */
export function contentOf({ bytes, target }: ArchivedFile): { text: string } | { notice: string } {
  if (target !== undefined) return { notice: `A symbolic link to ${target}` };
  const wide = { 255254: 'utf-16le', 254255: 'utf-16be' }[bytes.subarray(0, 2).join('')];
  // Git's own test.
  if (!wide && bytes.subarray(0, 8000).includes(0))
    return { notice: `A binary file of ${byteSize(bytes.length)}` };
  if (bytes.length > MAX_TEXT_BYTES)
    return { notice: `A file of ${byteSize(bytes.length)}, too large to show` };
  return { text: new TextDecoder(wide).decode(bytes) };
}

export function isSameFile(a: ArchivedFile | undefined, b: ArchivedFile | undefined): boolean {
  if (!a || !b || a.target !== b.target || a.bytes.length !== b.bytes.length) return false;
  return a.bytes.every((byte, at) => byte === b.bytes[at]);
}
