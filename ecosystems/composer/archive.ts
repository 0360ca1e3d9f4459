import * as z from 'zod';
import type { PackedRelease, PackInput } from '../native-registry.js';
import { readJson } from '../shared/json.js';
import { isMapping, type Mapping } from '../shared/mapping.js';
import * as files from '../shared/registries/files.js';
import { NotServed } from '../shared/registries/packer.js';
import { isConstraint, normalizeVersion } from './constraints.js';

const NAME = /^[a-z\d]+(?:[_.-][a-z\d]+)*\/[a-z\d]+(?:(?:[_.]|--?)[a-z\d]+)*$/;
const FIX = 'Fix what "composer validate" reports, and tag a new version.';

/** PHP writes an empty object as a list. */
const table = <T extends z.ZodType>(shape: T) => shape.or(z.tuple([])).nullish();
const ifSound = <T extends z.ZodType>(shape: T) => shape.optional().catch(undefined);
const text = z.string();
const texts = text.or(z.array(text));
const prefixes = table(z.record(text, texts));
const constraint = text.refine((one) => one === 'self.version' || isConstraint(one));
const links = table(z.record(text, constraint));
const paths = z.array(text).nullish();

/**
 * What Composer takes from a repository and not from the archive. A field that only describes the
 * package is dropped if it is malformed. Those that count only in a root package are not here.
 */
const metadataSchema = z.object({
  type: text.nullish(),
  require: links,
  conflict: links,
  provide: links,
  replace: links,
  autoload: table(
    z.object({
      'psr-4': table(z.record(text.regex(/^$|\\$/), texts)),
      'psr-0': prefixes,
      classmap: paths,
      files: paths,
      'exclude-from-classmap': paths,
    }),
  ),
  bin: texts.nullish(),
  'include-path': paths,
  'target-dir': text.nullish(),
  extra: ifSound(z.record(text, z.unknown())),
  'php-ext': ifSound(z.record(text, z.unknown())),
  'require-dev': ifSound(links),
  suggest: ifSound(z.record(text, text)),
  description: ifSound(text),
  homepage: ifSound(text),
  keywords: ifSound(z.array(text)),
  license: ifSound(texts),
  authors: ifSound(z.array(z.object({ name: text, homepage: text, role: text }).partial())),
  support: ifSound(z.record(text, text)),
  funding: ifSound(z.array(z.record(text, text))),
  abandoned: ifSound(text.or(z.boolean())),
});

export type ComposerMetadata = z.infer<typeof metadataSchema> & { version: string };

function metadataOf(json: Mapping) {
  const parsed = metadataSchema.safeParse(
    Object.fromEntries(json.keys.map((key) => [key, json.get(key)])),
  );
  if (parsed.success) return parsed.data;
  const key = String(parsed.error.issues[0]?.path[0]);
  const value = json.get(key);
  const isLinks = /^(?:require|conflict|provide|replace)$/.test(key) && isMapping(value);
  const wrong =
    isLinks && Object.entries(value).find(([, one]) => !constraint.safeParse(one).success);
  const cause = wrong
    ? `the constraint ${JSON.stringify(wrong[1])} on ${wrong[0]} is not valid`
    : `"${key}" in composer.json is malformed`;
  throw new NotServed(cause, FIX);
}

export async function pack(input: PackInput): Promise<PackedRelease | null> {
  const { release } = input;
  const manifest = await files.readManifestText(input, 'composer.json');
  const json = readJson(manifest);
  const name = json.text('name')?.toLowerCase();
  // Only a package that others may require has a name.
  if (!name) return null;
  if (name.length > 200 || !NAME.test(name))
    throw new NotServed(`its name "${name}" is not of the form vendor/package`, FIX);
  const version = normalizeVersion(release.version);
  if (!version) {
    const fix = 'Tag up to four numbers, with no suffix or one such as -alpha.1, -beta.1 or -RC.1.';
    throw new NotServed('its version is not in a form that Composer knows', fix);
  }
  const written = release.tag === `v${release.version}` ? release.tag : release.version;
  const metadata: ComposerMetadata = { version: written, ...metadataOf(json) };
  const isExcluded = files.matcherOf(json.inner('archive').texts('exclude'));
  const kept = (await files.withLinksFollowed(input)).filter(({ path }) => !isExcluded(path));
  const whole = files.withFiles([files.textFile('composer.json', manifest)], ...kept);
  const path = `composer/dist/${name}/${version}.zip`;
  return {
    name,
    version,
    metadata,
    archives: [{ format: 'zip', path, files: files.inFolder('package', whole) }],
  };
}
