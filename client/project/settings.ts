import * as z from 'zod';
import { TextError, UsageError } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import { isSafeName, nearest } from '../../registry/names.js';
import { decodeText } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import { parseClientSource, parseDependencySpec, type DependencySpec } from '../spec.js';
import { parseTrust } from '../trust.js';
import { commentAt, nodeAt, withEntry, withoutEntry, withValue } from './json-edit.js';
import { MergeConflictError, parseJsonFile } from './json-file.js';

const FORMAT_VERSION = 1;
const EMPTY = `{\n  "formatVersion": ${FORMAT_VERSION}\n}\n`;

const textList = (example: string) => {
  const rule = `must be a list such as ["${example}"]`;
  const list = z.array(z.string(rule).trim(), rule).nullish();
  return z.preprocess((value) => (typeof value === 'string' ? [value] : value), list);
};

const settingsSchema = z.looseObject(
  {
    formatVersion: z.literal(FORMAT_VERSION, `must be ${FORMAT_VERSION}`).optional(),
    sources: textList('index:https://acme.example/index.json'),
    trust: textList('https://github.com/acme/'),
    dependencies: z
      .record(
        z.string(),
        z.string('must be text in quotes, such as "^1.2"'),
        'must give a range for each name, as in {"tide": "^1.2"}',
      )
      .nullish(),
  },
  'must hold one JSON object',
);

/** `tagshelf.json`. */
export interface ProjectSettings {
  sources: string[];
  trust: string[];
  specs: Map<string, DependencySpec>;
  /** The file's text, which edits keep as far as they can; null if there is no file. */
  text: string | null;
}

function parseSettings(bytes: Uint8Array): ProjectSettings {
  const parsed = settingsSchema.safeParse(parseJsonFile(bytes, FORMAT_VERSION) ?? {});
  if (!parsed.success) {
    const { path = [], message = '' } = parsed.error.issues[0] ?? {};
    throw new TextError(`${path.length > 0 ? `"${path.join('.')}"` : 'it'} ${message}.`);
  }
  // Other keys are kept for other tools, but a misspelt "dependencies" would uninstall everything.
  for (const key of Object.keys(parsed.data)) {
    const meant = nearest(key, Object.keys(settingsSchema.shape), key.length > 5 ? 2 : 1);
    if (meant && meant !== key)
      throw new TextError(`unknown key "${key}". Did you mean "${meant}"?`);
  }
  if ('devDependencies' in parsed.data) {
    throw new TextError(
      'there is no "devDependencies". Put them under "dependencies": only this project installs those.',
    );
  }
  const { sources, trust, dependencies } = parsed.data;
  sources?.forEach((source) => parseClientSource(source));
  trust?.forEach((prefix) => parseTrust(prefix));
  const specs = Object.entries(dependencies ?? {}).map(([name, spec]) => {
    if (isSafeName(name)) return [name, parseDependencySpec(spec)] as const;
    throw new TextError(`"${name}" is not a package name, which is in lower case with no spaces.`);
  });
  const lineEnd = Buffer.from(bytes).includes('\r') ? '\r\n' : '\n';
  const text = decodeText(bytes).replaceAll('\n', lineEnd);
  return { sources: sources ?? [], trust: trust ?? [], specs: new Map(specs), text };
}

export async function readSettings(path: string): Promise<ProjectSettings> {
  const bytes = await readIfPresent(path);
  if (!bytes) return { sources: [], trust: [], specs: new Map(), text: null };
  try {
    return parseSettings(bytes);
  } catch (error) {
    if (error instanceof UsageError) throw new UsageError(`${path}: ${error.message}`);
    if (error instanceof MergeConflictError)
      throw new UsageError(`${error.inFile(path)}. Keep one.`);
    throw error instanceof TextError ? new UsageError(error.inFile(path)) : error;
  }
}

/** The file's text, with a list or an object under `key` for entries to go in. */
function textWithContainer(before: string | null, key: string, empty: object): string {
  // A file may hold only comments, or null.
  const root = nodeAt(before ?? '', []);
  const comments = root ? '' : (before ?? '').replace(/\S$/, '$&\n').trimStart();
  const text = before && root?.type === 'object' ? before : comments + EMPTY;
  const found = nodeAt(text, [key]);
  if (found) return found.children ? text : withValue(text, [key], empty);
  const at = nodeAt(text, [])?.children?.length ?? 0;
  return withEntry(text, [], { at, key, value: empty });
}

export function textWithSources(settings: ProjectSettings, sources: string[]): string {
  let text = textWithContainer(settings.text, 'sources', []);
  const written = nodeAt(text, ['sources'])?.children?.length ? [...settings.sources] : [];
  const remove = (source: string) => {
    const at = written.lastIndexOf(source);
    if (at === -1) return;
    written.splice(at, 1);
    text = withoutEntry(text, ['sources', at]);
  };
  written.filter((source) => !sources.includes(source)).forEach(remove);
  sources.forEach((value, at) => {
    if (written[at] === value) return;
    const comment = commentAt(text, ['sources'], written.lastIndexOf(value));
    remove(value);
    written.splice(at, 0, value);
    text = withEntry(text, ['sources'], { at, value, comment });
  });
  return text;
}

export function textWithDependencies(
  settings: ProjectSettings,
  specs: Map<string, DependencySpec>,
): string | null {
  if (specs.size === 0 && settings.specs.size === 0) return settings.text;
  let text = textWithContainer(settings.text, 'dependencies', {});
  const written = new Set(settings.specs.keys());
  for (const [key, { text: value }] of specs) {
    if (value === settings.specs.get(key)?.text) continue;
    const at = [...written].filter((name) => compareText(name, key) < 0).length;
    text = written.has(key)
      ? withValue(text, ['dependencies', key], value)
      : withEntry(text, ['dependencies'], { at, key, value });
    written.add(key);
  }
  for (const name of written)
    if (!specs.has(name)) text = withoutEntry(text, ['dependencies', name]);
  return text;
}
