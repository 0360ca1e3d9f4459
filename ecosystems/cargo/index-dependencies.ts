import { posix } from 'node:path';
import type { PackInput } from '../native-registry.js';
import { readText } from '../shared/registries/files.js';
import { NotServed } from '../shared/registries/packer.js';
import {
  dependencyTables,
  FIX_MANIFEST,
  parseTable,
  tableOf,
  textsOf,
  waysUp,
  type CargoWorkspace,
  type TomlTable,
} from './published-manifest.js';
import type { CrateDependency } from './repository.js';

/** How an index names crates.io, whichever way Cargo then reaches it. */
const CRATES_IO = 'https://github.com/rust-lang/crates.io-index';
const COMPARISON =
  /^(?:[=^~]|[<>]=?)? *(?:[*xX]|\d+(?:\.\d+){0,2}(?:\.[*xX]){0,2}|\d+\.\d+\.\d+(?:-[\w.-]+)?(?:\+[\w.-]+)?)$/;
const ORIGIN_KEY = /^(?:git|branch|tag|rev|registry|registry-index)$/;

type Origin = Pick<CrateDependency, 'req' | 'registry'>;

async function configuredIndex(input: PackInput, alias: string) {
  for (const folder of waysUp(input)) {
    for (const name of ['config', 'config.toml']) {
      const { registries } = parseTable(await readText(input, `${folder}/.cargo/${name}`));
      const [index] = textsOf(tableOf(tableOf(registries)[alias]).index);
      // Such a URL may hold a token.
      if (index) return index.replace(/(?<=https?:\/\/)[^/]*@/, '');
    }
  }
  return undefined;
}

async function versionAt(input: PackInput, folder: string, workspace: CargoWorkspace) {
  const text = await readText(input, posix.join(folder, 'Cargo.toml'));
  if (text === undefined) return undefined;
  const { version = '0.0.0' } = tableOf(parseTable(text).package);
  return textsOf([version, tableOf(workspace.table.package).version])[0];
}

/** Where a dependency comes from, which for this registry is no `registry`. Or why from nowhere. */
async function originOf(
  input: PackInput,
  name: string,
  details: TomlTable,
  workspace: CargoWorkspace,
): Promise<Origin | string> {
  const [req, path, git, tag, alias, index] = [
    'version',
    'path',
    'git',
    'tag',
    'registry',
    'registry-index',
  ].map((key) => textsOf(details[key])[0]);
  if (path !== undefined) {
    const version = req ?? (await versionAt(input, path, workspace));
    return version ? { req: version } : `it takes ${name} from ${path}, which the repository lacks`;
  }
  if (git !== undefined) {
    const isListed = input.release.dependencies.some((one) => one.name === name && one.package);
    const tagged = /\d+\.\d+\.\d+(?:-[\w.-]+)?$/.exec(tag ?? '')?.[0];
    if (isListed) return { req: req ?? (tagged ? `=${tagged}` : '*') };
    if (!req)
      return `it takes ${name} from a git repository that is not listed here, with no version`;
  }
  const isPublic = alias === undefined || alias === 'crates-io';
  return {
    req: req ?? '*',
    registry: index ?? (isPublic ? CRATES_IO : await configuredIndex(input, alias)),
  };
}

/**
 * `cargo install` and `cargo vendor` read the manifest instead of the index, so both must agree.
 * There, any `path` means the crate's own registry, and Cargo refuses an alias that is not set up.
 */
function withOrigin(details: TomlTable, key: string, { req, registry }: Origin): TomlTable {
  return {
    ...Object.fromEntries(Object.entries(details).filter(([name]) => !ORIGIN_KEY.test(name))),
    version: req,
    ...(registry === undefined && { path: details.path ?? `../${key}` }),
    ...(registry !== undefined && registry !== CRATES_IO && { 'registry-index': registry }),
  };
}

/** The dependencies for the index. It also writes their origins into the manifest. */
export async function indexDependencies(
  input: PackInput,
  manifest: TomlTable,
  workspace: CargoWorkspace,
): Promise<CrateDependency[]> {
  const dependencies: CrateDependency[] = [];
  for (const { target, kind, table } of dependencyTables(manifest)) {
    for (const [key, written] of Object.entries(table)) {
      const details = tableOf(written);
      const [renamed] = textsOf(details.package);
      const found = await originOf(input, renamed ?? key, details, workspace);
      if (typeof found === 'string' && kind !== 'dev') {
        const fix = 'Depend on a version that a registry has, and tag a new version.';
        throw new NotServed(found, fix);
      }
      // Users never resolve a development dependency, but a feature may name it.
      const origin = typeof found === 'string' ? { req: '*' } : found;
      if (!origin.req.split(',').every((part) => COMPARISON.test(part.trim())))
        throw new NotServed(`the requirement "${origin.req}" on ${key} is not valid`, FIX_MANIFEST);
      table[key] = withOrigin(details, key, origin);
      dependencies.push({
        name: key,
        ...origin,
        features: textsOf(details.features),
        optional: details.optional === true,
        default_features: details['default-features'] !== false,
        target,
        kind,
        package: renamed,
      });
    }
  }
  return dependencies;
}
