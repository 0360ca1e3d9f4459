import { blobText, read } from '../objects.js';

const describers = {
  commit: (git, { oid, tree, author, committer, message }) => ({
    __typename: 'Commit',
    oid,
    author,
    committer,
    message,
    authoredDate: author?.utc,
    committedDate: committer?.utc,
    tree: () => gitObject(git, read(git, tree)),
  }),
  tag: (git, { oid, name, tagger, message, target }) => ({
    __typename: 'Tag',
    oid,
    name,
    tagger,
    message,
    target: () => gitObject(git, read(git, target)),
  }),
  tree: (git, { oid, entries }) => ({
    __typename: 'Tree',
    oid,
    entries: () => entries.map((entry) => treeEntry(git, entry)),
  }),
  blob: (_git, { oid, bytes }) => ({
    __typename: 'Blob',
    oid,
    byteSize: bytes.length,
    ...blobText(bytes),
  }),
};

const treeEntry = (git, { name, mode, type, oid }) => ({
  name,
  mode,
  type,
  oid,
  size: type === 'blob' ? (git.objects.get(oid)?.bytes.length ?? 0) : 0,
  object: () => gitObject(git, read(git, oid)),
});

/** A parsed object in the shape of GraphQL's GitObject. */
export function gitObject(git, object) {
  return object ? describers[object.type](git, object) : null;
}
