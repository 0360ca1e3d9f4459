import { GitError, listRefs, withConfinedGit } from '../../transport/index.js';
import type { SourceContext } from './context.js';
import { downloaderFor } from './lists/fetch-list.js';

/** Whether a repository is closed to git without the user's credentials. May throw `Unavailable`. */
export async function refusesAnonymousGit(
  url: string,
  context: Omit<SourceContext, 'repository'>,
): Promise<boolean> {
  const { scratch: cwd, signal, timeoutMs, spent } = context;
  try {
    const answer = await withConfinedGit(downloaderFor(context), url, url, (settings) => {
      spent.git++;
      return listRefs(url, { cwd, signal, timeoutMs, settings });
    });
    return answer.kind !== 'found';
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    // "Not allowed" is a URL that the user's settings turn into one for SSH.
    if (error.wantsLogin || error.isNotFound || /error: 403|not allowed/.test(error.stderr))
      return true;
    throw error;
  }
}
