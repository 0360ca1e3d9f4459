// Cargo.toml as it must be outside its workspace. See "Workspaces" in the Cargo Book.
import { posix } from 'node:path';
import type { PackInput } from '../native-registry.js';
import { isMapping } from '../shared/mapping.js';
import { foldersOf, readText } from '../shared/registries/files.js';
import { NotServed } from '../shared/registries/packer.js';
import { readToml } from '../shared/toml.js';

export type TomlTable = Record<string, unknown>;

export const FIX_MANIFEST = 'Fix what "cargo package" reports, and tag a new version.';
const DEPENDENCY_TABLE = /^(?:(dev|build)[-_])?dependencies$/;

export const tableOf = (value: unknown): TomlTable => (isMapping(value) ? value : {});
export const textsOf = (value: unknown) => [value].flat().filter((one) => typeof one === 'string');
const inherits = (value: unknown) => tableOf(value).workspace === true;

export function parseTable(text: string | undefined): TomlTable {
  const toml = text?.trim() ? readToml(text) : undefined;
  return Object.fromEntries(toml?.keys.map((key) => [key, toml.get(key)]) ?? []);
}

/** The way from the release's folder to itself and to each folder above it. */
export function waysUp({ release }: PackInput): string[] {
  const depth = release.directory ? foldersOf(release.directory).length + 1 : 0;
  return Array.from({ length: depth + 1 }, (_, up) => posix.join('.', '../'.repeat(up)));
}

/** The `[workspace]` that a manifest belongs to, and its folder from the release's. */
export async function findWorkspace(input: PackInput, manifest: TomlTable) {
  const named = textsOf(tableOf(manifest.package).workspace);
  for (const folder of named.length > 0 ? named : waysUp(input)) {
    const { workspace } = parseTable(await readText(input, `${folder}/Cargo.toml`));
    if (workspace) return { folder, table: tableOf(workspace) };
  }
  return { folder: '.', table: {} };
}

export type CargoWorkspace = Awaited<ReturnType<typeof findWorkspace>>;

/** Each table of dependencies, those for one target included. */
export function dependencyTables(manifest: TomlTable) {
  const scopes = [[null, manifest] as const, ...Object.entries(tableOf(manifest.target))];
  return scopes.flatMap(([target, scope]) =>
    Object.entries(tableOf(scope)).flatMap(([key, table]) => {
      const match = DEPENDENCY_TABLE.exec(key);
      return match ? [{ target, kind: match[1] ?? 'normal', table: tableOf(table) }] : [];
    }),
  );
}

function inherited(what: string, value: unknown): unknown {
  if (value !== undefined) return value;
  throw new NotServed(`it inherits ${what}, which its workspace does not have`, FIX_MANIFEST);
}

function detailsOf(key: string, written: unknown, workspace: CargoWorkspace): TomlTable {
  if (typeof written === 'string') return { version: written };
  const { workspace: isInherited, default_features: older, ...own } = tableOf(written);
  if (older !== undefined) own['default-features'] ??= older;
  if (isInherited !== true) return own;
  const shared = inherited(key, tableOf(workspace.table.dependencies)[key]);
  const base = detailsOf(key, shared, { folder: '.', table: {} });
  return {
    ...base,
    ...own,
    ...(typeof base.path === 'string' && { path: posix.join(workspace.folder, base.path) }),
    features: [...textsOf(base.features), ...textsOf(own.features)],
    // A member can turn the default features on, and never off.
    'default-features': base['default-features'] !== false || own['default-features'] === true,
  };
}

/** Fills in what a manifest inherits, and gives each dependency the form of a table. */
export function leaveWorkspace(manifest: TomlTable, workspace: CargoWorkspace): void {
  const own = tableOf(manifest.package);
  for (const key of Object.keys(own).filter((one) => inherits(own[one]))) {
    const value = inherited(`package.${key}`, tableOf(workspace.table.package)[key]);
    const isPath = typeof value === 'string' && (key === 'readme' || key === 'license-file');
    own[key] = isPath ? posix.join(workspace.folder, value) : value;
  }
  for (const { table } of dependencyTables(manifest))
    for (const key of Object.keys(table)) table[key] = detailsOf(key, table[key], workspace);
  if (inherits(manifest.lints)) manifest.lints = tableOf(workspace.table.lints);
  if (inherits(manifest.badges)) delete manifest.badges;
  delete own.workspace;
  delete manifest.workspace;
  delete manifest.patch;
  delete manifest.replace;
}
