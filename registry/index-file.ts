import { messageOf, TagshelfError } from './errors.js';
import { FORMAT_VERSION, indexSchema, type Index, type Package, type Problem } from './schema.js';

const RESTORE = 'Restore it from version control or a backup; it was left as it is.';

/** `origin` is the path or URL that errors name. */
export function parseIndex(text: string, origin: string): Index {
  const damaged = (cause: string) =>
    new TagshelfError(`${origin} is damaged (${cause}). ${RESTORE}`);
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw damaged(messageOf(error).replace(/\s+/g, ' '));
  }
  const format = json instanceof Object && 'formatVersion' in json ? json.formatVersion : null;
  if (typeof format === 'number' && format > FORMAT_VERSION) {
    throw new TagshelfError(
      `${origin} has format ${format}, newer than this Tagshelf's ${FORMAT_VERSION}. Upgrade Tagshelf.`,
    );
  }
  const parsed = indexSchema.safeParse(json);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw damaged(`${issue?.path.join('.') ?? ''}: ${issue?.message ?? ''}`);
  }
  const repeated = firstRepeat(parsed.data.packages.map((pkg) => pkg.name));
  if (repeated !== undefined) throw damaged(`it lists ${repeated} twice`);
  for (const pkg of parsed.data.packages) {
    const version = firstRepeat(pkg.versions.map((release) => release.version));
    if (version !== undefined) throw damaged(`it lists ${pkg.name}@${version} twice`);
  }
  return parsed.data;
}

function firstRepeat(items: string[]): string | undefined {
  const seen = new Set<string>();
  return items.find((item) => seen.size === seen.add(item).size);
}

function block(lines: string[], indent: string, [open, close]: '[]' | '{}'): string {
  const body = lines.map((line) => `\n${indent}  ${line}`).join(',');
  return `${open ?? ''}${body}${body && `\n${indent}`}${close ?? ''}`;
}

function formatProblem(problem: Problem): string {
  return JSON.stringify(indexSchema.shape.problems.element.parse(problem));
}

function formatPackage(pkg: Package): string {
  const { versions, ...fields } = indexSchema.shape.packages.element.parse(pkg);
  const lines = Object.entries<unknown>(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  const releases = versions.map((release) => JSON.stringify(release));
  return block([...lines, `"versions": ${block(releases, '      ', '[]')}`], '    ', '{}');
}

/**
 * One line a release and one a problem: a new release is one line of a diff, and the file is half
 * the size of indented JSON. Going through the schema fixes the order of keys, and keeps an index
 * that could not be read back from ever being written.
 */
export function formatIndex(index: Index): string {
  const { formatVersion, updatedAt, packages, problems } = index;
  const fields = [
    `"formatVersion": ${formatVersion}`,
    `"updatedAt": "${updatedAt}"`,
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
    alike(a.problems, b.problems, formatProblem) && alike(a.packages, b.packages, formatPackage)
  );
}

/** A time as the index writes it: UTC, to the second. */
export function formatTime(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z');
}
