import * as z from 'zod';
import { TagshelfError } from '../../registry/errors.js';
import { parseEntry, parseOutline } from '../../registry/index-file.js';
import { indexSchema, type Package } from '../../registry/schema.js';

/** The usable entries of an index. */
export interface PartialIndex {
  packages: Package[];
  /** What is wrong with each entry that could not be read, by its package's name. */
  damaged: Map<string, string>;
}

const packageSchema = indexSchema.shape.packages.element;
const fields = packageSchema.shape;
const release = fields.versions.element;
const dependency = release.shape.dependencies.element;

/** Only damage to a package's pins or dependencies makes it unusable. */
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
      mirror: release.shape.mirror.catch(undefined),
      unmirrored: release.shape.unmirrored.catch(undefined),
      modules: release.shape.modules.catch([]),
      dependencies: z.array(dependency.extend({ declared: z.string().catch('') })),
    }),
  ),
});

const namesSchema = usableSchema.pick({ name: true, formerNames: true });

/** Stands in for a damaged entry, so that a later source cannot take its names. */
const placeholder = (names: z.infer<typeof namesSchema>): Package =>
  usableSchema.parse({ ...names, status: 'missing', repository: null, latest: null, versions: [] });

/** Reads an index so that a damaged entry spoils only its own package. Errors name `origin`. */
export function parsePartialIndex(text: string, origin: string): PartialIndex {
  const packages = new Map<string, Package>();
  const damaged = new Map<string, string>();
  for (const [at, entry] of parseOutline(text, origin).packages.entries()) {
    const names = namesSchema.safeParse(entry).data;
    if (!names) {
      damaged.set(`package ${at + 1}`, 'it has no valid name');
      continue;
    }
    const { pkg, damage } = packages.has(names.name)
      ? { damage: 'it is listed twice' }
      : parseEntry(entry, usableSchema);
    if (damage) damaged.set(names.name, damage);
    packages.set(names.name, pkg ?? placeholder(names));
  }
  const [first] = damaged;
  if (first && [...packages.keys()].every((name) => damaged.has(name))) {
    throw new TagshelfError(`${origin} is damaged (${first.join(': ')})`);
  }
  return { packages: [...packages.values()], damaged };
}
