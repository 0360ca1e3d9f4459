import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { ArchiveStore } from './archive-store.js';
import { ContentStore } from './content-store.js';
import { dataPaths, readIndex } from './data-folder.js';
import { writeAtomically, writeDurably } from './files.js';
import { formatIndex, formatTime, hasSameContent } from './index-file.js';
import { acquireLock, type Lock } from './lock.js';
import { contentIdsOf } from './lookup.js';
import {
  FORMAT_VERSION,
  indexJsonSchema,
  type Index,
  type Package,
  type Release,
} from './schema.js';
import { nextStatus, readStatus, type CrawlCoverage } from './status.js';

const GIT_ATTRIBUTES = `# Content files are named by their hash, so git must not change their line ends.
content/** text=auto eol=lf
`;

interface NextState extends Pick<Index, 'tags' | 'packages' | 'problems'> {
  /** The text of `tags.json`, if that changes. */
  tagsFile?: string;
}

export interface DataUpdate {
  previous: Index | null;
  content: ContentStore;
  archives: ArchiveStore;
  cache: string;
  scratch: string;
  /** Makes this the data folder's state, and records the check that led to it. */
  commit(next: NextState, check?: CrawlCoverage): Promise<{ index: Index; changed: boolean }>;
}

/** Runs `work` as the only writer of a data folder. Until it commits, nothing that counts changes. */
export async function updateDataFolder<T>(
  folder: string,
  work: (data: DataUpdate) => Promise<T>,
): Promise<T> {
  const paths = dataPaths(resolve(folder));
  const firstCreated = await mkdir(paths.cache, { recursive: true });
  const lock = await acquireLock(paths.lock, folder);
  let data: DataUpdate | undefined;
  let succeeded = false;
  try {
    // Whatever is in there was left by a crawl that was killed.
    await rm(paths.scratch, { recursive: true, force: true, maxRetries: 3 });
    await mkdir(paths.scratch);
    const scratch = await mkdtemp(join(paths.scratch, 'run-'));
    const ignore = join(paths.cache, '.gitignore');
    if (!existsSync(ignore)) await writeAtomically(ignore, '*\n', scratch);
    const previous = await readIndex(folder);
    const content = await ContentStore.open(folder, scratch);
    const archives = await ArchiveStore.open(folder, scratch);
    const opened = { previous, content, archives, cache: paths.cache, scratch };
    data = { ...opened, commit: (next, check) => commit(folder, opened, lock, next, check) };
    const result = await work(data);
    succeeded = true;
    return result;
  } finally {
    await Promise.allSettled([data?.content.flush(), data?.archives.flush()]);
    if (data)
      await rm(data.scratch, { recursive: true, force: true, maxRetries: 3 }).catch(
        () => undefined,
      );
    if (!succeeded && firstCreated !== undefined) await removeCreated(paths.cache, firstCreated);
    await lock.release();
  }
}

/** A first crawl that fails leaves no folder behind. */
async function removeCreated(cache: string, firstCreated: string): Promise<void> {
  await rm(cache, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  for (
    let folder = dirname(cache);
    folder.length >= firstCreated.length;
    folder = dirname(folder)
  ) {
    await rmdir(folder).catch(() => undefined);
  }
}

/** A commit may carry any date, and one in the future would be the newest release for ever. */
function withoutFutureDates(pkg: Package, now: string): Package {
  const limit = Date.parse(now);
  const isAhead = ({ date }: Release) => date !== null && Date.parse(date) > limit;
  if (!pkg.versions.some(isAhead)) return pkg;
  return {
    ...pkg,
    versions: pkg.versions.map((one) => (isAhead(one) ? { ...one, date: now } : one)),
  };
}

async function commit(
  folder: string,
  { previous, content, archives, scratch }: Omit<DataUpdate, 'commit'>,
  lock: Lock,
  { tags, packages, problems, tagsFile }: NextState,
  check: CrawlCoverage | undefined,
): Promise<{ index: Index; changed: boolean }> {
  const paths = dataPaths(folder);
  const now = formatTime(new Date());
  // A clock that has been set back must not rewrite the dates that were right.
  const latest = previous && previous.updatedAt > now ? previous.updatedAt : now;
  const dated = packages.map((pkg) => withoutFutureDates(pkg, latest));
  const next: Index = {
    formatVersion: FORMAT_VERSION,
    updatedAt: now,
    tags,
    packages: dated,
    problems,
  };
  const index = previous && hasSameContent(previous, next) ? previous : next;
  const changed = index === next;

  // All that needs disk space is written aside first; only renames touch the data folder.
  const files: [path: string, text: string][] = [];
  // The schema describes the index beside it, so it changes only with that.
  if (changed || !existsSync(paths.schema)) files.push([paths.schema, indexJsonSchema()]);
  if (!existsSync(paths.attributes)) files.push([paths.attributes, GIT_ATTRIBUTES]);
  if (tagsFile !== undefined) files.push([paths.tags, tagsFile]);
  if (changed) files.push([paths.index, formatIndex(index)]);
  if (check) {
    const earlier = previous && (await readStatus(folder, previous));
    files.push([paths.status, JSON.stringify(nextStatus(earlier, check, now))]);
  }
  const draftOf = (position: number) => join(scratch, `draft-${position}`);
  await Promise.all([
    content.flush(),
    archives.flush(),
    ...files.map(([, text], at) => writeDurably(draftOf(at), text)),
  ]);

  lock.confirm();
  const named = new Set(index.packages.flatMap(contentIdsOf));
  content.publish(named);
  // Erasing comes before the index, so that the crawl after a kill knows what is left to erase.
  await archives.publish(previous?.packages ?? [], index.packages);
  for (const [position, [path]] of files.entries()) await rename(draftOf(position), path);
  await content.prune(named);
  return { index, changed };
}
