import { getOrMake } from '../../../registry/maps.js';
import type { Package } from '../../../registry/schema.js';
import { withoutCredentials } from '../../../registry/urls.js';
import { GitError, withConfinedGit, type GitRemote } from '../../../transport/index.js';
import type { SourceContext } from '../context.js';
import type { Remote } from '../source.js';
import { Archives } from './archives.js';
import { downloaderFor } from './fetch-list.js';

/** Gets the files of another index's packages from where that index says that they are. */
export function indexedFiles(
  context: SourceContext,
  listedBy: string | undefined,
): (pkg: Package) => Pick<Remote, 'fetchCommits' | 'openArchive'> {
  const web = downloaderFor(context);
  const archives = new Archives(context, web, [], listedBy);
  const remotes = new Map<string, GitRemote>();
  return ({ repository, versions }) => ({
    async fetchCommits(wanted) {
      const url = withoutCredentials(repository?.url ?? '');
      const fetch = (settings: string[]) =>
        getOrMake(remotes, [url, ...settings].join(), () =>
          context.git.fetched(url, { settings }),
        ).fetchCommits(wanted);
      try {
        if (!repository) return null;
        if (listedBy === undefined && !/^https?:/i.test(url)) return await fetch([]);
        // An index does not say which repositories are private, so none of the user's logins is used.
        const answer = await withConfinedGit(web, url, listedBy ?? url, fetch);
        return answer.kind === 'found' ? answer.value : null;
      } catch (error) {
        const isClosed = error instanceof GitError && (error.wantsLogin || error.isNotFound);
        if (isClosed) return null;
        throw error;
      }
    },
    async openArchive({ version, target }) {
      const url = versions.find((one) => one.version === version)?.archive;
      return url ? archives.open(withoutCredentials(url), target) : null;
    },
  });
}
