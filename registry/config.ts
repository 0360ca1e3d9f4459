import { posix } from 'node:path';
import { existsSync } from 'node:fs';
import * as z from 'zod';
import { dataPaths } from './data-folder.js';
import { messageOf, TextError, UsageError } from './errors.js';
import { readIfPresent } from './files.js';
import { limits } from './limits.js';
import { nearest, splitSpec } from './names.js';
import { parseSize } from './sizes.js';
import { parseSource } from './source-notation.js';
import { decodeText, copyPasteHint } from './text.js';
import { parseVersion } from './versions.js';
import { parseYaml } from './yaml.js';

const text = z.string('must be text; put it in quotes').trim();
const yesOrNo = z.stringbool({ error: 'must be true or false' });

const SIZE = 'must be a size with its unit, such as 25 MB';
const size = z.string(SIZE).trim().transform(parseSize).pipe(z.number(SIZE));

/** One item may stand without the brackets of a list, and several if `separator` tells them apart. */
const listOf = (item: z.ZodType<string>, separator?: RegExp) =>
  z.preprocess(
    (value) =>
      typeof value !== 'string' ? value : separator ? value.trim().split(separator) : [value],
    z.array(item, 'must be a list, with "- " before each item'),
  );

const source = z
  .string('must list each source as one word, such as dir::repos, with no space after a colon')
  .trim()
  .superRefine((notation, context) => {
    try {
      parseSource(notation);
    } catch (error) {
      context.addIssue({ code: 'custom', message: `has a mistake: ${messageOf(error)}` });
    }
  });

const release = text
  .transform(splitSpec)
  .refine(({ version = '' }) => parseVersion(version) !== null, {
    error: 'must list releases as NAME@VERSION, such as tide@1.2',
  })
  .transform(({ name, version = '' }) => `${name}@${version}`);

const PLACEHOLDERS = ['name', 'version', 'tag', 'repository', 'url'] as const;

export type InstallPlaceholder = (typeof PLACEHOLDERS)[number];

const lettersOf = (word: string) => word.toLowerCase().split('').sort().join('');

/** Other words in braces may belong to the community's own notation, so only obvious typos count. */
const install = text.superRefine((line, context) => {
  for (const [, word = ''] of line.matchAll(/(?<!\$)\{(\w+)\}/g)) {
    const meant =
      PLACEHOLDERS.find((one) => lettersOf(one) === lettersOf(word)) ??
      (word.length > 5 ? nearest(word, PLACEHOLDERS, 1) : undefined);
    if (meant && meant !== word)
      context.addIssue({ code: 'custom', message: `has {${word}}. Write {${meant}}` });
  }
});

const DEPRECATED = 'must give a message for each name, as in "tide: use tides"';

const TAG_FOLDERS =
  'must give each repository its patterns and folders, as in "tide: { core-v*: packages/core }"';
const folder = text
  .transform((path) =>
    posix.normalize(`./${path.replaceAll('\\', '/')}/`).replace(/^\.\/$|\/$/, ''),
  )
  .refine(
    (path) => !/^\.\.(\/|$)|\*.|[^/]\*/.test(path),
    'must name folders inside the repository, such as packages/core or packages/*',
  );
const tagFolders = z.record(
  z.string(),
  z.record(z.string(), listOf(folder), TAG_FOLDERS).superRefine((patterns, context) => {
    for (const pattern of Object.keys(patterns).filter((one) => one.split('*').length !== 2)) {
      const message = `has the pattern ${pattern}. Write one * where the version is, as in core-v*`;
      context.addIssue({ code: 'custom', path: [pattern], message });
    }
  }),
  TAG_FOLDERS,
);

const configSchema = z.strictObject(
  {
    title: text.default('Packages'),
    description: text.optional(),
    url: z
      .url({
        protocol: /^https?$/,
        error: 'must be a full URL, such as https://acme.example/registry/',
      })
      .optional(),
    sources: listOf(source, /,?\s+(?=[a-z-]{3,}:\S)/).default([]),
    exclude: listOf(text.min(1, 'must not hold an empty pattern')).default([]),
    withdraw: listOf(release, /[\s,]+/).default([]),
    deprecated: z.record(z.string(), z.string(DEPRECATED).trim(), DEPRECATED).default({}),
    tags: z.enum(['auto', 'v'], 'must be auto or v').optional(),
    bareTags: yesOrNo.optional(),
    tagFolders: tagFolders.default({}),
    includePrivate: yesOrNo.default(false),
    mirror: yesOrNo.default(false),
    mirrorPrivate: yesOrNo.default(false),
    mirrorLimit: size.prefault('25 MB'),
    mirrorBudget: size.prefault('400 MB'),
    install: install.optional(),
    logo: text.optional(),
    accentColor: z
      .string('must be a colour in quotes, such as "#0b6e6e"')
      .regex(/^#([0-9a-f]{3}|[0-9a-f]{6})$/i)
      .optional(),
  },
  'must hold settings, one "key: value" a line',
);

export type Config = z.infer<typeof configSchema>;

export const configKeys = Object.keys(configSchema.shape);

/** What other tools call these settings. */
const SYNONYMS: Record<string, RegExp> = {
  title: /^(site)?name$/,
  description: /^(about|summary|tagline|subtitle|desc)$/,
  url: /^((base|site)url|homepage|site)$/,
  sources: /^(repos|repositories|orgs?|organi[sz]ations?)$/,
  exclude: /^(ignore|skip|hide|blocklist)/,
  withdraw: /^(yank|retract|unpublish)/,
  includePrivate: /^private$/,
  logo: /^(icon|favicon)$/,
  accentColor: /^(accent|(theme)?colou?r)$/,
};

function keyMeantBy(stray: string): string | undefined {
  const word = stray.toLowerCase().replace(/[-_ ]/g, '');
  const synonym = Object.keys(SYNONYMS).find((key) => SYNONYMS[key]?.test(word));
  const anagram = configKeys.find((key) => lettersOf(key) === lettersOf(word));
  return synonym ?? anagram ?? nearest(word, configKeys, Math.max(1, Math.floor(word.length / 3)));
}

/** Throws `TextError`. */
function parseConfig(source: string): Config {
  const document = parseYaml(source);
  const { value } = document;
  // A key with nothing after it is not set. But an unquoted #0b6e6e is a comment by accident.
  const isSet = ([key, setting]: [string, unknown]) =>
    setting !== null || key === 'accentColor' || !configKeys.includes(key);
  const isMapping = value instanceof Object && !Array.isArray(value);
  const settings = isMapping ? Object.fromEntries(Object.entries(value).filter(isSet)) : value;
  const parsed = configSchema.safeParse(settings ?? {});
  if (parsed.success) return parsed.data;

  const { issues } = parsed.error;
  const [stray] = issues.flatMap((issue) => (issue.code === 'unrecognized_keys' ? issue.keys : []));
  if (stray !== undefined) {
    const meant = keyMeantBy(stray);
    const entries = Object.entries(value ?? {});
    const [above, aboveValue] = entries[entries.findIndex(([key]) => key === stray) - 1] ?? [];
    const isUnindented = aboveValue === null && (above === 'deprecated' || above === 'tagFolders');
    const hint = isUnindented
      ? `Indent it to put it under "${above}".`
      : meant
        ? `Did you mean "${meant}"?`
        : `Remove it, or use one of ${configKeys.join(', ')}.`;
    throw new TextError(`unknown key "${stray}". ${hint}`, document.lineOf([stray]));
  }
  const { path = [], message = '' } = issues[0] ?? {};
  const subject = path.length > 0 ? `"${String(path[0])}"` : 'the file';
  throw new TextError(`${subject} ${message.replace(/\.?$/, '.')}`, document.lineOf(path) ?? 1);
}

/** With no `registry.yml`, every setting has its default. */
export async function readConfig(folder: string): Promise<Config> {
  const path = dataPaths(folder).config;
  const stored = await readIfPresent(path);
  const misnamed = path.replace(/yml$/, 'yaml');
  if (!stored && existsSync(misnamed))
    throw new UsageError(`${misnamed} is not read. Rename it to registry.yml.`);
  const bytes = stored ?? Buffer.alloc(0);
  if (bytes.length > limits.fileBytes) throw new UsageError(`${path}: it is larger than 1 MB.`);
  const source = decodeText(bytes);
  try {
    return parseConfig(source);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    error.message = copyPasteHint(source, error.line ?? 1) ?? error.message;
    throw new UsageError(error.inFile(path));
  }
}
