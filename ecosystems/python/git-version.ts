// Build tools that ask git for the version, of which a source archive has none.
import { posix } from 'node:path';
import type { Release } from '../../registry/schema.js';
import type { ReleaseFile } from '../../registry/snapshot.js';
import { isMapping } from '../shared/mapping.js';
import { textFile } from '../shared/registries/files.js';

/** Most of them find it here. From 2.2 on, uv would take this for all, and skip the dependencies. */
export const pkgInfo = (name: string, version: string) =>
  textFile('PKG-INFO', `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`);

/** Tells PDM and Poetry's plugin, in pyproject.toml's `tool`. Returns whether it had either. */
export function giveVersion(tool: Record<string, unknown>, version: string): boolean {
  const pdm = isMapping(tool.pdm) && tool.pdm.version;
  const usesPdm = isMapping(pdm) && pdm.source === 'scm';
  if (usesPdm) pdm.fallback_version = version;
  const poetry = tool['poetry-dynamic-versioning'];
  const usesPoetry = isMapping(poetry) && poetry.enable === true;
  if (usesPoetry) poetry['from-file'] = { source: 'PKG-INFO', pattern: '^Version: (.+)$' };
  return usesPdm || usesPoetry;
}

/** Versioneer's module as its own source archives have it, with the answer written in. */
export function versioneerModule(
  texts: (path: string) => string | undefined,
  { commit, date }: Release,
  version: string,
): ReleaseFile[] {
  const settings = ['pyproject.toml', 'setup.cfg'].map(texts).join('\n');
  const written = /^[ \t]*versionfile_source *[=:] *["']?([^\s"']+)/m.exec(settings)?.[1];
  const path = written && posix.normalize(written);
  if (!path || texts(path) === undefined) return [];
  const answer = { version, 'full-revisionid': commit ?? null, date, dirty: false, error: null };
  const lines = [
    'import json',
    `version_json = '''\n${JSON.stringify(answer)}\n'''  # END VERSION_JSON`,
    'def get_versions():\n    return json.loads(version_json)\n',
  ];
  return [textFile(path, lines.join('\n\n'))];
}
