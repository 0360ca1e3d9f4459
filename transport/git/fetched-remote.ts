import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { absent, Unavailable } from '../../registry/outcome.js';
import type { GitRemote } from '../remote.js';
import type { RequestCounts } from '../request-counts.js';
import type { WaitBudget } from '../wait-budget.js';
import { separateCredentials } from './credentials.js';
import { fetchObjects, isByIdRefused, isGone } from './fetch-objects.js';
import { openLocalCommits } from './local-remote.js';
import { listRefs, parseRefs, refIdFor, tagListingOf } from './refs.js';
import { GitError, GitTimeout, runGit } from './run-git.js';

export interface FetchContext {
  scratch: string;
  timeoutMs: number;
  signal: AbortSignal;
  waitBudget: WaitBudget;
  spent: RequestCounts;
}

/** Shared by the repositories of one host, so that a dead host is not waited for once for each. */
export interface HostRecord {
  hasAnswered: boolean;
  timeouts: number;
}

const ATTEMPTS = 3;
const MAX_TIMEOUTS = 6;
const NOT_FOUND = /^fatal: repository '.*' not found$/m;
const LASTING =
  /not found|not appear to be a git|Authentication failed|could not read Username|not allowed|Permission denied|error: (30\d|40[0-4]|451)/i;

/** A repository on any host: its tags from one `ls-remote`, and objects only when they are wanted. */
export function fetchedRemote(
  location: string,
  context: FetchContext & { host: HostRecord; settings: string[] },
): GitRemote {
  const { url, settings } = separateCredentials(location);
  const { scratch, signal, timeoutMs, host } = context;
  const options = { cwd: scratch, signal, timeoutMs, settings: [...context.settings, ...settings] };
  let refs = parseRefs('');
  let gitDir: string | null = null;

  async function exchange<T>(attempt: () => Promise<T>): Promise<T> {
    for (let failures = 1; ; failures++) {
      // A host that has answered before is waited for again, while the allowance lasts.
      const isSilent = host.timeouts >= MAX_TIMEOUTS;
      if (isSilent && !(host.hasAnswered && context.waitBudget.afford(timeoutMs))) {
        throw new Unavailable('its git host does not answer');
      }
      context.spent.git++;
      try {
        const result = await attempt();
        Object.assign(host, { hasAnswered: true, timeouts: 0 });
        return result;
      } catch (error) {
        if (error instanceof GitTimeout) host.timeouts++;
        if (!(error instanceof Unavailable) || failures === ATTEMPTS) throw error;
        if (isGone(error) || (error instanceof GitError && LASTING.test(error.stderr))) throw error;
        if (!(await context.waitBudget.backOff(failures, error.message))) throw error;
      }
    }
  }

  async function emptyRepository(sampleId: string): Promise<string> {
    const folder = await mkdtemp(join(scratch, 'git-'));
    const format = `--object-format=${sampleId.length === 64 ? 'sha256' : 'sha1'}`;
    await runGit(['init', '--quiet', '--bare', '--template=', format, folder], { signal });
    return folder;
  }

  return {
    async listTags() {
      try {
        refs = await exchange(() => listRefs(url, options));
      } catch (error) {
        if (error instanceof GitError && NOT_FOUND.test(error.stderr)) return absent;
        throw error;
      }
      return tagListingOf(refs);
    },

    async openCommits(wanted) {
      const folder = (gitDir ??= await emptyRepository(wanted[0]?.target ?? ''));
      const fetch = (ids: string[], withHistory = false) =>
        exchange(() => fetchObjects(folder, url, ids, options, withHistory));
      const advertised = new Set(wanted.flatMap((one) => refIdFor(one, refs) ?? []));
      if (advertised.size > 0) await fetch([...advertised]);
      // A pin that no ref names may be gone, and one such would fail a shared fetch.
      for (const { target } of wanted.filter((one) => refIdFor(one, refs) === null)) {
        try {
          await fetch([target]);
        } catch (error) {
          if (!isGone(error)) throw error;
          if (!isByIdRefused(error)) continue;
          // An old server gives out no commit by its id, but the pin may lie behind a ref.
          await fetch(['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'], true);
          break;
        }
      }
      return openLocalCommits(folder, refs, wanted, { signal });
    },

    async close() {
      if (gitDir !== null) await rm(gitDir, { recursive: true, force: true });
      gitDir = null;
    },
  };
}
