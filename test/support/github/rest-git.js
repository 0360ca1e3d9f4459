import { archive } from './git.js';
import { peel, read, refsUnder, resolve } from './objects.js';
import { json, notFound, refusal, reply } from './replies.js';
import { paged } from './rest-pages.js';

function file(object, { accept = '' }) {
  if (object?.type !== 'blob') return notFound();
  const { oid: sha, bytes } = object;
  if (/[./]raw\b/.test(accept)) return reply(200, 'application/vnd.github.raw', bytes);
  const content = bytes.toString('base64').replace(/.{1,60}/g, '$&\n');
  return json(200, { sha, size: bytes.length, encoding: 'base64', content });
}

function blob({ git, headers }, sha) {
  if (git.refs.size === 0) return refusal(409, 'Git Repository is empty.');
  return file(read(git, sha), headers);
}

function contents({ git, url, headers }, path) {
  return file(resolve(git, `${url.searchParams.get('ref') ?? 'HEAD'}:${path}`), headers);
}

function commit({ git }, revision) {
  const found = peel(git, resolve(git, revision));
  if (found?.type !== 'commit') return refusal(422, `No commit found for SHA: ${revision}`);
  const person = ({ name, email, utc }) => ({ name, email, date: utc });
  const [author, committer] = [person(found.author), person(found.committer)];
  return json(200, { sha: found.oid, commit: { author, committer, tree: { sha: found.tree } } });
}

function tags({ git, url }) {
  return paged(url, refsUnder(git, 'refs/tags/').reverse(), (ref) => ({
    name: ref.slice('refs/tags/'.length),
    commit: { sha: peel(git, resolve(git, ref)).oid },
  }));
}

function branches({ git, url }) {
  return paged(url, refsUnder(git, 'refs/heads/'), (ref) => ({
    ref,
    object: { type: 'commit', sha: git.refs.get(ref) },
  }));
}

const assetsOf = ({ releases }) =>
  releases
    .flatMap(({ tag, assets = {} }) =>
      Object.entries(assets).map(([name, bytes]) => ({ tag, name, bytes })),
    )
    .map((asset, id) => ({ ...asset, id }));

function release({ hosted }, tag) {
  if (!hosted.releases.some((one) => one.tag === tag && !one.draft)) return notFound();
  const assets = assetsOf(hosted).filter((asset) => asset.tag === tag);
  return json(200, { tag_name: tag, assets: assets.map(({ id, name }) => ({ id, name })) });
}

function asset({ hosted, headers }, id) {
  const found = assetsOf(hosted)[id];
  if (!found) return notFound();
  const type = 'application/octet-stream';
  return headers.accept === type ? reply(200, type, found.bytes) : json(200, { name: found.name });
}

/** What lies under /repos/OWNER/REPO. Tagshelf needs the first three; Composer, the others. */
export const REPOSITORY_ROUTES = [
  [/^\/git\/blobs\/(\w+)$/, blob],
  [/^\/releases\/tags\/(.+)$/, release],
  [/^\/releases\/assets\/(\d+)$/, asset],
  [/^\/contents\/(.+)$/, contents],
  [/^\/commits\/(.+)$/, commit],
  [/^\/zipball\/(.+)$/, (context, revision) => archive(context, context.hosted, revision, 'zip')],
  [/^\/tags$/, tags],
  [/^\/git\/refs\/heads$/, branches],
];
