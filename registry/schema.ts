import * as z from 'zod';
import { NAME_PATTERN } from './names.js';
import { parseVersion } from './versions.js';

export const FORMAT_VERSION = 1;

export const objectId = z.string().regex(/^[0-9a-f]{40}(?:[0-9a-f]{24})?$/);
const name = z.string().regex(NAME_PATTERN);
const version = z.string().refine((text) => parseVersion(text) !== null, 'not a version');
const time = z.iso.datetime({ offset: true });
const flag = (meaning: string) => z.boolean().optional().describe(meaning);

/** Relative, and with no part that climbs out or is hidden. */
export const SITE_PATH = /^[\w@!+~-][\w@!+~.-]*(?:\/[\w@!+~-][\w@!+~.-]*)+$/;

const ecosystem = z.string().optional().describe('Whose format it is in, such as npm or cargo.');

/** Keeps the fields that a later Tagshelf has added, without their showing in the types. */
const extensible = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.looseObject(shape) as unknown as z.ZodObject<Shape>;

const faultSchema = z.object({
  code: z.string().describe('The kind of problem. Later versions may add codes.'),
  message: z.string().describe('What is wrong.'),
  fix: z.string().describe('What to do about it.'),
  file: z.string().optional().describe('The file at fault, from the root of the package.'),
  line: z.int().optional().describe('The line in that file, from 1.'),
  column: z.int().optional().describe('The column in that line, from 1.'),
});

const problemSchema = z.object({
  code: faultSchema.shape.code,
  package: z.string().describe('Whose problem it is. The index may hold no such package.'),
  tag: z.string().nullish().describe('The tag that it concerns.'),
  ...faultSchema.omit({ code: true }).shape,
});

const dependencySchema = z.object({
  name: z.string().describe('The name in the manifest, without the syntax around it.'),
  range: z.string().nullable().describe('Acceptable versions; null if untranslatable.'),
  declared: z.string().describe('The constraint as written; empty with none.'),
  package: name.nullable().describe('The package in this index that provides it.'),
  url: z.string().optional().describe('Where the manifest says that it lives.'),
  ref: z.string().optional().describe('The exact git ref that the manifest asks for.'),
  dev: flag('Needed only to develop or test.'),
  optional: flag('Neither installed nor checked, unless it is asked for.'),
  platform: flag('The language or runtime itself, which no package provides.'),
  implied: flag('Not declared, but inferred from a module that the release imports.'),
});

/** What reading the files of one commit gives. */
const contentsSchema = z.object({
  directory: z.string().optional().describe('Its folder in the repository; absent at the root.'),
  ecosystem,
  manifest: z.string().nullable().describe('The file name of the manifest; null with none.'),
  dependencies: z.array(dependencySchema).describe('What it needs.'),
  dependenciesUnknown: flag('It may need more: its manifest computes them, or is not read.'),
  modules: z.array(z.string()).describe('The modules that it provides, parts joined by "/".'),
  declaredName: z.string().optional().describe('The name in the manifest.'),
  defaultModule: z.string().optional().describe('The module that the bare package name means.'),
  interface: objectId.optional().describe('Content id of its modules, exports and imports.'),
  imports: z
    .array(z.string())
    .optional()
    .describe('With no manifest: the modules that it imports from elsewhere.'),
  faults: z.array(faultSchema).optional().describe('Problems found in its files.'),
});

const storedArchiveSchema = z.object({
  path: z
    .string()
    .regex(SITE_PATH)
    .optional()
    .describe('Its place in the site, if that is not mirror/XX/SHA256.tar.gz.'),
  size: z.int().describe('In bytes.'),
  sha256: z.hash('sha256').describe('Its checksum, in hex.'),
});

const nativeSchema = z.object({
  ecosystem: z.string().optional().describe("Whose registry serves it, if not the release's."),
  name: z.string().describe("The package's name in its ecosystem's registry."),
  version: z.string().optional().describe("The version there, if it is not the release's."),
  metadata: objectId.describe('Content id of what that registry says about the release.'),
  archives: z.array(storedArchiveSchema).describe('What its tool downloads.'),
});

const mirrorSchema = extensible({
  source: storedArchiveSchema.optional().describe('A .tar.gz of all its files, as pinned.'),
  native: nativeSchema
    .nullish()
    .describe("What its ecosystem's own tool installs; null if it is not meant for that."),
  fault: faultSchema.optional().describe('What its own tool does not get, and why.'),
  assetsAt: time.nullish().describe("When its GitHub release's assets had last changed."),
  former: z.array(storedArchiveSchema).optional().describe('The source of earlier pins.'),
});

const notesSchema = z.object({
  id: objectId.describe('Content id of their text.'),
  from: z.enum(['release', 'changelog', 'tag']).describe("The host's release, a file, or the tag."),
  path: z.string().optional().describe("The changelog's path in the repository."),
});

const notesSeenSchema = z.object({
  release: time.optional().describe('When its GitHub release had last been edited.'),
  head: objectId.optional().describe("The default branch's commit, whose changelog lacked it."),
  index: objectId.optional().describe('Content id of the notes in the index that it is from.'),
});

const gap = z.union([z.int(), z.string()]).optional();

const unmirroredSchema = z.object({
  source: gap.describe('The size of the source archive that did not fit, or why there is none.'),
  native: gap.describe("The size of its own tool's archive, which did not fit."),
  assets: gap.describe('The size of the smallest asset that did not fit.'),
});

export const contentFields = Object.keys(contentsSchema.shape);

const releaseSchema = extensible({
  version: version.describe('The tag without its "v".'),
  tag: z.string().nullable().describe('The git tag; null for an archive.'),
  commit: objectId.nullable().describe('The pinned commit; null for an archive.'),
  tree: objectId.describe('The git tree id of the pinned files.'),
  date: time.nullable().describe("The annotated tag's date, else the commit's."),
  archive: z.string().nullable().describe('A .tar.gz of the files; null if the host has none.'),
  ...contentsSchema.shape,
  prerelease: flag('The version has a pre-release part.'),
  withdrawn: flag('Only a lock file should still choose it.'),
  withdrawnBy: z
    .enum(['author', 'operator'])
    .optional()
    .describe('"author" if its tag is gone, "operator" if only registry.yml withdraws it.'),
  movedTo: objectId.optional().describe("Where the tag points now, or an archive's new tree."),
  accepted: objectId.optional().describe('The movedTo that the next crawl may take.'),
  notes: notesSchema.optional().describe('What its authors say has changed.'),
  notesSeen: notesSeenSchema.optional().describe('What the last look for notes saw.'),
  mirror: mirrorSchema.optional().describe('The archives that this registry keeps of it.'),
  unmirrored: unmirroredSchema.optional().describe('What the mirror tried to keep, and left out.'),
});

const repositorySchema = z.object({
  url: z.string().describe('Can be cloned.'),
  id: z.string().nullable().describe("The host's numeric id; null for plain git."),
  formerUrls: z.array(z.string()).optional().describe('Where it was before a rename.'),
});

const aboutSchema = z.object({
  description: z.string().nullable().describe('One line on what it is.'),
  license: z.string().nullable().describe('As declared, often an SPDX expression.'),
  keywords: z.array(z.string()).describe("The manifest's, else the repository's topics."),
  authors: z.array(z.string()).describe('Names, without e-mail addresses.'),
  homepage: z.string().nullable().describe('As declared: check its scheme before linking.'),
});

const describedSchema = z.object({
  commit: objectId.nullable().describe('The commit that was read; null for an archive.'),
  tree: objectId.describe('Its tree.'),
  readmePath: z.string().nullable().describe("The README's path from that tree's root."),
  declared: z.array(aboutSchema.keyof()).describe('The fields that came from the manifest.'),
  deprecated: z.string().optional().describe("The manifest's reason not to use it."),
  firstSentence: z.string().optional().describe("The README's, if no description was declared."),
  license: z.string().optional().describe("The licence file's, if nothing else names one."),
  faults: z.array(faultSchema).optional().describe('Problems found while describing it.'),
});

const claimantSchema = z.object({
  name: name.describe('The name or former name that it claims.'),
  url: z.string().describe('Its repository, or its source if it has none.'),
  id: repositorySchema.shape.id,
  accepted: flag('The next crawl may give it the name.'),
});

const packageSchema = extensible({
  name: name.describe('Unique, and safe as a path or URL segment.'),
  status: z.enum(['active', 'archived', 'missing']).describe('The state of its repository.'),
  source: z.string().describe('The source that lists it.'),
  ecosystem,
  member: flag('One of the packages of its repository, and not the one named after it.'),
  ...aboutSchema.shape,
  repository: repositorySchema.nullable().describe('Null for a package of archives.'),
  readme: objectId.nullable().describe('Content id of its README, as UTF-8.'),
  api: objectId.optional().describe('Content id of its latest exports, with their documentation.'),
  formerNames: z.array(name).describe('Names that still lead to it.'),
  latest: version.nullable().describe('The release to offer first; null with none.'),
  deprecated: z.string().optional().describe("The operator's message, else the manifest's."),
  described: describedSchema.optional().describe('Where its README and description were read.'),
  unreleased: contentsSchema.optional().describe('With no release: its default branch.'),
  claimants: z.array(claimantSchema).optional().describe('Repositories that want its name.'),
  readerVersion: z.int().optional().describe('Which generation of readers read its releases.'),
  rereadInterrupted: flag('The quota ran out while it was being reread.'),
  versions: z.array(releaseSchema).describe('Every release ever seen, highest first.'),
});

export const indexSchema = z
  .object({
    formatVersion: z.literal(FORMAT_VERSION).describe('Rises only if old readers would misread.'),
    updatedAt: time.describe('When the content last changed.'),
    tags: z.string().optional().describe('The rule for tags that it was made by: auto or v.'),
    packages: z.array(packageSchema).describe('Sorted by name.'),
    problems: z.array(problemSchema).describe('What authors and the operator should fix.'),
  })
  .meta({ title: 'Tagshelf index' });

/** The `input` side leaves objects open, as readers must ignore fields that they do not know. */
export function indexJsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(indexSchema, { io: 'input' }), null, 2)}\n`;
}

export type Index = z.infer<typeof indexSchema>;
export type Package = z.infer<typeof packageSchema>;
export type Release = z.infer<typeof releaseSchema>;
export type Contents = z.infer<typeof contentsSchema>;
export type Mirror = z.infer<typeof mirrorSchema>;
export type StoredArchive = z.infer<typeof storedArchiveSchema>;
export type Dependency = z.infer<typeof dependencySchema>;
export type Repository = z.infer<typeof repositorySchema>;
export type About = z.infer<typeof aboutSchema>;
export type Described = z.infer<typeof describedSchema>;
export type Claimant = z.infer<typeof claimantSchema>;
export type Problem = z.infer<typeof problemSchema>;
export type Fault = z.infer<typeof faultSchema>;
