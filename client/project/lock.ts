import * as z from 'zod';
import { TagshelfError, TextError } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import { isSafeName } from '../../registry/names.js';
import { objectId } from '../../registry/schema.js';
import { parseVersion } from '../../registry/versions.js';
import {
  lineEndOf,
  MergeConflictError,
  NewerFormatError,
  parseJsonFile,
  sortedObject,
} from './json-file.js';

const FORMAT_VERSION = 1;

const name = z.string().refine(isSafeName, 'not a package name');
const version = z.string().refine((text) => parseVersion(text) !== null, 'not a version');

const dependencySchema = z.object({
  name: z.string(),
  range: z.string().nullable(),
  /** The package that meets it; null if it is outside the sources. */
  package: name.nullable(),
  /** The project itself is the package that it names. */
  project: z.literal(true).optional(),
  url: z.string().optional(),
  ref: z.string().optional(),
});

const dependencies = z.array(dependencySchema);

const pinnedSchema = z.object({
  version: version.nullable(),
  /** The release's tag, if that is more than its version with or without a `v`. */
  tag: z.string().optional(),
  /** Set if it is no release, but a branch or another git ref. */
  ref: z.string().optional(),
  /** The source that lists it; null for a URL that the project names or trusts. */
  source: z.string().nullable(),
  /** Its git repository or, with no commit, its archive. */
  url: z.string(),
  /** The host's id for the repository, where the source is crawled and so has no lasting history. */
  repositoryId: z.string().optional(),
  commit: objectId.nullable(),
  tree: objectId,
  /** Its folder within that tree, in a repository of several packages. */
  directory: z.string().optional(),
  dependencies,
});

const linkedSchema = z.object({
  version: version.nullable(),
  link: z.string(),
  /** With no manifest: the imports that its dependencies were inferred from. */
  imports: z.array(z.string()).optional(),
  dependencies,
});

const lockSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  sources: z.array(z.string()),
  trust: z.array(z.string()),
  /** The dependencies of `tagshelf.json`. */
  requested: z.record(name, z.string()),
  /** Those of the project's own manifest. */
  manifest: dependencies,
  packages: z.record(name, z.union([pinnedSchema, linkedSchema])),
});

export type LockDependency = z.infer<typeof dependencySchema>;
export type PinnedEntry = z.infer<typeof pinnedSchema>;
export type LinkedEntry = z.infer<typeof linkedSchema>;
export type LockEntry = PinnedEntry | LinkedEntry;

/** `tagshelf.lock`: what was asked for, and what was chosen. */
export interface Lockfile {
  sources: string[];
  trust: string[];
  requested: Map<string, string>;
  manifest: LockDependency[];
  packages: Map<string, LockEntry>;
  /** Set if it was read from a file. */
  lineEnd?: string;
}

export const isLinked = (entry: LockEntry): entry is LinkedEntry => 'link' in entry;

/** The source that lists it; null for a URL or a folder that the project names or trusts. */
export const sourceOf = (entry: LockEntry) => (isLinked(entry) ? null : entry.source);

export const isUnmet = (one: LockDependency) => one.package === null && !one.project;

/** `1.2`, `main (3f2a9c1)` or `../tide (linked)`. */
export function labelOf(entry: LockEntry): string {
  if (isLinked(entry)) return `${entry.link} (linked)`;
  if (entry.ref === undefined && entry.version !== null) return entry.version;
  return `${entry.ref ?? 'HEAD'} (${(entry.commit ?? entry.tree).slice(0, 7)})`;
}

/** The tags or the branch that it may go by. The lock does not say whether a tag has a `v`. */
export function refsOf({ ref, tag, version }: PinnedEntry): string[] {
  const named = ref ?? tag;
  if (named !== undefined) return [named];
  return version === null ? [] : [`v${version}`, version];
}

/** Equal for the same files, whichever mirror they came from. */
export function identityOf(entry: LockEntry): string {
  if (isLinked(entry)) return entry.link;
  const directory = entry.directory ? `:${entry.directory}` : '';
  return `${labelOf(entry)} ${entry.commit ?? ''} ${entry.tree}${directory}`;
}

export async function readLock(path: string): Promise<Lockfile | null> {
  const bytes = await readIfPresent(path);
  if (!bytes) return null;
  try {
    const parsed = lockSchema.safeParse(parseJsonFile(bytes, FORMAT_VERSION));
    if (!parsed.success) {
      const place = parsed.error.issues[0]?.path.join('.');
      throw new TextError(place ? `"${place}" is damaged` : 'it is damaged');
    }
    const { sources, trust, requested, manifest, packages } = parsed.data;
    const mapOf = <T>(object: Record<string, T>) => new Map(Object.entries(object));
    const maps = { requested: mapOf(requested), packages: mapOf(packages) };
    return { sources, trust, manifest, ...maps, lineEnd: lineEndOf(bytes) };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const fix =
      error instanceof MergeConflictError
        ? '. Take the whole file from either side of the merge, then run "tagshelf install".'
        : '. Restore it from version control, or delete it to choose versions anew.';
    throw new TagshelfError(`${error.inFile(path)}${error instanceof NewerFormatError ? '' : fix}`);
  }
}

/** Going through the schema fixes the order of keys, and refuses what could not be read back. */
export function formatLock(lock: Lockfile): string {
  const json = lockSchema.parse({
    ...lock,
    formatVersion: FORMAT_VERSION,
    requested: sortedObject(lock.requested),
    packages: sortedObject(lock.packages),
  });
  return `${JSON.stringify(json, null, 2)}\n`;
}
