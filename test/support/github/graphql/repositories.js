import { isoSeconds, peel, qualify, read, refsUnder, resolve } from '../objects.js';
import { typedError } from '../replies.js';
import { byName, isFormerName } from '../world.js';
import { connection } from './connection.js';
import { gitObject } from './git-objects.js';

// A resolver here may return an Error: graphql-js makes it a null, and an error with that path.

const blockedError = () => typedError('FORBIDDEN', 'Repository access blocked');

function describeRef(git, ref, prefix = /^refs\/[^/]+\//.exec(ref)[0]) {
  const target = () => gitObject(git, read(git, git.refs.get(ref)));
  return { name: ref.slice(prefix.length), prefix, target };
}

function refs(git, args) {
  const { refPrefix, query, orderBy, direction } = args;
  if (!refPrefix.endsWith('/')) return typedError('UNPROCESSABLE', 'refPrefix must end with a /');
  const matches = (ref) => ref.slice(refPrefix.length).toLowerCase().includes(query.toLowerCase());
  const list = refsUnder(git, refPrefix).filter((ref) => !query || matches(ref));
  if (orderBy?.field === 'TAG_COMMIT_DATE') {
    const date = (ref) => Date.parse(peel(git, resolve(git, ref))?.committer?.utc) || 0;
    list.sort((a, b) => date(a) - date(b));
  }
  if ((orderBy?.direction ?? direction) === 'DESC') list.reverse();
  return connection(list, args, (ref) => describeRef(git, ref, refPrefix));
}

function describeRepository(context, hosted) {
  const { git, license, fullName } = hosted;
  const failure = (field, oid) => context.failure?.({ repository: fullName, field, oid });
  const unreadable = (field, oid) => (hosted.blocked ? blockedError() : failure(field, oid));
  const ref = (name) => (git.refs.has(name) ? describeRef(git, name) : null);
  return (
    failure('repository') ?? {
      __typename: 'Repository',
      id: `R_${hosted.id}`,
      databaseId: hosted.id,
      name: hosted.name,
      nameWithOwner: fullName,
      url: `${context.github.url}/${fullName}`,
      owner: () => describeOwner(context, hosted.owner),
      description: hosted.description ?? null,
      homepageUrl: hosted.homepage ?? null,
      createdAt: () => isoSeconds(hosted.createdAt),
      isArchived: hosted.archived,
      isFork: hosted.fork,
      isDisabled: false,
      isLocked: false,
      isEmpty: git.refs.size === 0,
      isPrivate: hosted.visibility !== 'public',
      visibility: hosted.visibility.toUpperCase(),
      stargazerCount: hosted.stars,
      licenseInfo: license ? { key: license.toLowerCase(), spdxId: license, name: license } : null,
      repositoryTopics: (args) => connection(hosted.topics, args, (name) => ({ topic: { name } })),
      defaultBranchRef: () => unreadable('defaultBranchRef') ?? ref(`refs/heads/${git.branch}`),
      ref: ({ qualifiedName }) => unreadable('ref') ?? ref(qualify(git, qualifiedName)),
      refs: (args) => unreadable('refs') ?? refs(git, args),
      object({ oid, expression }) {
        const found = oid ? read(git, oid) : resolve(git, expression ?? '');
        return unreadable('object', oid ?? found?.oid) ?? gitObject(git, found);
      },
    }
  );
}

function repositories(context, owner, args) {
  const { privacy, visibility, isFork, isArchived, orderBy } = args;
  const wanted = (filter, value) => (filter ?? value) === value;
  const list = context.github
    .repositoriesOf(owner)
    .filter(
      (hosted) =>
        wanted(privacy, hosted.visibility === 'public' ? 'PUBLIC' : 'PRIVATE') &&
        (!visibility || visibility === hosted.visibility.toUpperCase()) &&
        wanted(isFork, hosted.fork) &&
        wanted(isArchived, hosted.archived),
    );
  if (orderBy?.field === 'NAME') list.sort(byName);
  if (orderBy?.direction === 'DESC') list.reverse();
  return connection(list, args, (hosted) => describeRepository(context, hosted));
}

const describeOwner = (context, owner) => ({
  __typename: owner.type,
  id: `O_${owner.id}`,
  login: owner.login,
  url: `${context.github.url}/${owner.login}`,
  repositories: (args) => repositories(context, owner, args),
});

/** The fields of Query, for one request. */
export function queryRoot(context) {
  const { github, request } = context;
  return {
    rateLimit: () => github.meter.report(request.points, request.nodes),
    repositoryOwner({ login }) {
      const owner = github.findOwner(login);
      return owner ? describeOwner(context, owner) : null;
    },
    repository({ owner, name, followRenames }) {
      const fullName = `${owner}/${name}`;
      const hosted = github.find(fullName);
      if (!hosted || (!followRenames && isFormerName(hosted, fullName))) {
        const message = `Could not resolve to a Repository with the name '${fullName}'.`;
        return typedError('NOT_FOUND', message);
      }
      return hosted.blocked ? blockedError() : describeRepository(context, hosted);
    },
  };
}
