import { isUtf8 } from 'node:buffer';

const TEXT_LIMIT = 512_000;
const parsed = new WeakMap();

export const isoSeconds = (ms) => new Date(ms).toISOString().replace(/\.\d+Z$/, 'Z');

function person(line) {
  const match = /^(.*?) ?<(.*)> (-?\d+) ([+-])(\d\d)(\d\d)$/.exec(line ?? '');
  if (!match) return null;
  const [, name, email, second, sign, hours, minutes] = match;
  const offset = Number(sign + (hours * 60 + Number(minutes))) * 60_000;
  const utc = isoSeconds(second * 1000);
  // GitTimestamp keeps the author's time zone, where DateTime is in UTC.
  const local = isoSeconds(second * 1000 + offset).replace('Z', `${sign}${hours}:${minutes}`);
  return { name, email, utc, date: offset === 0 ? utc : local };
}

function headers(bytes) {
  const text = bytes.toString();
  const end = text.includes('\n\n') ? text.indexOf('\n\n') : text.length;
  const lines = text.slice(0, end).split('\n');
  const get = (name) => lines.find((line) => line.startsWith(`${name} `))?.slice(name.length + 1);
  return { get, message: text.slice(end + 2) };
}

const parsers = {
  commit(bytes) {
    const { get, message } = headers(bytes);
    const [author, committer] = [person(get('author')), person(get('committer'))];
    return { tree: get('tree'), author, committer, message };
  },
  tag(bytes) {
    const { get, message } = headers(bytes);
    return { target: get('object'), name: get('tag'), tagger: person(get('tagger')), message };
  },
  tree(bytes) {
    const entries = [];
    for (let at = 0; at < bytes.length;) {
      const space = bytes.indexOf(32, at);
      const end = bytes.indexOf(0, space);
      const mode = parseInt(bytes.toString('latin1', at, space), 8);
      const type = mode === 0o40000 ? 'tree' : mode === 0o160000 ? 'commit' : 'blob';
      const name = bytes.toString('utf8', space + 1, end);
      at = end + 21;
      entries.push({ name, mode, type, oid: bytes.toString('hex', end + 1, at) });
    }
    return { entries };
  },
  blob: (bytes) => ({ bytes }),
};

/** An object of a repository, parsed once. */
export function read(git, oid) {
  const stored = git.objects.get(oid);
  if (!stored) return undefined;
  if (!parsed.has(stored)) {
    parsed.set(stored, { oid, type: stored.type, ...parsers[stored.type](stored.bytes) });
  }
  return parsed.get(stored);
}

export function peel(git, object) {
  return object?.type === 'tag' ? peel(git, read(git, object.target)) : object;
}

/** The full name of a ref, given in full or in short. */
export const qualify = (git, name) =>
  [name, `refs/${name}`, `refs/tags/${name}`, `refs/heads/${name}`].find((r) => git.refs.has(r));

export function treeOf(git, object) {
  const peeled = peel(git, object);
  return peeled?.type === 'commit' ? read(git, peeled.tree) : peeled;
}

/** Resolves `REVISION`, `REVISION^{commit}`, `REVISION^{tree}` or `REVISION:PATH`. */
export function resolve(git, expression) {
  const [, revision, peelTo, path] = /^([^:]*?)(?:\^\{(\w*)\})?(?::(.*))?$/s.exec(expression);
  const oid = revision === 'HEAD' ? git.head : (git.refs.get(qualify(git, revision)) ?? revision);
  let object = read(git, oid);
  if (peelTo !== undefined) {
    object = peelTo === 'tree' ? treeOf(git, object) : peel(git, object);
    if (peelTo && object?.type !== peelTo) return undefined;
  }
  if (path === undefined) return object;
  object = treeOf(git, object);
  for (const part of path.split('/').filter(Boolean)) {
    object = read(git, object?.entries?.find((entry) => entry.name === part)?.oid);
  }
  return object;
}

/** What GraphQL makes of a blob: binary, transcoded from Latin-1, or cut short. */
export function blobText(bytes) {
  if (bytes.subarray(0, 8000).includes(0))
    return { text: null, isBinary: true, isTruncated: false };
  const isTruncated = bytes.length > TEXT_LIMIT;
  const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1', 0, TEXT_LIMIT);
  return { text, isBinary: isTruncated ? null : false, isTruncated };
}

/** The refs under a prefix, by name. */
export function refsUnder(git, prefix) {
  return [...git.refs.keys()].filter((ref) => ref.startsWith(prefix)).sort();
}
