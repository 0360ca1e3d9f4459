import { posix } from 'node:path';
import { TextError } from '../../../registry/errors.js';
import { limits } from '../../../registry/limits.js';
import { getOrMake } from '../../../registry/maps.js';
import type { Entry, Snapshot } from '../../../registry/snapshot.js';
import { count, decodeText } from '../../../registry/text.js';
import { compareText } from '../../../registry/versions.js';
import { parseErrorOf, TOO_LARGE } from '../parse-error.js';
import { searchableEntries } from './layout.js';
import type { ObjectMemory, SeenObjects } from './memory.js';
import { namesIn, parsedFileSchema, type ParsedFile, type SourceParser } from './parsed-file.js';

export interface SourceFile {
  path: string;
  id: string;
  size: number;
}

/** Ends the search of a release. The message names the limit, as in "more than 2,000 files". */
export class ModuleLimitError extends Error {
  override name = 'ModuleLimitError';
}

const DEEPEST = 16;
const MAX_NAMES_IN_A_FILE = 20_000;
const MAX_NAMES = 200_000;
const MAX_DOCUMENTATION = 16_000_000;
const BYTES_AT_ONCE = 4 * limits.fileBytes;

const sorted = <T>(map: Map<string, T>) =>
  Object.fromEntries([...map].sort(([a], [b]) => compareText(a, b)));

/** One release's source files. It fetches only what the memory lacks, and notes what it used. */
export class SourceTree {
  readonly #folders = new Map<string, Entry[]>();
  readonly #files = new Map<string, ParsedFile>();
  readonly #listed = new Map<string, SourceFile>();
  #names = 0;
  #characters = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly memory: ObjectMemory,
    private readonly isSource: (name: string) => boolean,
    readonly keepsDocs = false,
  ) {}

  get seen(): Pick<SeenObjects, 'folders' | 'files'> {
    return { folders: sorted(this.#folders), files: sorted(this.#files) };
  }

  /** The wanted files under a folder, by path. A level of the tree is one round of requests. */
  async walk(
    top: string,
    ending: RegExp,
    enters: (path: string) => boolean,
  ): Promise<SourceFile[]> {
    const paths: string[] = [];
    let level = [{ folder: top, entries: await this.#list(top) }];
    for (let depth = 0, entered = 0; level.length > 0; depth++) {
      const below: { folder: string; id: string }[] = [];
      for (const { folder, entries } of level) {
        for (const { name, kind, id, size } of entries) {
          const path = posix.join(folder, name);
          if (kind === 'file') this.#listed.set(path, { path, id, size });
          if (kind !== 'folder' && ending.test(name)) paths.push(path);
          if (kind === 'folder' && depth < DEEPEST && enters(path))
            below.push({ folder: path, id });
        }
      }
      entered += below.length;
      refuseOver(limits.moduleFiles, paths.length, 'module file');
      refuseOver(limits.moduleFiles, entered, 'source folder');
      level = await Promise.all(below.map((one) => this.#enter(one.folder, one.id)));
    }
    const files = await Promise.all(paths.sort().map((path) => this.locate(path)));
    return files.filter((file) => file !== undefined);
  }

  /** Whether a walk has come by this source file. */
  has(path: string): boolean {
    return this.#listed.has(path);
  }

  async locate(path: string): Promise<SourceFile | undefined> {
    const listed = this.#listed.get(path);
    if (listed) return listed;
    const file = await this.snapshot.file(path);
    return file.kind === 'found' ? { path, id: file.value.id, size: file.value.size } : undefined;
  }

  /** In the order given. Large sources take several rounds, so that they never fill the memory. */
  async read(files: SourceFile[], parserOf: (path: string) => SourceParser) {
    const results: (SourceFile & ParsedFile)[] = [];
    for (const wave of wavesOf(files)) {
      const parsed = await Promise.all(wave.map((file) => this.#read(file, parserOf(file.path))));
      this.spend(namesIn(parsed.flatMap(({ units }) => units)));
      if (this.keepsDocs) this.spendText(JSON.stringify(parsed).length);
      results.push(...parsed);
    }
    return results;
  }

  /** Counts exports and imports, of which a few includes could otherwise make any number. */
  spend(names: number): void {
    this.#names += names;
    refuseOver(MAX_NAMES, this.#names, 'exported and imported name');
  }

  spendText(characters: number): void {
    this.#characters += characters;
    refuseOver(MAX_DOCUMENTATION, this.#characters, 'character');
  }

  async #list(folder: string): Promise<Entry[]> {
    const listing = await this.snapshot.list(folder);
    return listing.kind === 'found'
      ? searchableEntries(listing.value, folder === '', this.isSource)
      : [];
  }

  async #enter(folder: string, id: string) {
    const entries = await getOrMake(this.memory.folders, id, () => this.#list(folder));
    this.#folders.set(id, entries);
    return { folder, entries };
  }

  async #read(file: SourceFile, parser: SourceParser): Promise<SourceFile & ParsedFile> {
    const key = `${file.id} ${parser.id}`;
    const parsed = await getOrMake(this.memory.files, key, () => this.#parse(file, parser));
    this.#files.set(key, parsed);
    return { ...file, ...parsed };
  }

  async #parse({ path, size }: SourceFile, parser: SourceParser): Promise<ParsedFile> {
    if (size > limits.fileBytes) return { units: [], mistake: TOO_LARGE };
    const file = await this.snapshot.file(path);
    if (file.kind === 'absent') return { units: [] };
    const parsed = parseText(decodeText(await file.value.bytes()), parser);
    // The copy is exactly what a later crawl will recall, and its names do not hold on to the text.
    const copy = JSON.parse(
      JSON.stringify(parsed, this.keepsDocs ? withoutBlanks : withoutDocs),
    ) as ParsedFile;
    return this.keepsDocs ? copy : parsedFileSchema.parse(copy);
  }
}

const REQUIRED = new Set(['units', 'exports', 'imports', 'definitions']);

function withoutBlanks(key: string, value: unknown): unknown {
  const isEmpty = Array.isArray(value) && value.length === 0 && !REQUIRED.has(key);
  return isEmpty || value === false ? undefined : value;
}

const withoutDocs = (key: string, value: unknown) =>
  key === 'docs' ? undefined : withoutBlanks(key, value);

// These names go into index.json, and from there to terminals.
const isFitName = (name: string) => name.length <= 500 && !/\p{Cc}/u.test(name);

function parseText(text: string, parser: SourceParser): ParsedFile {
  try {
    const units = parser.parse(text);
    const misnamed = units.find(({ name = '', imports }) => ![name, ...imports].every(isFitName));
    if (misnamed) {
      const cause = 'the name of a module is over 500 characters long or holds a control character';
      throw new TextError(cause, misnamed.line);
    }
    if (namesIn(units) <= MAX_NAMES_IN_A_FILE) return { units };
    throw new TextError(`it exports and imports over ${count(MAX_NAMES_IN_A_FILE, 'name')}`);
  } catch (error) {
    return { units: [], mistake: parseErrorOf(error, text) };
  }
}

export function refuseOver(limit: number, amount: number, noun: string): void {
  if (amount > limit) throw new ModuleLimitError(`more than ${count(limit, noun)}`);
}

function wavesOf(files: SourceFile[]): SourceFile[][] {
  const waves: SourceFile[][] = [];
  let bytes = Infinity;
  for (const file of files) {
    if (bytes > BYTES_AT_ONCE) {
      waves.push([]);
      bytes = 0;
    }
    waves.at(-1)?.push(file);
    bytes += file.size > limits.fileBytes ? 0 : file.size;
  }
  return waves;
}
