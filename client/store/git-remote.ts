import { setTimeout as sleep } from 'node:timers/promises';
import { TagshelfError } from '../../registry/errors.js';
import { withoutCredentials } from '../../registry/urls.js';
import {
  GitError,
  parseWebUrl,
  listRefs,
  separateCredentials,
  THROTTLE_WAITS_MS,
  tokenSettings,
  withConfinedGit,
  withRetries,
  type GitOptions,
} from '../../transport/index.js';
import type { Session } from '../session.js';
import { isOnGitHub, type FetchTarget } from '../trust.js';

const HIDDEN = /not found|error: 403/i;

export const refusal = (reason: string) =>
  new TagshelfError(`the URL ${reason}. If it is safe, list it under "trust" in tagshelf.json`);

type GitCall<T> = (url: string, options: GitOptions) => Promise<T>;

/** Runs a git command that talks to a remote. No secret is ever among its arguments. */
export function askRemote<T>(session: Session, target: FetchTarget, run: GitCall<T>): Promise<T> {
  return withRetries(
    () => askOnce(session, target, run),
    async (error, failures) => {
      if (!(error instanceof GitError)) return false;
      // A host may answer one request with a stray 401.
      if (!error.isThrottled) return error.wantsLogin && failures === 1;
      const ms = THROTTLE_WAITS_MS[failures - 1];
      if (ms === undefined) return false;
      const hint =
        !session.token && isOnGitHub(session, target.url) ? ' Set GITHUB_TOKEN to avoid it.' : '';
      session.warn(`the git host is limiting downloads, so this waits and tries again.${hint}`);
      return sleep(ms, true, { signal: session.signal });
    },
  );
}

async function askOnce<T>(
  session: Session,
  { url, listedBy }: FetchTarget,
  run: GitCall<T>,
): Promise<T> {
  const { timeoutMs, signal, token } = session;
  const git = (remote: string, settings: string[]) => run(remote, { timeoutMs, signal, settings });
  const logIn = (remote: string) => {
    const login = separateCredentials(remote);
    return git(login.url, login.settings);
  };
  if (listedBy !== undefined) {
    const bare = withoutCredentials(url);
    const answer = await withConfinedGit(session.web, bare, listedBy, (rules) => git(bare, rules));
    if (answer.kind === 'refused') throw refusal(answer.reason);
    return answer.value;
  }
  const web = parseWebUrl(url);
  if (web && (web.username || web.password)) return logIn(url);
  try {
    // The token comes second, since an expired one would shut us out of public repositories too.
    return await git(url, []);
  } catch (error) {
    if (!(error instanceof GitError) || !token || !web || !isOnGitHub(session, url)) throw error;
    if (error.isThrottled) {
      // If the token is refused, as by an IP allow list, waiting is still a way through.
      return git(url, tokenSettings(url, token)).catch((refused: unknown) => {
        const isRefusal =
          refused instanceof GitError &&
          (refused.wantsLogin || /error: [34]0\d/.test(refused.stderr));
        throw isRefusal ? error : refused;
      });
    }
    if (!error.wantsLogin && !HIDDEN.test(error.stderr)) throw error;
    return logIn(Object.assign(web, { username: 'x-access-token', password: token }).href);
  }
}

/** `HEAD` and the full name of each branch and tag, with the object that it leads to. */
export async function refTargets(session: Session, target: FetchTarget, cwd: string) {
  const { head, branches, tags } = await askRemote(session, target, (url, options) =>
    listRefs(url, { ...options, cwd, withBranches: true }),
  );
  const targets = new Map<string, string>(head === null ? [] : [['HEAD', head]]);
  for (const [name, id] of branches) targets.set(`refs/heads/${name}`, id);
  for (const [name, { target }] of tags) targets.set(`refs/tags/${name}`, target);
  return targets;
}
