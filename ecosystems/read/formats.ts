import type { Contents, Package } from '../../registry/schema.js';
import { parseVersion } from '../../registry/versions.js';
import type { Ecosystem, ManifestFormat } from '../contract.js';
import { ecosystems } from '../list.js';
import type { ModuleSystem } from '../shared/modules/search.js';
import { packageYaml, packageYml } from './package-yml.js';

/** Tagshelf's own, which belongs to no ecosystem, comes first. */
export const formats: readonly ManifestFormat[] = [
  packageYml,
  packageYaml,
  ...ecosystems.flatMap(({ manifests }) => manifests),
];

/** In the order in which they win. */
export const rankedFormats = formats
  .filter(({ ranksAfter }) => ranksAfter === undefined)
  .flatMap((format) => [format, ...formats.filter(({ ranksAfter }) => ranksAfter === format.file)]);

const byFile = new Map(formats.map((format) => [format.file.toLowerCase(), format]));
const owners = new Map<ManifestFormat | undefined, Ecosystem>(
  ecosystems.flatMap((ecosystem) => ecosystem.manifests.map((format) => [format, ecosystem])),
);
const defaultEcosystem = ecosystems.find(({ isDefault }) => isDefault);

export function formatOf(fileName: string): ManifestFormat | undefined {
  const name = fileName.toLowerCase();
  const dot = name.lastIndexOf('.');
  const hasEnding = dot > 0 && !name.startsWith('.');
  return byFile.get(name) ?? (hasEnding ? byFile.get(`*${name.slice(dot)}`) : undefined);
}

/** The ecosystem whose rules apply to a release with this manifest, or with none. */
export function ecosystemOf(manifest: string | null | undefined): Ecosystem | undefined {
  return owners.get(formatOf(manifest ?? '')) ?? defaultEcosystem;
}

/** The `ecosystem` in the index. Files that show no sign of any are `generic`. */
export function ecosystemIdOf({
  manifest,
  modules,
}: Pick<Contents, 'manifest' | 'modules'>): string {
  const owner = owners.get(formatOf(manifest ?? ''));
  return (owner ?? (modules.length > 0 ? defaultEcosystem : undefined))?.id ?? 'generic';
}

/** A version as the index writes it for a release with this manifest; null if it is none. */
export function spellVersion(manifest: string | null | undefined, written: string): string | null {
  const version = ecosystemOf(manifest)?.versions?.spell(written) ?? written;
  return parseVersion(version) ? version : null;
}

export async function moduleSystemOf(
  manifest: string | null | undefined,
): Promise<ModuleSystem | undefined> {
  return formatOf(manifest ?? '')?.modules?.() ?? ecosystemOf(manifest)?.modules?.();
}

/** What a package that has just been read is marked with. */
export const READER_VERSION = Math.max(...ecosystems.map(({ readerVersion }) => readerVersion));

/** Whether today's readers may make something else of a package's files. */
export function hasOutdatedReading({ readerVersion = 0, unreleased, versions }: Package): boolean {
  if (readerVersion >= READER_VERSION) return false;
  const all = unreleased ? [unreleased, ...versions] : versions;
  // Any ecosystem may now recognise files that none did.
  const needed = all.map(
    ({ manifest }) => owners.get(formatOf(manifest ?? ''))?.readerVersion ?? READER_VERSION,
  );
  return all.length === 0 || needed.some((version) => version > readerVersion);
}
