import { TagshelfError } from '../../registry/errors.js';
import { withoutCredentials } from '../../registry/urls.js';
import {
  GitError,
  parseWebUrl,
  runGit,
  separateCredentials,
  withConfinedGit,
  type GitOptions,
} from '../../transport/index.js';
import type { Session } from '../session.js';
import { isOnGitHub, type Route } from './route.js';

const NEEDS_LOGIN =
  /could not read (Username|Password)|Authentication failed|not found|error: 40[13]/i;

export const refusal = (reason: string) =>
  new TagshelfError(`the URL ${reason}. If it is safe, list it under "trust" in tagshelf.json`);

/** Runs a git command that talks to a remote. No secret is ever among its arguments. */
export async function askRemote<T>(
  session: Session,
  { url, listedBy }: Route,
  run: (url: string, options: GitOptions) => Promise<T>,
): Promise<T> {
  const { timeoutMs, signal, token } = session;
  const git = (address: string, settings: string[]) =>
    run(address, { timeoutMs, signal, settings });
  const logIn = (address: string) => {
    const login = separateCredentials(address);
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
export async function listRefs(session: Session, route: Route, cwd: string) {
  const output = await askRemote(session, route, (url, options) =>
    runGit(['ls-remote', '--', url, 'HEAD', 'refs/heads/*', 'refs/tags/*'], { ...options, cwd }),
  );
  const refs = new Map<string, string>();
  // A tag's own line comes first, and the peeled one then takes its place.
  for (const [, id = '', name = ''] of output.toString().matchAll(/^(\w+)\t(.+?)(?:\^\{\})?$/gm)) {
    refs.set(name, id);
  }
  return refs;
}
