import { gzipSync } from 'node:zlib';
import { Header } from 'tar';

/** A plain tar of `[path, text]` or `[path, header fields]` entries, exactly as given. */
export function tarOf(entries) {
  const blocks = entries.flatMap(([path, content]) => {
    const isFile = typeof content === 'string';
    const body = Buffer.from(isFile ? content : '');
    const fields = { path, type: 'File', mode: 0o644, size: body.length, ...(!isFile && content) };
    const header = Buffer.alloc(512);
    new Header(fields).encode(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** A .tar.gz of `{ path: text }` inside one folder. */
export function tarball(files, { top = 'top', level } = {}) {
  const entries = Object.entries(files).map(([path, content]) => [`${top}/${path}`, content]);
  return gzipSync(tarOf(entries), { level });
}
