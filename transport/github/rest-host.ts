import * as z from 'zod';
import type { GitHubHost, HostedRepository } from '../../crawler/discover/context.js';
import type { Remote } from '../../crawler/discover/source.js';
import { Unavailable } from '../../registry/outcome.js';
import { githubArchiveUrl } from '../git/archive-urls.js';
import { hostedRepository, unknownOwner } from './hosted-repository.js';
import { envelopeOf, type Answer } from './response.js';
import type { Transport } from './transport.js';

// Oldest first, so that new repositories do not shift the pages.
const LISTING = 'repos?per_page=100&sort=created&direction=asc';

const repositorySchema = z.object({
  id: z.number(),
  name: z.string(),
  owner: z.object({ login: z.string() }),
  html_url: z.string(),
  clone_url: z.string().optional(),
  private: z.boolean(),
  visibility: z.string().default('public'),
  archived: z.boolean().default(false),
  stargazers_count: z.number().default(0),
  description: z.string().nullish(),
  homepage: z.string().nullish(),
  license: z.object({ spdx_id: z.string().nullish() }).nullish(),
  topics: z.array(z.string()).default([]),
});

function bodyOf<T>({ status, body }: Answer, schema: z.ZodType<T>): T {
  if (status !== 200)
    throw new Unavailable(`GitHub answered ${status} ${envelopeOf(body).message}`.trim());
  const parsed = schema.safeParse(body);
  if (!parsed.success) throw new Unavailable("GitHub's answer had the wrong shape");
  return parsed.data;
}

/** GitHub without a token: REST lists the repositories, and git, which costs no quota, reads them. */
export function restHost(
  transport: Transport,
  apiUrl: string,
  overGit: (url: string, archiveUrl: Remote['archiveUrl']) => Remote,
): GitHubHost {
  function repositoryOf(item: z.infer<typeof repositorySchema>): HostedRepository {
    const facts = {
      ...item,
      owner: item.owner.login,
      url: item.html_url,
      isPublic: !item.private && item.visibility === 'public',
      stars: item.stargazers_count,
      description: item.description,
      homepage: item.homepage,
      license: item.license?.spdx_id,
    };
    const remote = overGit(item.clone_url ?? item.html_url, githubArchiveUrl(item.html_url));
    return hostedRepository(facts, {
      ...remote,
      async offers() {
        const offers = await remote.offers();
        if (offers.kind === 'absent')
          throw new Unavailable('GitHub lists it, but git cannot find it');
        return offers;
      },
    });
  }

  return {
    async *list(owner) {
      let answer = await transport.rest(`/orgs/${owner}/${LISTING}`);
      if (answer.status === 404) answer = await transport.rest(`/users/${owner}/${LISTING}`);
      if (answer.status === 404) throw unknownOwner(owner, apiUrl);
      for (const followed = new Set<string>(); ;) {
        yield bodyOf(answer, z.array(repositorySchema)).map(repositoryOf);
        const [, next] = /<([^>]+)>;\s*rel="next"/.exec(String(answer.headers.link)) ?? [];
        if (next === undefined) return;
        if (followed.has(next)) throw new Unavailable("GitHub's listing does not advance");
        followed.add(next);
        answer = await transport.rest(next);
      }
    },

    async find(owner, name) {
      const answer = await transport.rest(`/repos/${owner}/${name}`);
      return answer.status === 404 ? null : repositoryOf(bodyOf(answer, repositorySchema));
    },
  };
}
