import { posix } from 'node:path';
import { limits } from '../../registry/limits.js';
import {
  absent,
  found,
  invalid,
  type Absent,
  type Found,
  type Invalid,
} from '../../registry/outcome.js';
import { fault } from '../../registry/problems.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';

/** Best first: what the catalogue renders, then what it shows as text. */
const ENDINGS = [
  '.md',
  '.markdown',
  '.mdown',
  '.mkdn',
  '.org',
  '.adoc',
  '.asciidoc',
  '.asc',
  '.rst',
  '.txt',
  '',
];

/** GitHub looks in these too. */
const OTHER_FOLDERS = ['.github', 'docs'];

function preference(name: string): number {
  const position = ENDINGS.indexOf(name.slice('readme'.length).toLowerCase());
  return position === -1 ? ENDINGS.length : position;
}

async function readmeIn(snapshot: Snapshot, folder: string) {
  const listed = await snapshot.list(folder);
  const names = (listed.kind === 'found' ? listed.value : [])
    .map(({ name }) => name)
    .filter((name) => /^readme(\.|$)/i.test(name) && !/\.(pdf|png|jpe?g|gif|docx?)$/i.test(name))
    .sort((a, b) => preference(a) - preference(b) || compareText(a, b));
  for (const name of names) {
    const file = await snapshot.file(folder ? `${folder}/${name}` : name);
    if (file.kind === 'found') return file.value;
  }
  return null;
}

async function findReadme(snapshot: Snapshot, directory: string) {
  const others = OTHER_FOLDERS.map((folder) => posix.join(directory, folder));
  return (
    (await readmeIn(snapshot, directory)) ??
    (await Promise.all(others.map((folder) => readmeIn(snapshot, folder)))).find(Boolean)
  );
}

/** The README of a folder. With `orRoot`, the repository's stands in for it. */
export async function readReadme(
  snapshot: Snapshot,
  directory = '',
  orRoot = false,
): Promise<Found<{ path: string; text: string }> | Absent | Invalid> {
  const file =
    (await findReadme(snapshot, directory)) ??
    (directory && orRoot ? await findReadme(snapshot, '') : null);
  if (!file) return absent;
  const { path } = file;
  const refuse = (cause: string, fix: string) =>
    invalid(fault('bad-readme', `${path} ${cause}.`, fix, { file: path }));
  if (file.size > limits.readmeBytes) {
    return refuse(
      'is larger than 2 MB, so it is not shown',
      'Move the bulk to other files and link to them.',
    );
  }
  const text = decodeText(await file.bytes());
  if (text.includes('\0'))
    return refuse('is not text, so it is not shown', 'Save it as UTF-8 text.');
  return text.trim() === '' ? absent : found({ path, text });
}
