import { stringify } from 'smol-toml';
import type { Release } from '../../registry/schema.js';
import type { ReleaseFile } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';
import type { PackageFiles } from '../contract.js';
import type { AssetInput, PackedRelease, PackInput } from '../native-registry.js';
import { isMapping } from '../shared/mapping.js';
import * as files from '../shared/registries/files.js';
import { NotServed } from '../shared/registries/packer.js';
import { readToml } from '../shared/toml.js';
import { giveVersion, pkgInfo, versioneerModule } from './git-version.js';
import { pyprojectToml } from './pyproject-toml.js';
import type { PythonMetadata } from './repository.js';
import { normalizeName } from './requirements.js';
import { setupCfg } from './setup-cfg.js';
import { setupPy } from './setup-py.js';
import { comparableVersion, publicVersion } from './tag-version.js';

const NAME = /^[a-z\d](?:[\w.-]*[a-z\d])?$/i;
const SPECIFIER = /^(?:[<>]=?|[~=!]=) *\d[\w.]*(?:\.\*)?$/;

const tableOf = (value: unknown) => (isMapping(value) ? value : {});

/** Without it pip would choose a release that cannot run. Poetry's `^3.9` needs translating. */
function requiresPython({ dependencies }: Release): string | undefined {
  const python = dependencies.find(({ name, platform }) => platform && name === 'python');
  const translated = python?.range?.replace(/(?<![<>])=/g, '==').replaceAll(' ', ',');
  return [python?.declared, translated].find((text) =>
    text?.split(',').every((part) => SPECIFIER.test(part.trim())),
  );
}

/** What a source archive and a wheel of one release share. */
function identify(release: Release) {
  const { declaredName } = release;
  if (declaredName === undefined || !NAME.test(declaredName)) {
    const cause = declaredName ? `"${declaredName}" is not a valid name` : 'its name is computed';
    throw new NotServed(cause, `Write a plain name in ${release.manifest}, and tag a new version.`);
  }
  const written = publicVersion(release);
  if (!written)
    throw new NotServed('its version is not one of PEP 440', 'Tag one such as 1.2.0 or 1.2.0rc1.');
  const metadata: PythonMetadata = { requiresPython: requiresPython(release) };
  const name = normalizeName(declaredName);
  return {
    declaredName,
    written,
    identity: { name, version: comparableVersion(written), metadata },
  };
}

/** The tag's version in place of another, and names in place of Poetry's paths to siblings. */
function publishedPyproject(text: string, version: string): ReleaseFile[] {
  const toml = readToml(text);
  const tool = tableOf(toml.get('tool'));
  const poetry = tableOf(tool.poetry);
  const stale = [tableOf(toml.get('project')), poetry].filter(
    (table) =>
      typeof table.version === 'string' &&
      comparableVersion(table.version) !== comparableVersion(version),
  );
  for (const table of stale) table.version = version;
  const local = Object.values(tableOf(poetry.dependencies))
    .map(tableOf)
    .filter(({ path }) => path);
  for (const details of local) {
    delete details.path;
    delete details.develop;
    details.version ??= '*';
  }
  if (!giveVersion(tool, version) && stale.length + local.length === 0) return [];
  const whole = Object.fromEntries(toml.keys.map((key) => [key, toml.get(key)]));
  return [files.textFile('pyproject.toml', stringify(whole))];
}

/** pip refuses an archive whose build gives another version than its name. */
async function checkVersion(
  texts: (path: string) => string | undefined,
  release: Release,
  version: string,
) {
  const format = [pyprojectToml, setupCfg, setupPy].find(({ file }) => file === release.manifest);
  const beside: PackageFiles = {
    list: () => Promise.resolve([]),
    read: (path, parse) => Promise.resolve(texts(path)).then((text) => (text ? parse(text) : null)),
  };
  const declared = (await format?.read(texts(format.file) ?? '', '', beside))?.version;
  if (!declared || comparableVersion(declared) === comparableVersion(version)) return;
  const fix = `Set the version in ${release.manifest} before you tag the next release.`;
  throw new NotServed(`${release.manifest} declares another version than the tag`, fix);
}

const textsIn = (all: ReleaseFile[]) => (path: string) => {
  const file = all.find((one) => one.path === path);
  return file && decodeText(file.bytes);
};

/** The whole folder goes in. Its build backend, on the user's machine, picks what is installed. */
export async function pack(input: PackInput): Promise<PackedRelease | null> {
  const { release } = input;
  const pyproject = await files.readText(input, 'pyproject.toml');
  // An application's, of which nothing can be built.
  if (/^package(?:-mode)?\s*=\s*false/m.test(pyproject ?? '')) return null;
  await files.readManifestText(input, release.manifest?.toLowerCase() ?? '');
  const { declaredName, written, identity } = identify(release);
  const own = await files.withLinksFollowed(input);
  const all = files.withFiles(
    own,
    ...(pyproject?.trim() ? publishedPyproject(pyproject, written) : []),
    ...versioneerModule(textsIn(own), release, written),
    pkgInfo(declaredName, written),
  );
  const texts = textsIn(all);
  await checkVersion(texts, release, written);
  const usesScm = ['pyproject.toml', 'setup.py', 'setup.cfg'].some((path) =>
    /setuptools[-_]scm/.test(texts(path) ?? ''),
  );
  // setuptools-scm takes every file in git for package data, and there is no git here.
  const listing = files.textFile('MANIFEST.in', `global-include *\n${texts('MANIFEST.in') ?? ''}`);
  const folder = `${identity.name.replaceAll('-', '_')}-${written}`;
  const packed = files.inFolder(folder, usesScm ? files.withFiles(all, listing) : all);
  const path = `simple/${identity.name}/${folder}.tar.gz`;
  return { ...identity, archives: [{ format: 'tar.gz', path, files: packed }] };
}

export function packWheel({ release, fileName, bytes }: AssetInput): PackedRelease {
  const { identity } = identify(release);
  const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // A zip's directory, which is at its end, has each name as plain text.
  const isWhole = content.subarray(-65_557).includes('PK\x05\x06');
  if (!isWhole || !['METADATA', 'WHEEL'].every((name) => content.includes(`.dist-info/${name}`))) {
    const fix = 'Build it with "python -m build --wheel", and attach it again.';
    throw new NotServed(`the attached ${fileName} is not a whole wheel`, fix);
  }
  return {
    ...identity,
    archives: [{ format: 'asset', path: `simple/${identity.name}/${fileName}` }],
  };
}
