import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { codeOf, messageOf, TagshelfError } from '../../registry/errors.js';
import { Unavailable } from '../../registry/outcome.js';
import { withoutCredentials } from '../../registry/urls.js';
import type { Session } from '../session.js';
import { isLocalPath } from '../spec.js';
import type { FetchTarget } from '../trust.js';
import { moveUnlessTaken, withScratch } from './cache.js';
import { fetchArchive } from './fetch-archive.js';
import { fetchCommit } from './fetch-commit.js';
import { refTargets } from './git-remote.js';
import { digestOf, filesIn, writeFiles } from './package-files.js';

const recordSchema = z.object({
  tree: z.string(),
  digest: z.string(),
  submodules: z.array(z.string()),
});

/** A package's files in the cache. */
export type CachedPackage = z.infer<typeof recordSchema> & { folder: string };

/** With no commit it is an archive. With no tree, whatever arrives is taken. */
export interface PackagePin {
  label: string;
  commit: string | null;
  tree: string | null;
}

const placeOf = (session: Session, pin: string) => join(session.cache, 'packages', pin);

/** Null also for an entry that was damaged or edited, which is then fetched again. */
async function cached(session: Session, pin: string): Promise<CachedPackage | null> {
  const place = placeOf(session, pin);
  const folder = join(place, 'files');
  try {
    const record = recordSchema.parse(JSON.parse(await readFile(join(place, 'record'), 'utf8')));
    return digestOf(filesIn(folder)) === record.digest ? { ...record, folder } : null;
  } catch {
    return null;
  }
}

function verify({ commit, tree: pinned }: PackagePin, tree: string): void {
  if (pinned === null || pinned === tree) return;
  const cause = commit ? 'the pin itself is wrong' : 'the archive has changed since it was pinned';
  throw new TagshelfError(`its files have tree ${tree}, not the pinned ${pinned}: ${cause}`);
}

async function download(
  session: Session,
  wanted: PackagePin,
  target: FetchTarget,
  scratch: string,
) {
  const [work, draft] = [join(scratch, 'work'), join(scratch, 'entry')];
  await mkdir(work);
  const { tree, files, submodules } = wanted.commit
    ? await fetchCommit(session, target, wanted.commit, work)
    : await fetchArchive(session, target, work);
  verify(wanted, tree);
  writeFiles(join(draft, 'files'), files);
  const record = { tree, digest: digestOf(filesIn(join(draft, 'files'))), submodules };
  await writeFile(join(draft, 'record'), JSON.stringify(record));

  const pin = wanted.commit ?? tree;
  const place = placeOf(session, pin);
  await mkdir(dirname(place), { recursive: true });
  if (!(await moveUnlessTaken(draft, place)) && !(await cached(session, pin))) {
    await rm(place, { recursive: true, force: true });
    await moveUnlessTaken(draft, place);
  }
  return { ...record, folder: join(place, 'files') };
}

async function explainFailure<T>(
  session: Session,
  what: string,
  target: FetchTarget,
  work: () => Promise<T>,
) {
  try {
    return await work();
  } catch (error) {
    session.signal.throwIfAborted();
    const isMissingFile =
      ['ENOENT', 'EISDIR'].includes(codeOf(error) ?? '') &&
      (target.url.startsWith('file:') || isLocalPath(target.url));
    if (!(error instanceof Unavailable || error instanceof TagshelfError || isMissingFile))
      throw error;
    const cause = messageOf(error).replace(/\.$/, '');
    const message = `could not get ${what} from ${target.url}: ${cause}. Nothing was changed.`;
    throw new TagshelfError(withoutCredentials(message), { cause: error });
  }
}

/** The verified files of a pin, from the cache or else downloaded. */
export async function fetchPackage(
  session: Session,
  wanted: PackagePin,
  target: FetchTarget,
): Promise<CachedPackage> {
  const pin = wanted.commit ?? wanted.tree;
  const known = pin === null ? null : await cached(session, pin);
  if (!known && session.offline && !isLocalPath(target.url))
    throw new TagshelfError(`${wanted.label} is not in the cache. Run it once without --offline.`);
  return explainFailure(session, wanted.label, target, async () => {
    if (!known)
      return withScratch(session, (scratch) => download(session, wanted, target, scratch));
    verify(wanted, known.tree);
    return known;
  });
}

export function refsAt(session: Session, name: string, target: FetchTarget) {
  const what = `the list of ${name}'s branches and tags`;
  if (session.offline)
    throw new TagshelfError(`${what} is needed, and is never cached. Run this without --offline.`);
  return explainFailure(session, what, target, () =>
    withScratch(session, (scratch) => refTargets(session, target, scratch)),
  );
}
