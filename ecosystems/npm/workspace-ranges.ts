// The `workspace:` and `catalog:` protocols: see "Workspace" and "Catalogs" in pnpm's documentation.
import { parseYaml } from '../../registry/yaml.js';
import type { Workspace } from '../contract.js';
import { readJson } from '../shared/json.js';
import { isMapping } from '../shared/mapping.js';

export const isInherited = (spec: string) => /^(?:workspace|catalog):/.test(spec);

const inner = (value: unknown, key: string): unknown =>
  isMapping(value) && Object.hasOwn(value, key) ? value[key] : undefined;
const readYaml = (text: string) => parseYaml(text).value;

/** Bun keeps its catalogs in the root's package.json, at the top or under `workspaces`. */
function bunCatalogs(text: string): unknown[] {
  const json = readJson(text);
  return [json.get('workspaces'), { catalog: json.get('catalog'), catalogs: json.get('catalogs') }];
}

async function catalogSpec(name: string, catalog: string, workspace: Workspace) {
  const holders = await Promise.all([
    workspace.readUpwards('pnpm-workspace.yaml', readYaml),
    workspace.readUpwards('.yarnrc.yml', readYaml),
    workspace.readUpwards('package.json', bunCatalogs),
  ]);
  return holders
    .flat(2)
    .flatMap((holder) => [
      catalog === 'default' ? inner(holder, 'catalog') : undefined,
      inner(inner(holder, 'catalogs'), catalog),
    ])
    .map((entries) => inner(entries, name))
    .find((spec) => typeof spec === 'string');
}

/** What publishing would write in place of an inherited spec; undefined if that is not known. */
export async function publishedSpec(
  name: string,
  spec: string,
  workspace: Workspace,
): Promise<string | undefined> {
  const rest = spec.slice(spec.indexOf(':') + 1).trim();
  if (spec.startsWith('catalog:')) return catalogSpec(name, rest || 'default', workspace);
  const [, alias, range = rest] = /^(@?[a-z][^@]*)@(.*)$/i.exec(rest) ?? [];
  const prefix = alias === undefined ? '' : `npm:${alias}@`;
  if (!/^[*^~]?$/.test(range)) return range.startsWith('.') ? undefined : prefix + range;
  const version = await workspace.versionOf(alias ?? name);
  return version && prefix + range.replace('*', '') + version;
}
