import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { packageReader } from '../../ecosystems/index.js';
import { readIfPresent } from '../../registry/files.js';
import { isSafeName } from '../../registry/names.js';
import type { Contents } from '../../registry/schema.js';
import { decodeText, listFirst } from '../../registry/text.js';
import { repositoryName } from '../../registry/urls.js';
import { folderSnapshot } from '../../transport/index.js';

/** The names under `dependencies` in tagshelf.json. Its mistakes are for the client to report. */
async function requestedIn(folder: string): Promise<string[]> {
  const bytes = await readIfPresent(join(folder, 'tagshelf.json'));
  const settings = parse(bytes ? decodeText(bytes) : '') as { dependencies?: unknown } | undefined;
  const requested = settings?.dependencies;
  return requested instanceof Object && !Array.isArray(requested) ? Object.keys(requested) : [];
}

/** Null if it is not installed, as in CI. */
async function readInstalled(folder: string, name: string): Promise<Contents | null> {
  const path = join(folder, 'packages', name);
  if (!isSafeName(name) || !existsSync(`${path}/`)) return null;
  const identity = { packageName: name, repositoryName: name, repositoryUrl: null, version: null };
  return (await packageReader([])(folderSnapshot(path), identity)).contents;
}

const wordsOf = (name: string) => `-${name.toLowerCase().replace(/[^\p{L}\d]+/gu, '-')}`;

function isNeededBy(own: Contents, name: string, installed: Contents | null): boolean {
  const aliases = [installed?.declaredName ?? [], installed?.modules ?? []].flat();
  // With no manifest, a registry infers dependencies from imports.
  if (own.imports?.some((module) => !installed || aliases.includes(module))) return true;
  // A registry's prefix, an owner or a scope may stand before the name.
  return own.dependencies.some(
    (one) =>
      aliases.includes(one.name) ||
      [one.name, repositoryName(one.url ?? '')].some((text) =>
        wordsOf(text).endsWith(wordsOf(name)),
      ),
  );
}

/** `tagshelf install` writes to tagshelf.json, which no registry reads. It may be a tool, so this is a note. */
export async function notesOnUndeclared(folder: string, own: Contents): Promise<string[]> {
  if (own.dependenciesUnknown) return [];
  const undeclared: string[] = [];
  for (const name of await requestedIn(folder))
    if (!isNeededBy(own, name, await readInstalled(folder, name))) undeclared.push(name);
  if (undeclared.length === 0) return [];
  const [are, as] = undeclared.length > 1 ? ['are', 'dependencies'] : ['is', 'a dependency'];
  return [
    `${listFirst(undeclared, 12)} ${are} only in tagshelf.json, and will not be published as ${as}. List what your users need among the dependencies in ${own.manifest ?? 'a package.yml'}.`,
  ];
}
