import { isoSeconds, peel, qualify, read, refsUnder, resolve } from '../objects.js';
import { allowListMessage, typedError } from '../replies.js';
import { byName, isFormerName } from '../world.js';
import { connection } from './connection.js';
import { gitObject } from './git-objects.js';

// A resolver here may return an Error: graphql-js makes it a null, and an error with that path.

const blockedError = () => typedError('FORBIDDEN', 'Repository access blocked');

function describeRef({ git, load }, ref, prefix = /^refs\/[^/]+\//.exec(ref)[0]) {
  const target = () => load(git.refs.get(ref));
  return { name: ref.slice(prefix.length), prefix, target };
}

function refs({ git, load }, args) {
  const { refPrefix, query, orderBy, direction } = args;
  if (!refPrefix.endsWith('/')) return typedError('UNPROCESSABLE', 'refPrefix must end with a /');
  const matches = (ref) => ref.slice(refPrefix.length).toLowerCase().includes(query.toLowerCase());
  const list = refsUnder(git, refPrefix).filter((ref) => !query || matches(ref));
  if (orderBy?.field === 'TAG_COMMIT_DATE') {
    const date = (ref) => Date.parse(peel(git, resolve(git, ref))?.committer?.utc) || 0;
    list.sort((a, b) => date(a) - date(b));
  }
  if ((orderBy?.direction ?? direction) === 'DESC') list.reverse();
  return connection(list, args, (ref) => describeRef({ git, load }, ref, refPrefix));
}

function describeRelease({ github, charge }, { fullName }, release) {
  const { tag, notes = '', draft = false, assets = {}, updatedAt } = release;
  charge?.('release');
  const asset = ([name, bytes]) => ({
    name,
    updatedAt,
    size: Buffer.byteLength(bytes),
    downloadUrl: `${github.url}/${fullName}/releases/download/${tag}/${encodeURIComponent(name)}`,
  });
  return {
    tagName: tag,
    description: notes,
    isDraft: draft,
    updatedAt,
    releaseAssets: (args) => connection(Object.entries(assets), args, asset),
  };
}

function describeRepository(context, hosted) {
  const { git, license, fullName } = hosted;
  const failure = (field, oid) => context.failure?.({ repository: fullName, field, oid });
  const unreadable = (field, oid) => (hosted.blocked ? blockedError() : failure(field, oid));
  const load = (oid) => gitObject(git, oid, () => context.charge?.('object', hosted.slowness));
  const newestFirst = () => hosted.releases.toReversed();
  const release = (one) => describeRelease(context, hosted, one);
  const ref = (name) => (git.refs.has(name) ? describeRef({ git, load }, name) : null);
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
      refs: (args) => unreadable('refs') ?? refs({ git, load }, args),
      releases: (args) => unreadable('releases') ?? connection(newestFirst(), args, release),
      release({ tagName }) {
        const found = hosted.releases.find(({ tag }) => tag === tagName);
        return unreadable('release') ?? (found ? release(found) : null);
      },
      object({ oid, expression }) {
        const found = oid ? read(git, oid) : resolve(git, expression ?? '');
        return unreadable('object', oid ?? found?.oid) ?? load(found?.oid);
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
  return connection(list, args, (hosted) => {
    context.charge?.('listed');
    return describeRepository(context, hosted);
  });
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
      if (owner?.hasAllowList) return typedError('FORBIDDEN', allowListMessage(owner));
      return owner ? describeOwner(context, owner) : null;
    },
    repository({ owner, name, followRenames }) {
      const fullName = `${owner}/${name}`;
      const hosted = github.find(fullName);
      if (!hosted || (!followRenames && isFormerName(hosted, fullName))) {
        const message = `Could not resolve to a Repository with the name '${fullName}'.`;
        return typedError('NOT_FOUND', message);
      }
      if (hosted.owner.hasAllowList) return typedError('FORBIDDEN', allowListMessage(hosted.owner));
      context.charge?.('repository');
      return hosted.blocked ? blockedError() : describeRepository(context, hosted);
    },
  };
}
