import { blobText, read } from '../objects.js';

const describers = {
  commit: (load, { oid, tree, author, committer, message }) => ({
    __typename: 'Commit',
    oid,
    author,
    committer,
    message,
    authoredDate: author?.utc,
    committedDate: committer?.utc,
    tree: () => load(tree),
  }),
  tag: (load, { oid, name, tagger, message, target }) => ({
    __typename: 'Tag',
    oid,
    name,
    tagger,
    message,
    target: () => load(target),
  }),
  tree: (load, { oid, entries }, git) => ({
    __typename: 'Tree',
    oid,
    entries: () => entries.map((entry) => treeEntry(load, git, entry)),
  }),
  blob: (_load, { oid, bytes }) => ({
    __typename: 'Blob',
    oid,
    byteSize: bytes.length,
    ...blobText(bytes),
  }),
};

const treeEntry = (load, git, { name, mode, type, oid }) => ({
  name,
  mode,
  type,
  oid,
  size: type === 'blob' ? (git.objects.get(oid)?.bytes.length ?? 0) : 0,
  object: () => load(oid),
});

/** The object with this id, in the shape of GraphQL's GitObject. `onLoad` is told of each one. */
export function gitObject(git, oid, onLoad) {
  const object = read(git, oid);
  onLoad();
  return object ? describers[object.type]((id) => gitObject(git, id, onLoad), object, git) : null;
}
