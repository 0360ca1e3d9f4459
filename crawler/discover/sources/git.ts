import { UsageError } from '../../../registry/errors.js';
import { rejectOwnerUrl } from '../../../registry/source-notation.js';
import { repositoryName } from '../../../registry/urls.js';
import { githubEndpoints } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { hasFullName } from '../names.js';

/** One repository on any host. */
export const git: Source = async ({ id, location }, context, known) => {
  const { only, apiUrl } = context;
  const urls = [location, ...known.map(({ repository }) => repository?.url)];
  if (only !== undefined && !urls.some((url) => hasFullName(url, only))) return { candidates: [] };
  if (URL.canParse(apiUrl ?? '')) rejectOwnerUrl(location, githubEndpoints(apiUrl).webOrigin);

  const candidate = await context.repository(repositoryName(location), location);
  if (known.length > 0) return { candidates: candidate ? [candidate] : [] };
  if (!candidate) {
    throw new UsageError(`${id} is private. Set includePrivate in registry.yml to list it.`);
  }
  // A new source counts as listed only once it has answered, so a wrong URL fails a first crawl.
  const offers = await candidate.remote.offers();
  const remote = { ...candidate.remote, offers: () => Promise.resolve(offers) };
  return { candidates: [{ ...candidate, remote }] };
};
