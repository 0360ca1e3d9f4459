import * as z from 'zod';
import { Unavailable } from '../../registry/outcome.js';
import type { GitHosts } from '../git/hosts.js';
import type { GitHubApi } from './api.js';
import { UnknownOwner, type GitHubHost, type GitHubRepository } from './host.js';
import { envelopeOf, type ApiResponse } from './response.js';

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

function bodyOf<T>({ status, body }: ApiResponse, schema: z.ZodType<T>): T {
  if (status !== 200)
    throw new Unavailable(`GitHub answered ${status} ${envelopeOf(body).message}`.trim());
  const parsed = schema.safeParse(body);
  if (!parsed.success) throw new Unavailable("GitHub's answer had the wrong shape");
  return parsed.data;
}

function factsOf(item: z.infer<typeof repositorySchema>) {
  return {
    ...item,
    owner: item.owner.login,
    url: item.html_url,
    isPublic: !item.private && item.visibility === 'public',
    stars: item.stargazers_count,
    description: item.description,
    homepage: item.homepage,
    license: item.license?.spdx_id,
  };
}

/** An owner's repositories, a page at a time. For a user, REST lists no private ones. */
export async function* listByRest(api: GitHubApi, owner: string, needsPrivate = false) {
  let answer = await api.rest(`/orgs/${owner}/${LISTING}`);
  if (answer.status === 404 && !needsPrivate) {
    answer = await api.rest(`/users/${owner}/${LISTING}`);
    if (answer.status === 404) throw new UnknownOwner(owner, api.url);
  }
  for (const followed = new Set<string>(); ;) {
    yield bodyOf(answer, z.array(repositorySchema)).map(factsOf);
    const [, next] = /<([^>]+)>;\s*rel="next"/.exec(String(answer.headers.link)) ?? [];
    if (next === undefined) return;
    if (followed.has(next)) throw new Unavailable("GitHub's listing does not advance");
    followed.add(next);
    answer = await api.rest(next);
  }
}

/** GitHub without a token: REST lists the repositories, and git, which costs no quota, reads them. */
export function restHost(api: GitHubApi, git: GitHosts): GitHubHost {
  function withRemote(facts: ReturnType<typeof factsOf>): GitHubRepository {
    const remote = git.fetched(facts.clone_url ?? facts.url, { isPublic: true });
    async function listTags() {
      const listing = await remote.listTags();
      if (listing.kind !== 'absent') return listing;
      throw new Unavailable('GitHub lists it, but git cannot find it');
    }
    return { ...facts, remote: { ...remote, listTags } };
  }

  return {
    async *list(owner) {
      for await (const page of listByRest(api, owner)) yield page.map(withRemote);
    },
    async find(owner, name) {
      const answer = await api.rest(`/repos/${owner}/${name}`);
      return answer.status === 404 ? null : withRemote(factsOf(bodyOf(answer, repositorySchema)));
    },
  };
}
