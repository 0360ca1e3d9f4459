import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Remote } from '../../crawler/discover/source.js';
import { absent, Unavailable } from '../../registry/outcome.js';
import type { WaitBudget } from '../wait-budget.js';
import { openCheckouts } from './checkouts.js';
import { separateCredentials } from './credentials.js';
import { fetchObjects, isByIdRefused, isGone } from './fetch-objects.js';
import { listRefs } from './list-refs.js';
import { offersOf, refIdFor, type Refs } from './refs.js';
import { GitError, GitTimeout, runGit } from './run-git.js';

export interface FetchContext {
  scratch: string;
  timeoutMs: number;
  signal: AbortSignal;
  waitBudget: WaitBudget;
  countRequest(kind: 'git'): void;
}

/** Shared by the repositories of one host, so that a dead host is not waited for once for each. */
export interface HostRecord {
  hasAnswered: boolean;
  silences: number;
}

const ATTEMPTS = 3;
const MAX_SILENCES = 6;
const NOT_FOUND = /^fatal: repository '.*' not found$/m;
const LASTING =
  /not found|not appear to be a git|Authentication failed|could not read Username|not allowed|Permission denied|error: (30\d|40[0-4]|451)/i;

/** A repository on any host: its tags from one `ls-remote`, and objects only when they are wanted. */
export function fetchedRemote(
  location: string,
  archiveUrl: Remote['archiveUrl'],
  context: FetchContext & { host: HostRecord; settings: string[] },
): Remote {
  const { url, settings } = separateCredentials(location);
  const { scratch, signal, timeoutMs, host } = context;
  const options = { cwd: scratch, signal, timeoutMs, settings: [...context.settings, ...settings] };
  let refs: Refs = { head: null, tags: new Map() };
  let gitDir: string | null = null;

  async function exchange<T>(attempt: () => Promise<T>): Promise<T> {
    for (let failures = 1; ; failures++) {
      // A host that has answered before is waited for again, while the allowance lasts.
      const isSilent = host.silences >= MAX_SILENCES;
      if (isSilent && !(host.hasAnswered && context.waitBudget.afford(timeoutMs))) {
        throw new Unavailable('its git host does not answer');
      }
      context.countRequest('git');
      try {
        const result = await attempt();
        Object.assign(host, { hasAnswered: true, silences: 0 });
        return result;
      } catch (error) {
        if (error instanceof GitTimeout) host.silences++;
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
    async offers() {
      try {
        refs = await exchange(() => listRefs(url, scratch, options));
      } catch (error) {
        if (error instanceof GitError && NOT_FOUND.test(error.stderr)) return absent;
        throw error;
      }
      return offersOf(refs);
    },

    async open(wanted) {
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
      return openCheckouts(folder, refs, wanted, archiveUrl, { signal });
    },

    archiveUrl,

    async close() {
      if (gitDir !== null) await rm(gitDir, { recursive: true, force: true });
      gitDir = null;
    },
  };
}
