import * as z from 'zod';
import { messageOf, TagshelfError } from './errors.js';
import { FORMAT_VERSION, indexSchema, type Index, type Package, type Problem } from './schema.js';
import { toJson, wellFormedJson } from './text.js';

const packageSchema = indexSchema.shape.packages.element;
const outlineSchema = z.looseObject({ formatVersion: z.number() });

/**
 * Checks only that `text` is an index in a format that we know, and leaves its entries to
 * `parseEntry`. `origin` is the path or URL that errors name, and `advice` ends those about damage.
 */
export function parseOutline(text: string, origin: string, advice = ''): { packages: unknown[] } {
  let json: unknown;
  try {
    json = JSON.parse(wellFormedJson(text.replace(/^\uFEFF/, '')));
  } catch (error) {
    // The parser's message may quote the text, which is safe to show only for our own index.
    const detail = advice && `: ${messageOf(error).replace(/\s+/g, ' ')}`;
    throw new TagshelfError(`${origin} is damaged (it is not whole JSON${detail})${advice}`);
  }
  const outline = outlineSchema.safeParse(json).data;
  if (outline && outline.formatVersion > FORMAT_VERSION) {
    throw new TagshelfError(
      `${origin} has format ${outline.formatVersion}, newer than this Tagshelf's ${FORMAT_VERSION}. Upgrade Tagshelf.`,
    );
  }
  if (outline?.formatVersion === FORMAT_VERSION && Array.isArray(outline.packages))
    return { ...outline, packages: outline.packages };
  throw new TagshelfError(
    `${origin} is damaged, or is no index (it needs "formatVersion": 1 and "packages")${advice}`,
  );
}

function describeIssue({ issues: [issue] }: z.ZodError): string {
  return `${issue?.path.join('.') ?? ''}: ${issue?.message ?? ''}`;
}

function firstRepeat(items: string[]): string | undefined {
  const seen = new Set<string>();
  for (const item of items) {
    if (seen.has(item)) return item;
    seen.add(item);
  }
  return undefined;
}

/** One of an index's packages, or what is wrong with it. */
export function parseEntry(
  entry: unknown,
  schema: z.ZodType<Package> = packageSchema,
): { pkg: Package; damage?: undefined } | { pkg?: undefined; damage: string } {
  const { data: pkg, error } = schema.safeParse(entry);
  if (error) return { damage: describeIssue(error) };
  const repeated = firstRepeat(pkg.versions.map(({ version }) => version));
  return repeated === undefined ? { pkg } : { damage: `it lists ${pkg.name}@${repeated} twice` };
}

/** A registry's own index. Any damage refuses it whole, since a crawl would write the loss back. */
export function parseIndex(text: string, origin: string): Index {
  const advice = '. Restore it from version control or a backup; it was left as it is.';
  const damaged = (cause: string) => new TagshelfError(`${origin} is damaged (${cause})${advice}`);
  const outline = parseOutline(text, origin, advice);
  const { data: index, error } = indexSchema.safeParse({ ...outline, packages: [] });
  if (error) throw damaged(describeIssue(error));
  const packages = outline.packages.map((entry, at) => {
    const { pkg, damage } = parseEntry(entry);
    if (!pkg) throw damaged(`package ${at + 1}: ${damage}`);
    return pkg;
  });
  const repeated = firstRepeat(packages.map(({ name }) => name));
  if (repeated !== undefined) throw damaged(`it lists ${repeated} twice`);
  return { ...index, packages };
}

function block(lines: string[], indent: string, [open, close]: '[]' | '{}'): string {
  const body = lines.map((line) => `\n${indent}  ${line}`).join(',');
  return `${open ?? ''}${body}${body && `\n${indent}`}${close ?? ''}`;
}

function formatProblem(problem: Problem): string {
  return toJson(indexSchema.shape.problems.element.parse(problem));
}

function formatPackage(pkg: Package): string {
  const { versions, ...fields } = packageSchema.parse(pkg);
  const lines = Object.entries<unknown>(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `"${key}": ${toJson(value)}`);
  const releases = versions.map((release) => toJson(release));
  return block([...lines, `"versions": ${block(releases, '      ', '[]')}`], '    ', '{}');
}

/**
 * One line a release and one a problem: a new release is one line of a diff, and the file is half
 * the size of indented JSON. Going through the schema fixes the order of keys, and keeps an index
 * that could not be read back from ever being written.
 */
export function formatIndex(index: Index): string {
  const { formatVersion, updatedAt, tags, packages, problems } = index;
  const fields = [
    `"formatVersion": ${formatVersion}`,
    `"updatedAt": "${updatedAt}"`,
    ...(tags === undefined ? [] : [`"tags": ${JSON.stringify(tags)}`]),
    `"packages": ${block(packages.map(formatPackage), '  ', '[]')}`,
    `"problems": ${block(problems.map(formatProblem), '  ', '[]')}`,
  ];
  return `${block(fields, '', '{}')}\n`;
}

function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!(a instanceof Object && b instanceof Object)) return false;
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  for (const key in left) if (!isSameJson(left[key], right[key])) return false;
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
  return true;
}

/** Whether two indexes differ in nothing but `updatedAt`. */
export function hasSameContent(a: Index, b: Index): boolean {
  // Formatting decides, but is slow, and equal values need none.
  const alike = <T>(left: T[], right: T[], format: (item: T) => string) =>
    left.length === right.length &&
    left.every(
      (item, at) => isSameJson(item, right[at]) || format(item) === format(right[at] as T),
    );
  return (
    a.tags === b.tags &&
    alike(a.problems, b.problems, formatProblem) &&
    alike(a.packages, b.packages, formatPackage)
  );
}

/** A time as the index writes it: UTC, to the second. */
export function formatTime(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z');
}
