import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Writes `{ path: content }` under a folder. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A new folder that is removed when the test ends. */
export function tempFolder(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tagshelf-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
