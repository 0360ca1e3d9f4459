import { applyEdits, modify } from 'jsonc-parser';
import * as z from 'zod';
import { TextError, UsageError } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import { isSafeName, nearest } from '../../registry/names.js';
import { decodeText } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import { sourceOf } from '../sources/configured.js';
import { parseWish, type Wish } from '../spec.js';
import { parseTrust } from '../trust.js';
import { parseJsonFile } from './json-file.js';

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
export interface Settings {
  sources: string[];
  trust: string[];
  wishes: Map<string, Wish>;
  /** The file's text, which edits keep as far as they can; null if there is no file. */
  text: string | null;
}

function parseSettings(bytes: Uint8Array): Settings {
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
  const { sources, trust, dependencies } = parsed.data;
  sources?.forEach((source) => sourceOf(source));
  trust?.forEach((prefix) => parseTrust(prefix));
  const wishes = Object.entries(dependencies ?? {}).map(([name, wish]) => {
    if (isSafeName(name)) return [name, parseWish(wish)] as const;
    throw new TextError(`"${name}" is not a package name, which is in lower case with no spaces.`);
  });
  const lineEnd = Buffer.from(bytes).includes('\r') ? '\r\n' : '\n';
  const text = decodeText(bytes).replaceAll('\n', lineEnd);
  return { sources: sources ?? [], trust: trust ?? [], wishes: new Map(wishes), text };
}

export async function readSettings(path: string): Promise<Settings> {
  const bytes = await readIfPresent(path);
  if (!bytes) return { sources: [], trust: [], wishes: new Map(), text: null };
  try {
    return parseSettings(bytes);
  } catch (error) {
    if (error instanceof UsageError) throw new UsageError(`${path}: ${error.message}`);
    throw error instanceof TextError ? new UsageError(error.inFile(path)) : error;
  }
}

/** Sets a value, or removes it, and leaves the user's comments, indentation and other keys. */
function edited(before: string | null, path: (string | number)[], value: unknown): string {
  const text = before?.trim() ? before : EMPTY;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const edits = modify(text, path, value, {
    formattingOptions: { insertSpaces: !indent.includes('\t'), tabSize: indent.length },
    getInsertionIndex: (keys) =>
      keys.filter((key) => path.length === 1 || compareText(key, String(path[1])) < 0).length,
  });
  return applyEdits(text, edits);
}

export function textWithSources(settings: Settings, sources: string[]): string {
  return edited(settings.text, ['sources'], sources);
}

export function textWithWishes(settings: Settings, wishes: Map<string, Wish>): string | null {
  let { text } = settings;
  if (settings.wishes.size === 0 && wishes.size > 0) text = edited(text, ['dependencies'], {});
  for (const name of new Set([...wishes.keys(), ...settings.wishes.keys()])) {
    const wish = wishes.get(name)?.text;
    if (wish !== settings.wishes.get(name)?.text) text = edited(text, ['dependencies', name], wish);
  }
  return text;
}
