import * as z from 'zod';
import { TagshelfError } from '../../registry/errors.js';
import { FORMAT_VERSION, indexSchema, type Package } from '../../registry/schema.js';

/** What a client takes from an index. */
export interface Listing {
  packages: Package[];
  /** What is wrong with each entry that could not be read, by its package's name. */
  damaged: Map<string, string>;
}

const packageSchema = indexSchema.shape.packages.element;
const fields = packageSchema.shape;
const release = fields.versions.element;
const dependency = release.shape.dependencies.element;

/** A field that only describes is no reason to go without a package. Pins and needs are. */
const usableSchema = packageSchema.extend({
  source: fields.source.catch(''),
  description: fields.description.catch(null),
  license: fields.license.catch(null),
  keywords: fields.keywords.catch([]),
  authors: fields.authors.catch([]),
  homepage: fields.homepage.catch(null),
  readme: fields.readme.catch(null),
  formerNames: fields.formerNames.catch([]),
  versions: z.array(
    release.extend({
      date: release.shape.date.catch(null),
      modules: release.shape.modules.catch([]),
      dependencies: z.array(dependency.extend({ declared: z.string().catch('') })),
    }),
  ),
});

const namesSchema = usableSchema.pick({ name: true, formerNames: true });
const outlineSchema = z.object({ formatVersion: z.number(), packages: z.unknown().optional() });

function entriesIn(text: string, origin: string): unknown[] {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new TagshelfError(`${origin} is damaged, or is no index: it is not whole JSON`);
  }
  const { formatVersion = 0, packages } = outlineSchema.safeParse(json).data ?? {};
  if (formatVersion > FORMAT_VERSION) {
    throw new TagshelfError(
      `${origin} has format ${formatVersion}, newer than this Tagshelf's ${FORMAT_VERSION}. Upgrade Tagshelf`,
    );
  }
  if (formatVersion === FORMAT_VERSION && Array.isArray(packages)) return packages;
  throw new TagshelfError(`${origin} is no index: it needs "formatVersion": 1 and "packages"`);
}

/** The package, or what is wrong with its entry. */
function readEntry(entry: unknown): Package | string {
  const { data, error } = usableSchema.safeParse(entry);
  if (!data) return `${error.issues[0]?.path.join('.') ?? ''}: ${error.issues[0]?.message ?? ''}`;
  const versions = new Set(data.versions.map(({ version }) => version));
  return versions.size < data.versions.length ? 'it lists a version twice' : data;
}

/** It offers nothing, but holds the names: a later source must not get them by this accident. */
const placeholder = (names: z.infer<typeof namesSchema>): Package =>
  usableSchema.parse({ ...names, status: 'missing', repository: null, latest: null, versions: [] });

/** Reads an index so that a damaged entry spoils only its own package. Errors name `origin`. */
export function parseListing(text: string, origin: string): Listing {
  const packages = new Map<string, Package>();
  const damaged = new Map<string, string>();
  const entries = entriesIn(text, origin);
  for (const [at, entry] of entries.entries()) {
    const names = namesSchema.safeParse(entry).data;
    if (!names) {
      damaged.set(`package ${at + 1}`, 'it has no valid name');
      continue;
    }
    const read = packages.has(names.name) ? 'it is listed twice' : readEntry(entry);
    if (typeof read === 'string') damaged.set(names.name, read);
    packages.set(names.name, typeof read === 'string' ? placeholder(names) : read);
  }
  const [first] = damaged;
  if (first && [...packages.keys()].every((name) => damaged.has(name))) {
    throw new TagshelfError(`${origin} is damaged (${first.join(': ')})`);
  }
  return { packages: [...packages.values()], damaged };
}
