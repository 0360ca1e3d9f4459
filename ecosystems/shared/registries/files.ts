import { posix } from 'node:path';
import ignore from 'ignore';
import type { ReleaseFile } from '../../../registry/snapshot.js';
import { decodeText } from '../../../registry/text.js';
import type { PackInput } from '../../native-registry.js';
import { NotServed } from './packer.js';

/** A few links to one large folder could otherwise fill the memory. */
const MAX_LINKED_BYTES = 64 * 2 ** 20;
const MAX_LINKED_FILES = 10_000;

export const textFile = (path: string, text: string): ReleaseFile => ({
  path,
  mode: 'file',
  bytes: Buffer.from(text),
});

export const inFolder = (folder: string, files: ReleaseFile[]) =>
  files.map((file) => ({ ...file, path: `${folder}/${file.path}` }));

/** The files with these in place of, or beside, their own. */
export const withFiles = (files: ReleaseFile[], ...others: ReleaseFile[]) => [
  ...new Map([...files, ...others].map((file) => [file.path, file])).values(),
];

/** `a` and `a/b` for `a/b/c`. */
export const foldersOf = (path: string) =>
  [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));

export const isOutside = (path: string) => /^(?:\/|\.\.(?:\/|$))/.test(posix.normalize(path));

/** A file of the commit, by its path from the release's folder. Links are followed. */
export async function readBytes({ snapshot, release }: PackInput, path: string) {
  const fromRoot = posix.join(release.directory ?? '', path);
  if (isOutside(path.startsWith('/') ? path : fromRoot)) return undefined;
  const file = await snapshot.file(fromRoot);
  return file.kind === 'found' ? file.value.bytes() : undefined;
}

export async function readText(input: PackInput, path: string) {
  const bytes = await readBytes(input, path);
  return bytes && decodeText(bytes);
}

/** The manifest, whose name the crawl takes in any letter case and the tools in one. */
export async function readManifestText(input: PackInput, name: string): Promise<string> {
  const text = await readText(input, name);
  if (text !== undefined) return text;
  throw new NotServed(
    `it has no file named exactly ${name}`,
    `Rename the manifest to ${name}, and tag a new version.`,
  );
}

/**
 * Whether patterns in the syntax of `.gitignore` select a path. The last that matches decides, so
 * that `!` takes a file out of a selected folder, as it does not in git.
 */
export function matcherOf(patterns: string[]): (path: string) => boolean {
  const rules = patterns.map((pattern) => ({
    selects: !pattern.startsWith('!'),
    rule: ignore({ ignorecase: false, allowRelativePaths: true }).add(pattern.replace(/^!/, '')),
  }));
  return (path) => rules.findLast(({ rule }) => rule.ignores(path))?.selects ?? false;
}

/**
 * The release's files with a copy in place of each link, since a member's `LICENSE -> ../LICENSE`
 * leads nowhere once it is installed alone. A link to nothing, or to a folder above it, is dropped.
 */
export async function withLinksFollowed(input: PackInput): Promise<ReleaseFile[]> {
  const { files, snapshot, release } = input;
  const fromRoot = (path: string) => posix.join(release.directory ?? '', path);
  const modes = new Map(files.map(({ path, mode }) => [fromRoot(path), mode]));
  const room = { bytes: MAX_LINKED_BYTES, files: MAX_LINKED_FILES };

  async function copiesOf(path: string, mayBeFolder: boolean): Promise<ReleaseFile[]> {
    const file = await snapshot.file(fromRoot(path));
    room.bytes -= file.kind === 'found' ? file.value.size : 0;
    if (room.bytes < 0 || --room.files < 0) {
      const fix = 'Remove the links that it does not need, and tag a new version.';
      throw new NotServed('its symbolic links lead to too much to copy', fix);
    }
    if (file.kind === 'found')
      return [
        { path, mode: modes.get(file.value.path) ?? 'file', bytes: await file.value.bytes() },
      ];
    const listing = mayBeFolder ? await snapshot.list(fromRoot(path)) : undefined;
    const inner = (listing?.kind === 'found' ? listing.value : []).map(({ name, kind }) =>
      copiesOf(`${path}/${name}`, kind === 'folder'),
    );
    return (await Promise.all(inner)).flat();
  }

  const followed = files.map(async (file) => {
    if (file.mode !== 'link') return [file];
    const target = posix.join('/', fromRoot(file.path), '..', decodeText(file.bytes), '/');
    return copiesOf(file.path, !`/${fromRoot(file.path)}`.startsWith(target));
  });
  return (await Promise.all(followed)).flat();
}
