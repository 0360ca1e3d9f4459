import { posix } from 'node:path';
import { stringify } from 'smol-toml';
import type { ReleaseFile } from '../../registry/snapshot.js';
import type { PackedRelease, PackInput } from '../native-registry.js';
import * as files from '../shared/registries/files.js';
import { NotServed, semanticVersion } from '../shared/registries/packer.js';
import { indexDependencies } from './index-dependencies.js';
import {
  findWorkspace,
  FIX_MANIFEST,
  leaveWorkspace,
  parseTable,
  tableOf,
  textsOf,
  type TomlTable,
} from './published-manifest.js';
import type { CrateMetadata } from './repository.js';

const NAME = /^[a-z_][\w-]{0,63}$/i;
const DEFAULT_PROGRAM = /^src\/(?:main\.rs|bin\/.+\.rs)$/;

/** See "The exclude and include fields" in the Cargo Book. */
function packagedFiles(all: ReleaseFile[], own: TomlTable): ReleaseFile[] {
  const [include, exclude] = [textsOf(own.include), textsOf(own.exclude)];
  const matches = files.matcherOf(include.length > 0 ? include : exclude);
  const paths = new Set(all.map(({ path }) => path));
  const isOthers = (folder: string) => folder === 'target' || paths.has(`${folder}/Cargo.toml`);
  return all.filter(
    ({ path }) => matches(path) === include.length > 0 && !files.foldersOf(path).some(isOthers),
  );
}

/** The README and the licence always go in, from outside the folder too. */
async function namedFiles(input: PackInput, own: TomlTable): Promise<ReleaseFile[]> {
  const named: ReleaseFile[] = [];
  for (const key of ['readme', 'license-file']) {
    const [written = key === 'readme' && own.readme !== false ? 'README.md' : ''] = textsOf(
      own[key],
    );
    const bytes = written ? await files.readBytes(input, written) : undefined;
    if (!bytes) continue;
    const path = files.isOutside(written) ? posix.basename(written) : posix.normalize(written);
    own[key] = path;
    named.push({ path, mode: 'file', bytes });
  }
  return named;
}

/** Whether it has a library. One that has only programs is installed, and not added. */
function checkTargets(manifest: TomlTable, name: string, paths: string[]): boolean {
  const [library] = textsOf(tableOf(manifest.lib).path);
  const lacking = textsOf([library, tableOf(manifest.package).build]).find(
    (path) => !paths.includes(posix.normalize(path)),
  );
  if (lacking) throw new NotServed(`${lacking} is not among its packaged files`, FIX_MANIFEST);
  const hasLibrary =
    !!library ||
    paths.includes('src/lib.rs') ||
    (!!manifest.lib && paths.includes(`src/${name}.rs`));
  if (hasLibrary || manifest.bin || paths.some((path) => DEFAULT_PROGRAM.test(path)))
    return hasLibrary;
  throw new NotServed('its packaged files hold neither a library nor a program', FIX_MANIFEST);
}

export async function pack(input: PackInput): Promise<PackedRelease | null> {
  const text = await files.readManifestText(input, 'Cargo.toml');
  const manifest = parseTable(text);
  const own = tableOf(manifest.package);
  const [name] = textsOf(own.name);
  if (name === undefined) return null;
  if (!NAME.test(name))
    throw new NotServed(`"${name}" is not a valid name for a crate`, FIX_MANIFEST);
  const workspace = await findWorkspace(input, manifest);
  const version = semanticVersion(input.release);
  own.version = version;
  leaveWorkspace(manifest, workspace);
  const deps = await indexDependencies(input, manifest, workspace);
  const packaged = files.withFiles(
    packagedFiles(await files.withLinksFollowed(input), own),
    ...(await namedFiles(input, own)),
    files.textFile('Cargo.toml.orig', text),
    files.textFile('Cargo.toml', stringify(manifest)),
  );
  const features = Object.entries(tableOf(manifest.features));
  const metadata: CrateMetadata = {
    hasLibrary: checkTargets(
      manifest,
      name,
      packaged.map(({ path }) => path),
    ),
    name,
    deps,
    features: Object.fromEntries(features.map(([key, list]) => [key, textsOf(list)])),
    links: textsOf(own.links)[0],
    rust_version: textsOf(own['rust-version'])[0],
  };
  const folder = `${name}-${version}`;
  const path = `cargo/crates/${name}/${folder}.crate`;
  return {
    name: name.toLowerCase(),
    version,
    metadata,
    archives: [{ format: 'tar.gz', path, files: files.inFolder(folder, packaged) }],
  };
}
