import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { codeOf, messageOf, TagshelfError } from '../../registry/errors.js';
import { Unavailable } from '../../registry/outcome.js';
import { withoutCredentials } from '../../registry/urls.js';
import { selectPackageFiles, UnreadableTree } from '../../transport/index.js';
import type { Session } from '../session.js';
import { isLocalPath } from '../spec.js';
import type { FetchTarget } from '../trust.js';
import { cacheKey, moveUnlessTaken, withScratch } from './cache.js';
import { fetchArchive } from './fetch-archive.js';
import { expandCommitId, fetchCommit } from './fetch-commit.js';
import { fetchMirrored } from './fetch-mirrored.js';
import { refTargets } from './git-remote.js';
import { digestOf, filesIn, uninstallable, writeFiles, type FetchedTree } from './package-files.js';

const recordSchema = z.object({
  tree: z.string(),
  digest: z.string(),
  submodules: z.array(z.string()),
  droppedLinks: z.array(z.string()).default([]),
});

/** A package's files in the cache. */
export type CachedPackage = z.infer<typeof recordSchema> & { folder: string };

/** With no commit it is an archive. With no tree, whatever arrives is taken. */
export interface PackagePin {
  label: string;
  commit: string | null;
  /** Of the whole commit or archive, also for a package in a `directory` of it. */
  tree: string | null;
  directory?: string;
  /** URLs or paths of source archives that may hold its files. They are tried first. */
  mirrors?: string[];
}

function placeOf(session: Session, { commit, tree, directory }: Omit<PackagePin, 'label'>) {
  const member = directory ? `-${cacheKey(directory)}` : '';
  return join(session.cache, 'packages', `${commit ?? tree ?? 'unpinned'}${member}`);
}

/** Null also for an entry that was damaged or edited, which is then fetched again. */
export async function cachedPackage(
  session: Session,
  pin: Omit<PackagePin, 'label'>,
): Promise<CachedPackage | null> {
  const byTree = () =>
    pin.commit && pin.tree ? entryAt(placeOf(session, { ...pin, commit: null })) : null;
  return (await entryAt(placeOf(session, pin))) ?? byTree();
}

async function entryAt(place: string): Promise<CachedPackage | null> {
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
  const cause = commit
    ? "the pin itself is wrong. Restore tagshelf.lock from version control, or tell the source's operator"
    : 'the archive has changed since it was pinned. If you trust it, run "tagshelf update --refresh"';
  throw new TagshelfError(`its files have tree ${tree}, not the pinned ${pinned}: ${cause}`);
}

async function addToCache(session: Session, pin: PackagePin, fetched: FetchedTree, draft: string) {
  const { tree } = fetched;
  verify(pin, tree);
  const selection = selectPackageFiles(fetched.entries, pin.directory);
  if ('kind' in selection) throw uninstallable(selection);
  const contents = await fetched.read(selection.files.map(({ entry }) => entry));
  const files = selection.files.map(({ path, entry: { kind } }, at) => {
    return { path: path.toString('latin1'), kind, bytes: () => contents[at] ?? Buffer.alloc(0) };
  });
  writeFiles(join(draft, 'files'), files);
  const prefix = pin.directory ? `${pin.directory}/` : '';
  const record = {
    tree,
    digest: digestOf(filesIn(join(draft, 'files'))),
    submodules: fetched.submodules
      .filter((path) => path.startsWith(prefix))
      .map((path) => path.slice(prefix.length)),
    droppedLinks: selection.droppedLinks,
  };
  await writeFile(join(draft, 'record'), JSON.stringify(record));

  const place = placeOf(session, { ...pin, tree });
  await mkdir(dirname(place), { recursive: true });
  if (!(await moveUnlessTaken(draft, place)) && !(await entryAt(place))) {
    await rm(place, { recursive: true, force: true });
    await moveUnlessTaken(draft, place);
  }
  return { ...record, folder: join(place, 'files') };
}

/** Null if no mirror gives the pinned files. */
async function addFromMirror(session: Session, pin: PackagePin, scratch: string) {
  const { tree, directory, mirrors = [] } = pin;
  if (tree === null) return null;
  let failure: string | undefined;
  for (const url of mirrors.filter((one) => !session.offline || isLocalPath(one))) {
    try {
      const folder = await mkdtemp(join(scratch, 'mirror-'));
      const fetched = await fetchMirrored(session, url, { tree, directory }, folder);
      // Only git can show that a commit has this tree, so the cache must not say so.
      const draft = await mkdtemp(join(scratch, 'entry-'));
      return await addToCache(session, { ...pin, commit: null }, fetched, draft);
    } catch (error) {
      session.signal.throwIfAborted();
      const isMissing = codeOf(error) === 'ENOENT';
      if (error instanceof UnreadableTree)
        failure = 'its archive holds other files than are pinned';
      else if (error instanceof Unavailable || error instanceof TagshelfError || isMissing)
        failure = messageOf(error).replace(/\.( .*)?$/, '');
      else throw error;
    }
  }
  if (failure)
    session.warn(withoutCredentials(`the mirror did not give ${pin.label}: ${failure}.`));
  return null;
}

/** The next step after a failed download, where the failure does not name one. */
function adviceOn(error: unknown, { url, listedBy }: FetchTarget): string {
  // A repository may have such a name too, so it is tried first.
  if (/\.(zip|tar|tar\.(xz|bz2|zst))$/i.test(url))
    return 'If it is an archive, give a .tar.gz, or unpack it and install the folder';
  if (url.startsWith('file:') || isLocalPath(url)) return 'Check that path';
  const isNetwork = /resolve host|connect|timed? ?out|too long|stalled|\b5\d\d\b/i;
  if (listedBy !== undefined && !(error instanceof Error && isNetwork.test(error.message))) {
    return 'If it needs your own git settings, SSH keys or passwords, list the URL under "trust" in tagshelf.json';
  }
  return 'Check the URL and your connection, and for a private repository that plain git can clone it or GITHUB_TOKEN is set';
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
    const cause = isMissingFile ? 'there is no such file' : messageOf(error).replace(/\.$/, '');
    const advice = error instanceof TagshelfError ? '' : `. ${adviceOn(error, target)}`;
    const message = `could not get ${what} from ${target.url}: ${cause}${advice}. Nothing was changed.`;
    throw new TagshelfError(withoutCredentials(message), { cause: error });
  }
}

/** The verified files of a pin, from the cache or else downloaded. */
export type PackageFetcher = (pin: PackagePin) => Promise<CachedPackage>;

/** Lends a fetcher for packages that share a commit or an archive, which it downloads at most once. */
export function withFetcher<T>(
  session: Session,
  target: FetchTarget,
  work: (fetch: PackageFetcher) => Promise<T>,
): Promise<T> {
  return withScratch(session, (scratch) => {
    let fetched: FetchedTree | undefined;
    return work(async (pin) => {
      const known =
        (await cachedPackage(session, pin)) ?? (await addFromMirror(session, pin, scratch));
      if (!known && session.offline && !isLocalPath(target.url))
        throw new TagshelfError(`${pin.label} is not in the cache. Run it once without --offline.`);
      return explainFailure(session, pin.label, target, async () => {
        if (known) {
          verify(pin, known.tree);
          return known;
        }
        fetched ??= pin.commit
          ? await fetchCommit(session, target, pin.commit, await mkdtemp(join(scratch, 'git-')))
          : await fetchArchive(session, target, pin.tree, await mkdtemp(join(scratch, 'archive-')));
        return addToCache(session, pin, fetched, await mkdtemp(join(scratch, 'entry-')));
      });
    });
  });
}

function askRepository<T>(
  session: Session,
  what: string,
  target: FetchTarget,
  ask: (scratch: string) => Promise<T>,
) {
  if (session.offline)
    throw new TagshelfError(`${what} is needed, and is never cached. Run this without --offline.`);
  return explainFailure(session, what, target, () => withScratch(session, ask));
}

export function refsAt(session: Session, name: string, target: FetchTarget) {
  return askRepository(session, `the list of ${name}'s branches and tags`, target, (scratch) =>
    refTargets(session, target, scratch),
  );
}

export function commitAt(
  session: Session,
  name: string,
  target: FetchTarget,
  id: { prefix: string; isSha256: boolean },
) {
  return askRepository(session, `the history of ${name}`, target, (scratch) =>
    expandCommitId(session, target, id, scratch),
  );
}
