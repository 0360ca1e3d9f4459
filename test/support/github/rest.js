import { isoSeconds } from './objects.js';
import { allowListMessage, blocked, json, notFound, refusal, restLimit } from './replies.js';
import { REPOSITORY_ROUTES } from './rest-git.js';
import { paged } from './rest-pages.js';
import { byName, isFormerName } from './world.js';

const API_VERSIONS = [undefined, '2022-11-28', '2026-03-10'];

function describeRepository(github, hosted) {
  const { id, name, fullName, owner, description, homepage, topics, license } = hosted;
  return {
    ...{ id, name, full_name: fullName, owner, description, homepage, topics },
    private: hosted.visibility !== 'public',
    visibility: hosted.visibility,
    fork: hosted.fork,
    archived: hosted.archived,
    disabled: false,
    has_issues: true,
    url: `${github.apiUrl}/repos/${fullName}`,
    html_url: `${github.url}/${fullName}`,
    clone_url: `${github.url}/${fullName}.git`,
    created_at: isoSeconds(hosted.createdAt),
    stargazers_count: hosted.stars,
    license: license && { key: license.toLowerCase(), spdx_id: license, name: license },
    default_branch: hosted.git.branch,
  };
}

const TYPES = {
  public: (hosted) => hosted.visibility === 'public',
  private: (hosted) => hosted.visibility !== 'public',
  forks: (hosted) => hosted.fork,
  sources: (hosted) => !hosted.fork,
};

function listRepositories({ github, url, authorized }, owner, route) {
  const { type, sort: given, direction } = Object.fromEntries(url.searchParams);
  const list = github
    .repositoriesOf(owner)
    .filter((hosted) => TYPES.public(hosted) || (authorized && route === 'orgs'))
    .filter(TYPES[type] ?? (() => true));
  const sort = given ?? (route === 'orgs' ? 'created' : 'full_name');
  if (sort === 'full_name') list.sort(byName);
  if ((direction ?? (sort === 'full_name' ? 'asc' : 'desc')) === 'desc') list.reverse();
  return paged(url, list, (hosted) => describeRepository(github, hosted));
}

function answerOwner(exchange, [, route, login, listing]) {
  const owner = exchange.github.findOwner(login);
  if (!owner || (route === 'orgs' && owner.type === 'User')) return notFound();
  if (owner.hasAllowList && exchange.authorized) return refusal(403, allowListMessage(owner));
  return listing ? listRepositories(exchange, owner, route) : json(200, owner);
}

function answerRepository({ github, url, request, authorized }, [, fullName, id, rest = '']) {
  const hosted = id ? github.findById(id, authorized) : github.find(fullName, authorized);
  if (!hosted) return notFound();
  if (fullName && isFormerName(hosted, fullName)) {
    const location = `${github.apiUrl}/repositories/${hosted.id}${rest}${url.search}`;
    return json(301, { message: 'Moved Permanently', url: location }, { location });
  }
  if (hosted.owner.hasAllowList && authorized) return refusal(403, allowListMessage(hosted.owner));
  if (hosted.blocked) return blocked(hosted.blocked);
  if (rest === '') return json(200, describeRepository(github, hosted));
  for (const [pattern, answer] of REPOSITORY_ROUTES) {
    const match = pattern.exec(decodeURIComponent(rest));
    if (match)
      return answer({ github, hosted, git: hosted.git, url, headers: request.headers }, match[1]);
  }
  return notFound();
}

export function answerRest(exchange) {
  const { github, request, url, budget } = exchange;
  if (!API_VERSIONS.includes(request.headers['x-github-api-version'])) {
    return refusal(400, 'This API version is not supported.');
  }
  if (!github.meter.spend(budget, 1)) return restLimit(403);
  if (request.method !== 'GET') return notFound();
  const path = url.pathname.slice(github.restPath.length);
  const owner = /^\/(orgs|users)\/([^/]+)(\/repos)?$/.exec(path);
  if (owner) return answerOwner(exchange, owner);
  const repository = /^\/(?:repos\/([^/]+\/[^/]+)|repositories\/(\d+))(\/.*)?$/.exec(path);
  return repository ? answerRepository(exchange, repository) : notFound();
}
