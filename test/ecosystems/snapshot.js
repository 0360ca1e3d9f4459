import { packageReader } from '../../dist/ecosystems/read/read-package.js';
import { entryKind, remembering, treeSnapshot } from '../../dist/transport/object-store.js';
import { Repository } from '../support/repository.js';

function entriesOf(repository, id) {
  const { bytes } = repository.objects.get(id);
  const entries = [];
  for (let at = 0; at < bytes.length;) {
    const [space, end] = [bytes.indexOf(32, at), bytes.indexOf(0, at)];
    const kind = entryKind(parseInt(bytes.toString('latin1', at, space), 8));
    const id = bytes.toString('hex', end + 1, end + 21);
    const size = kind === 'folder' ? 0 : repository.objects.get(id).bytes.length;
    entries.push({ name: bytes.toString('utf8', space + 1, end), kind, id, size });
    at = end + 21;
  }
  return entries;
}

/** A snapshot of `{ path: content }`. Its `cost` counts what a host would be asked for. */
export function snapshotOf(files) {
  const repository = new Repository();
  const root = repository.objects.get(repository.commit(files)).bytes.toString('latin1', 5, 45);
  const cost = { trees: 0, blobs: [], rounds: 0 };
  let round;
  const nextRound = () =>
    (round ??= new Promise(setImmediate).then(() => {
      round = undefined;
      cost.rounds++;
    }));
  const store = remembering({
    async tree(id) {
      cost.trees++;
      await nextRound();
      return entriesOf(repository, id);
    },
    async blob({ id, name }) {
      cost.blobs.push(name);
      await nextRound();
      return repository.objects.get(id).bytes;
    },
  });
  return { ...treeSnapshot(store, root), cost };
}

export const subject = {
  packageName: 'tide',
  repositoryName: 'lib-tide',
  repositoryUrl: 'https://github.com/acme/lib-tide',
  version: null,
};

/** The reading of some files, with its `cost` and the `modules` of its interface. */
export async function read(files, { earlier = [], withApi, ...overrides } = {}) {
  const snapshot = snapshotOf(files);
  const reading = await packageReader(earlier)(snapshot, { ...subject, ...overrides }, { withApi });
  const modules = JSON.parse(reading.interfaceText)?.modules ?? [];
  return { ...reading, modules, cost: snapshot.cost };
}

/** A dependency in one line, such as `moon >=1.2 <2 dev`. */
export function summary(dependency) {
  const marks = ['dev', 'optional', 'platform'].filter((mark) => dependency[mark]);
  return [dependency.name, String(dependency.range), dependency.url ?? [], marks].flat().join(' ');
}
