import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { absent, Unavailable } from '../../registry/outcome.js';
import type { CommitRequest, GitRemote } from '../remote.js';
import type { RequestCounts } from '../request-counts.js';
import { backOffMs, THROTTLE_WAITS_MS, withRetries, type WaitBudget } from '../retry.js';
import { separateCredentials } from './credentials.js';
import { fetchObjects, FetchTooLarge, isByIdRefused, isGone, packBytes } from './fetch-objects.js';
import { openLocalCommits } from './local-remote.js';
import { listRefs, parseRefs, refIdFor, tagListingOf } from './refs.js';
import { GitError, GitTimeout } from './run-git.js';

export interface GitFetchContext {
  scratch: string;
  timeoutMs: number;
  signal: AbortSignal;
  waitBudget: WaitBudget;
  spent: RequestCounts;
}

export interface GitAccess {
  /** Extra `git -c` settings. */
  settings?: string[];
  /** The host's API lists it as public, so a demand for a login will pass. */
  isPublic?: boolean;
}

/** Shared by the repositories of one host, so that a dead host is not waited for once for each. */
export interface GitHostHealth {
  hasAnswered: boolean;
  timeouts: number;
}

const MAX_ATTEMPTS = 3;
const MAX_TIMEOUTS = 6;
const PERMANENT =
  /not found|not appear to be a git|not allowed|Permission denied|Host key verification|error: (30\d|40[0-4]|451)/i;

/** How long to wait before trying again; undefined if another try would not help. */
function retryDelayMs(error: Unavailable, failures: number, isPublic: boolean) {
  if (error instanceof FetchTooLarge) return undefined;
  if (error instanceof GitError) {
    // Throttling can also come as a 401: https://github.com/strelov1/freehire/pull/2331
    if (error.isThrottled || (error.wantsLogin && isPublic)) return THROTTLE_WAITS_MS[failures - 1];
    if (error.wantsLogin) return failures === 1 ? backOffMs(0) : undefined;
    if (isGone(error) || PERMANENT.test(error.stderr)) return undefined;
  }
  return failures < MAX_ATTEMPTS ? backOffMs(failures) : undefined;
}

/** What `git init --bare` makes (see `git help repository-layout`), without the cost of a process. */
async function emptyRepository(scratch: string, sampleId: string): Promise<string> {
  const folder = await mkdtemp(join(scratch, 'git-'));
  const format =
    sampleId.length === 64
      ? 'repositoryFormatVersion = 1\n[extensions]\nobjectFormat = sha256\n'
      : '';
  await Promise.all([
    mkdir(join(folder, 'objects', 'pack'), { recursive: true }),
    mkdir(join(folder, 'refs')),
    writeFile(join(folder, 'HEAD'), 'ref: refs/heads/main\n'),
    writeFile(join(folder, 'config'), `[core]\nbare = true\n${format}`),
  ]);
  return folder;
}

/** A repository on any host: its tags from one `ls-remote`, and objects only when they are wanted. */
export function fetchedRemote(
  location: string,
  context: GitFetchContext &
    GitAccess & { host: GitHostHealth; mayKeep?: (bytes: number) => boolean },
): GitRemote {
  const { url, settings } = separateCredentials(location);
  const { scratch, signal, timeoutMs, host, waitBudget, isPublic = false } = context;
  const options = {
    cwd: scratch,
    signal,
    timeoutMs,
    settings: [...(context.settings ?? []), ...settings],
  };
  let refs = parseRefs('');
  let hasListed = false;
  let gitDir: string | null = null;
  /** The commits and tags that `gitDir` has been asked to hold. */
  const fetched = new Set<string>();
  let isHandedOver = false;

  async function exchange<T>(run: () => Promise<T>): Promise<T> {
    let isHostDown = false;
    async function attempt(): Promise<T> {
      // A host that has answered before gets more tries, while the wait budget lasts.
      isHostDown =
        host.timeouts >= MAX_TIMEOUTS && !(host.hasAnswered && waitBudget.trySpend(timeoutMs));
      if (isHostDown) throw new Unavailable('its git host does not answer');
      context.spent.git++;
      const result = await run();
      Object.assign(host, { hasAnswered: true, timeouts: 0 });
      return result;
    }
    return withRetries(attempt, (error, failures) => {
      if (error instanceof GitTimeout) host.timeouts++;
      const ms = isHostDown ? undefined : retryDelayMs(error, failures, isPublic);
      return ms !== undefined && waitBudget.wait(ms, error.message);
    });
  }

  async function list(): Promise<void> {
    refs = await exchange(() => listRefs(url, options));
    hasListed = true;
  }

  async function fetchInto(folder: string, wanted: CommitRequest[]): Promise<void> {
    const fetch = (ids: string[], withHistory = false) =>
      exchange(() => fetchObjects(folder, url, ids, options, withHistory));
    if (!hasListed) {
      try {
        await fetch([...new Set(wanted.map((one) => one.annotation ?? one.target))]);
        return;
      } catch (error) {
        if (!isGone(error)) throw error;
        await list();
      }
    }
    const advertised = new Set(wanted.flatMap((one) => refIdFor(one, refs) ?? []));
    if (advertised.size > 0) await fetch([...advertised]);
    // A commit that no ref names may be gone, which would fail a shared fetch.
    for (const { target } of wanted.filter((one) => refIdFor(one, refs) === null)) {
      try {
        await fetch([target]);
      } catch (error) {
        if (!isGone(error)) throw error;
        if (!isByIdRefused(error)) continue;
        // An old server gives out no commit by its id, but it may be in a ref's history.
        await fetch(['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'], true);
        break;
      }
    }
  }

  async function folderWith(wanted: CommitRequest[]): Promise<string> {
    const folder = (gitDir ??= await emptyRepository(scratch, wanted[0]?.target ?? ''));
    const idOf = (one: CommitRequest) => refIdFor(one, refs) ?? one.target;
    const lacking = wanted.filter((one) => !fetched.has(idOf(one)));
    if (lacking.length > 0) await fetchInto(folder, lacking);
    for (const one of lacking) fetched.add(idOf(one)).add(one.target);
    return folder;
  }

  return {
    async listTags() {
      try {
        await list();
      } catch (error) {
        if (error instanceof GitError && error.isNotFound) return absent;
        throw error;
      }
      return tagListingOf(refs);
    },

    async openCommits(wanted) {
      return openLocalCommits(await folderWith(wanted), refs, wanted, { signal });
    },

    fetchCommits(wanted) {
      isHandedOver = true;
      return folderWith(wanted);
    },

    async close() {
      if (gitDir === null || (!isHandedOver && context.mayKeep?.(await packBytes(gitDir)))) return;
      await rm(gitDir, { recursive: true, force: true });
      gitDir = null;
      fetched.clear();
    },
  };
}
