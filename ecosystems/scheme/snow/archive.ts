import { posix } from 'node:path';
import { limits } from '../../../registry/limits.js';
import type { ReleaseFile } from '../../../registry/snapshot.js';
import { decodeText } from '../../../registry/text.js';
import type { PackedRelease, PackInput } from '../../native-registry.js';
import {
  foldersOf,
  inFolder,
  isOutside,
  withLinksFollowed,
} from '../../shared/registries/files.js';
import { NotServed } from '../../shared/registries/packer.js';
import {
  DatumError,
  headOf,
  itemsOf,
  restOf,
  textsOf,
  written,
  type Datum,
} from '../../shared/sexp/datum.js';
import { scheme } from '../../shared/sexp/dialects.js';
import { readAll } from '../../shared/sexp/read.js';
import { isSnowManifest, type SnowMetadata } from './repository.js';

const IMPORT_SET = /^(?:only|except|prefix|rename)$/;
/** What may stand in repo.scm as it is. One datum that Snow cannot read would hide every package. */
const PLAIN_WORD = /^(?:[a-z_][\w.+*!?<>=-]*|\d+)$/i;
const NAME_PART = /^(?:[a-z_][\w.+-]*|\d+)$/i;
const MAX_INCLUDE_DEPTH = 16;
/** Snow misreads both of tar's ways to hold a longer path. */
const MAX_PATH_BYTES = 99;
const FIX = 'Fix that library, and tag a new version.';

function formsIn(file: ReleaseFile): Datum[] {
  try {
    return file.bytes.length > limits.fileBytes ? [] : readAll(decodeText(file.bytes), scheme);
  } catch (error) {
    // The crawl reports it as a broken module.
    if (error instanceof DatumError) return [];
    throw error;
  }
}

function plain(datum: Datum): string {
  if (datum.kind === 'list') return `(${datum.items.map(plain).join(' ')})`;
  if (/^(?:symbol|number)$/.test(datum.kind) && PLAIN_WORD.test(written(datum)))
    return written(datum);
  throw new NotServed(
    `a library imports or tests for ${written(datum)}, which Snow cannot name`,
    FIX,
  );
}

function libraryOf(set: Datum): Datum {
  const [inner] = restOf(set);
  return inner?.kind === 'list' && IMPORT_SET.test(headOf(set) ?? '') ? libraryOf(inner) : set;
}

/** Where a file is in the release, and where Snow must find it. */
interface Placement {
  from: string;
  to: string;
}

/** Snow installs a library under its name, and its includes where the archive has them. */
class Snowball {
  readonly files = new Map<string, ReleaseFile>();
  readonly #origins = new Map<string, string>();
  #budget = 10 * limits.moduleFiles;

  constructor(private readonly source: Map<string, ReleaseFile>) {}

  add({ from, to }: Placement): ReleaseFile {
    const file = this.source.get(from);
    if (!file) throw new NotServed(`a library includes ${from}, which the release lacks`, FIX);
    if (isOutside(to) || (this.#origins.get(to) ?? from) !== from || --this.#budget < 0) {
      const fix = 'Put each library at the path that its name gives, and tag a new version.';
      throw new NotServed(`${from} has no place once the libraries are at their names' paths`, fix);
    }
    this.#origins.set(to, from);
    this.files.set(to, { ...file, path: to });
    return file;
  }

  /** Adds what the declarations include, and gives their dependencies in Snow's notation. */
  declare(declarations: Datum[], place: Placement, depth = 0): string[] {
    if (depth > MAX_INCLUDE_DEPTH) throw new NotServed(`${place.from} includes itself`, FIX);
    return declarations.flatMap((form) => {
      const included = textsOf(restOf(form)).map((name) => ({
        from: posix.join(place.from, '..', name),
        to: posix.join(place.to, '..', name),
      }));
      switch (headOf(form)) {
        case 'import':
          return `(depends ${restOf(form).map(libraryOf).map(plain).join(' ')})`;
        case 'cond-expand': {
          const clauses = restOf(form)
            .map(itemsOf)
            .map(([test, ...body]) =>
              test ? `(${[plain(test), ...this.declare(body, place, depth)].join(' ')})` : '',
            );
          return `(cond-expand ${clauses.join(' ')})`;
        }
        case 'include-library-declarations':
          return included.flatMap((one) => this.declare(formsIn(this.add(one)), one, depth + 1));
        case 'include':
        case 'include-ci':
          for (const one of included) this.add(one);
          return [];
        case 'include-shared':
          throw new NotServed(
            `${place.from} includes compiled code`,
            'Publish it with "snow-chibi package".',
          );
        default:
          return [];
      }
    });
  }
}

async function packLibraries(input: PackInput): Promise<PackedRelease | null> {
  const { release } = input;
  const files = await withLinksFollowed(input);
  const snowball = new Snowball(new Map(files.map((file) => [file.path, file])));
  const libraries = new Map<string, string>();
  const byDepth = (a: ReleaseFile, b: ReleaseFile) => a.path.length - b.path.length;
  for (const file of files.filter(({ path }) => path.endsWith('.sld')).sort(byDepth)) {
    const [form] = formsIn(file);
    const [target, ...declarations] = headOf(form) === 'define-library' ? restOf(form) : [];
    const parts = itemsOf(target).map(written);
    const name = parts.join('/');
    if (!release.modules.includes(name) || libraries.has(name)) continue;
    if (!parts.every((part) => NAME_PART.test(part))) continue;
    const place = { from: file.path, to: `${name}.sld` };
    snowball.add(place);
    const fields = [`(name (${parts.join(' ')}))`, `(path "${place.to}")`];
    libraries.set(
      name,
      `(library ${[...fields, ...snowball.declare(declarations, place)].join(' ')})`,
    );
  }
  const names = [...libraries.keys()].sort((a, b) => a.length - b.length);
  const name = names.find((one) => one === release.declaredName) ?? names[0];
  if (name === undefined) return null;
  const licenses = files.filter(({ path }) => /^(?:licen[cs]e|copying)[^/]*$/i.test(path));
  const metadata: SnowMetadata = { libraries: Object.fromEntries(libraries) };
  const packed = inFolder('package', [...licenses, ...snowball.files.values()]);
  const long = packed.find(({ path }) => Buffer.byteLength(path) > MAX_PATH_BYTES);
  if (long) {
    const fix = 'Shorten that path, and tag a new version.';
    throw new NotServed(`the path ${long.path} is too long for Snow to unpack`, fix);
  }
  const folders = [...new Set(packed.flatMap(({ path }) => foldersOf(path)))];
  const path = `snow/${name}/${release.version}.tgz`;
  return {
    name,
    version: release.version,
    metadata,
    archives: [{ format: 'tar.gz', path, files: packed, folders }],
  };
}

/** Any release with R7RS libraries is served. Only one that is meant for Snow has a problem if not. */
export async function pack(input: PackInput): Promise<PackedRelease | null> {
  if (input.release.modules.length === 0) return null;
  return packLibraries(input).catch((error: unknown) => {
    if (error instanceof NotServed && !isSnowManifest(input.release)) return null;
    throw error;
  });
}
