import type { JSONPath } from 'jsonc-parser';
import * as z from 'zod';
import { TextError, UsageError } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import { isSafeName, nearest } from '../../registry/names.js';
import { decodeText, placeOf } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import type { Session } from '../session.js';
import {
  isDeclaredName,
  parseClientSource,
  parseDependencySpec,
  type DependencySpec,
} from '../spec.js';
import { parseTrust } from '../trust.js';
import { commentAt, nodeAt, withEntry, withoutEntry, withValue } from './json-edit.js';
import { lineEndOf, MergeConflictError, parseJsonFile } from './json-file.js';
import type { Lockfile } from './lock.js';

const FORMAT_VERSION = 1;
const EMPTY = `{\n  "formatVersion": ${FORMAT_VERSION}\n}\n`;

const textList = (example: string) => {
  const rule = `must be a list such as ["${example}"]`;
  const list = z.array(z.string(rule).trim(), rule).nullish();
  return z.preprocess((value) => (typeof value === 'string' ? [value] : value), list);
};

const settingsSchema = z.looseObject(
  {
    formatVersion: z
      .literal(FORMAT_VERSION, `must be ${FORMAT_VERSION}, with no quotes`)
      .optional(),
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
  'must hold one JSON object, such as {"dependencies": {"tide": "^1.2"}}',
);

/** `tagshelf.json`. */
export interface ProjectSettings {
  sources: string[];
  trust: string[];
  specs: Map<string, DependencySpec>;
  /** The file's text, which edits keep as far as they can; null if there is no file. */
  text: string | null;
  /** There is no file, or it holds no object: it then says nothing, not "no dependencies". */
  isBlank: boolean;
}

const isListOf = (value: unknown, pattern: RegExp) =>
  [value].flat().some((item) => typeof item === 'string' && pattern.test(item));

/** Other keys are for other tools, so one that is merely like ours must also have a value like ours. */
const LOOKS_LIKE: Record<string, (value: unknown) => boolean> = {
  formatVersion: () => true,
  dependencies: () => true,
  sources: (value) => isListOf(value, /^[a-z-]+:\S|index\.json$/),
  trust: (value) => isListOf(value, /^(\w+:\/\/|[\w@.-]+\.[a-z]+[:/])/),
};

/** What other package managers call these settings. */
const SYNONYMS: [RegExp, string][] = [
  [/^(deps|depends|requires?|packages|dev[-_]?dep(s|endencies))$/i, 'dependencies'],
  [/^(registry|registries|repositories|index)$/i, 'sources'],
];

function parseSettings(session: Session, bytes: Buffer): ProjectSettings {
  const source = decodeText(bytes);
  const errorAt = (path: readonly PropertyKey[], message: string) => {
    const node = nodeAt(source, path as JSONPath) ?? nodeAt(source, path.slice(0, -1) as JSONPath);
    return new TextError(message, placeOf(source, node?.offset ?? 0).line);
  };
  function parseAt<T>(path: JSONPath, parse: () => T): T {
    try {
      return parse();
    } catch (error) {
      throw error instanceof UsageError ? errorAt(path, error.message) : error;
    }
  }

  const json = parseJsonFile(bytes, FORMAT_VERSION) ?? null;
  const { data, error } = settingsSchema.safeParse(json ?? {});
  if (error) {
    const { path = [], message = '' } = error.issues[0] ?? {};
    throw errorAt(path, `${path.length > 0 ? `"${path.join('.')}"` : 'it'} ${message}`);
  }
  for (const [key, value] of Object.entries(data)) {
    // A misspelt "dependencies" would uninstall everything.
    const meant = nearest(key, Object.keys(LOOKS_LIKE), key.length > 5 ? 2 : 1);
    if (meant && meant !== key && LOOKS_LIKE[meant]?.(value))
      throw errorAt([key], `unknown key "${key}". Did you mean "${meant}"?`);
    if (key === 'devDependencies') {
      const advice = 'Put them under "dependencies": only this project installs those.';
      throw errorAt([key], `there is no "devDependencies". ${advice}`);
    }
    const [, ours] = SYNONYMS.find(([pattern]) => pattern.test(key)) ?? [];
    if (ours && (!(ours in data) || /^dev/i.test(key)) && LOOKS_LIKE[ours]?.(value))
      session.warn(
        errorAt([key], `"${key}" is not read. If it is for Tagshelf, write "${ours}".`).inFile(
          'tagshelf.json',
        ),
      );
  }
  const [sources, trust] = [data.sources ?? [], data.trust ?? []];
  sources.forEach((one, at) => parseAt(['sources', at], () => parseClientSource(one)));
  trust.forEach((one, at) => parseAt(['trust', at], () => parseTrust(one)));
  const specs = Object.entries(data.dependencies ?? {}).map(([name, written]) => {
    const spec = parseAt(['dependencies', name], () => parseDependencySpec(written));
    if (isSafeName(name) || (spec.kind === 'listed' && isDeclaredName(name)))
      return [name, spec] as const;
    const advice = 'Write it in lower case, with no space, slash or version';
    throw errorAt(['dependencies', name], `"${name}" is not a package name. ${advice}`);
  });
  const text = source.replaceAll('\n', lineEndOf(bytes));
  return { sources, trust, specs: new Map(specs), text, isBlank: json === null };
}

export async function readSettings(session: Session): Promise<ProjectSettings> {
  const path = session.settingsFile;
  const bytes = await readIfPresent(path);
  try {
    const settings = parseSettings(session, bytes ?? Buffer.alloc(0));
    return bytes ? settings : { ...settings, text: null };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const advice = error instanceof MergeConflictError ? '. Keep one.' : '';
    throw new UsageError(`${error.inFile(path)}${advice}`.replace(/(?<![.?])$/, '.'));
  }
}

/** A file that was lost or cut to nothing would otherwise uninstall everything, and empty the lock. */
export function refuseBlankSettings(
  session: Session,
  settings: ProjectSettings,
  lock: Lockfile | null,
) {
  const requested = [...(lock?.requested.keys() ?? [])].join(', ');
  if (!settings.isBlank || !requested) return;
  throw new UsageError(
    `${session.settingsFile} is ${settings.text === null ? 'missing' : 'empty'}, but tagshelf.lock was made for ${requested}. Restore it from version control, or write {} in it to start again; nothing was changed.`,
  );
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
