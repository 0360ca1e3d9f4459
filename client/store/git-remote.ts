import { TagshelfError } from '../../registry/errors.js';
import { withoutCredentials } from '../../registry/urls.js';
import {
  GitError,
  parseWebUrl,
  listRefs,
  separateCredentials,
  withConfinedGit,
  type GitOptions,
} from '../../transport/index.js';
import type { Session } from '../session.js';
import { isOnGitHub, type FetchTarget } from '../trust.js';

const NEEDS_LOGIN =
  /could not read (Username|Password)|Authentication failed|not found|error: 40[13]/i;

export const refusal = (reason: string) =>
  new TagshelfError(`the URL ${reason}. If it is safe, list it under "trust" in tagshelf.json`);

/** Runs a git command that talks to a remote. No secret is ever among its arguments. */
export async function askRemote<T>(
  session: Session,
  { url, listedBy }: FetchTarget,
  run: (url: string, options: GitOptions) => Promise<T>,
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
    const needsLogin = error instanceof GitError && NEEDS_LOGIN.test(error.stderr);
    if (!needsLogin || !token || !web || !isOnGitHub(session, url)) throw error;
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
