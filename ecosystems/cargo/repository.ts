// https://doc.rust-lang.org/cargo/reference/registry-index.html
import type { NativeRegistry, ServedRelease, ToolCommands } from '../native-registry.js';
import { cargoRange } from '../shared/ranges/semver.js';
import { registryName, shellWord, withSiblings } from '../shared/registries/served.js';

export interface CrateDependency {
  /** Its alias, if it has a `package`. */
  name: string;
  package?: string;
  req: string;
  /** Absent for this registry. */
  registry?: string;
  features: string[];
  optional: boolean;
  default_features: boolean;
  target: string | null;
  kind: string;
}

export interface CrateMetadata {
  hasLibrary: boolean;
  /** In its own letter case. */
  name: string;
  deps: CrateDependency[];
  features: Record<string, string[]>;
  links?: string;
  rust_version?: string;
}

const indexUrl = (url: string) => `sparse+${url}cargo/`;

function indexPath(name: string): string {
  if (name.length > 3) return `${name.slice(0, 2)}/${name.slice(2, 4)}/${name}`;
  return name.length === 3 ? `3/${name.charAt(0)}/${name}` : `${name.length}/${name}`;
}

function indexLine({ metadata, version, release, archives }: ServedRelease): string {
  const { name, deps, features, links, rust_version } = metadata as CrateMetadata;
  const [cksum, yanked] = [archives[0]?.sha256, release.withdrawn ?? false];
  return `${JSON.stringify({ name, vers: version, deps, cksum, features, yanked, links, rust_version })}\n`;
}

export function cargoRepository({ url, packages }: NativeRegistry): [string, string][] {
  return [
    [
      'cargo/config.json',
      JSON.stringify({ dl: `${url}cargo/crates/{crate}/{crate}-{version}.crate` }),
    ],
    ...[...packages].map(([name, releases]): [string, string] => [
      `cargo/${indexPath(name)}`,
      releases.map(indexLine).reverse().join(''),
    ]),
  ];
}

const siblingsOf = ({ metadata }: ServedRelease) =>
  (metadata as CrateMetadata).deps
    .filter(({ registry, kind, optional }) => !registry && kind !== 'dev' && !optional)
    .map((one) => ({ name: (one.package ?? one.name).toLowerCase(), range: cargoRange(one.req) }));

export function cargoCommands(
  served: ServedRelease,
  registry: NativeRegistry,
): ToolCommands | null {
  const { name, hasLibrary } = served.metadata as CrateMetadata;
  if (!withSiblings(served, registry, siblingsOf)) return null;
  const alias = registryName(registry.url);
  const spec = shellWord(served.release.prerelease ? `${name}@${served.version}` : name);
  const index = indexUrl(registry.url);
  if (!hasLibrary)
    return { tool: 'Cargo', install: `cargo install ${spec} --index ${shellWord(index)}` };
  // A table that is there twice would break the file.
  const [table, line] = [`[registries.${alias}]`, `index = ${JSON.stringify(index)}`].map(
    shellWord,
  );
  return {
    tool: 'Cargo',
    setUp: [
      `mkdir -p .cargo && grep -qsF ${table} .cargo/config.toml ||`,
      String.raw`  printf '\n%s\n%s\n' ${table} ${line} >> .cargo/config.toml`,
    ].join('\n'),
    install: `cargo add ${spec} --registry ${alias}`,
  };
}
