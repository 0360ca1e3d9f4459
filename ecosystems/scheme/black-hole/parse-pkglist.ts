import { Unavailable } from '../../../registry/outcome.js';
import { fault } from '../../../registry/problems.js';
import type { About, Fault } from '../../../registry/schema.js';
import { parseErrorOf } from '../../shared/parse-error.js';
import { DatumError, headOf, itemsOf, restOf, type Datum } from '../../shared/sexp/datum.js';
import { readAll } from '../../shared/sexp/read.js';
import { aboutOf, declaredVersion } from '../../shared/tidy.js';
import { gambit } from '../dialects.js';
import { readPackageForm } from './pkgfile.js';

export interface ListedRelease {
  url: string;
  version: string;
  about: Partial<About>;
}

export interface ListedPackage {
  releases: ListedRelease[];
  /** One for each release that could not be made out. */
  faults: Fault[];
}

const FIX = 'Write an entry as ("NAME" ("TARBALL-URL" (package (version v1.2))) …).';

/** Packages by lower-case name, and a fault for each entry that has no name. */
export function parsePkglist(text: string) {
  const packages = new Map<string, ListedPackage>();
  const nameless: Fault[] = [];
  for (const [at, entry] of entriesOf(text).entries()) {
    const name = headOf(entry)?.toLowerCase();
    if (!name) {
      nameless.push(fault('bad-entry', `Entry ${at + 1} of the list has no name.`, FIX));
      continue;
    }
    const listed = packages.get(name) ?? { releases: [], faults: [] };
    packages.set(name, listed);
    for (const [position, release] of restOf(entry).entries()) {
      try {
        listed.releases.push(releaseOf(release, text));
      } catch (error) {
        if (!(error instanceof DatumError)) throw error;
        const message = `Its release ${position + 1} in the list: ${parseErrorOf(error, '').cause}.`;
        listed.faults.push(fault('bad-entry', message, FIX));
      }
    }
  }
  return { packages, nameless };
}

function entriesOf(text: string): Datum[] {
  try {
    // Black Hole stops at the first datum, but a stray ")" would then drop the packages after it.
    const [list, extra] = readAll(text, gambit);
    if (list?.kind !== 'list') throw new DatumError('it should hold one list', list?.at ?? 0);
    if (extra) throw new DatumError('this comes after the end of the list', extra.at);
    return list.items;
  } catch (error) {
    if (!(error instanceof DatumError)) throw error;
    const { cause, line = 1, column = 1 } = parseErrorOf(error, text);
    throw new Unavailable(`it is not a package list: line ${line}, column ${column}: ${cause}`);
  }
}

function releaseOf(release: Datum, text: string): ListedRelease {
  const [url, form] = itemsOf(release);
  if (url?.kind !== 'string' || !form) {
    throw new DatumError('it should be a URL in quotes and a (package …) form', release.at);
  }
  const manifest = readPackageForm(form, text);
  const version = declaredVersion(manifest);
  if (!version) throw new DatumError('it has no version such as v1.2', form.at);
  return { url: url.text.trim(), version, about: aboutOf(manifest) };
}
