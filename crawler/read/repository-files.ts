import { getOrMake } from '../../registry/maps.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { remembering, treeSnapshot, type ObjectStore } from '../../transport/index.js';
import type { Remote, Wanted } from '../discover/source.js';
import type { OpenCommits } from '../packages/repository-tags.js';

type Opened = Awaited<ReturnType<Remote['open']>>[number];

const keyOf = ({ tag, target, version }: Wanted) => `${target} ${tag ?? ` ${version ?? ''}`}`;

/** One repository's commits, for placing its tags and reading its packages. Nothing is fetched twice. */
export class RepositoryFiles {
  readonly #opened = new Map<string, Opened | undefined>();
  readonly #stores = new Map<
    ObjectStore,
    { store: ObjectStore; snapshots: Map<string, Snapshot> }
  >();
  #lastOpening: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly remote: Remote,
    readonly rank: number,
  ) {}

  /** Answers in the order asked. What is opened in one call shares a fetch. */
  open(wanted: Wanted[]): Promise<(Opened | undefined)[]> {
    // Two fetches cannot go into one git folder at once.
    const opening = this.#lastOpening.then(() => this.#open(wanted));
    this.#lastOpening = opening.catch(() => undefined);
    return opening;
  }

  async #open(wanted: Wanted[]): Promise<(Opened | undefined)[]> {
    const unopened = [...new Map(wanted.map((one) => [keyOf(one), one]))].filter(
      ([key]) => !this.#opened.has(key),
    );
    if (unopened.length > 0) {
      const outcomes = await this.remote.open(
        unopened.map(([, one]) => one),
        this.rank,
      );
      unopened.forEach(([key], at) => this.#opened.set(key, outcomes[at]));
    }
    return wanted.map((one) => this.#opened.get(keyOf(one)));
  }

  snapshotOf({ objects, tree }: { objects: ObjectStore; tree: string }): Snapshot {
    const { store, snapshots } = getOrMake(this.#stores, objects, () => ({
      store: remembering(objects),
      snapshots: new Map<string, Snapshot>(),
    }));
    return getOrMake(snapshots, tree, () => treeSnapshot(store, tree));
  }

  readonly openCommits: OpenCommits = async (wanted) =>
    (await this.open(wanted)).map((outcome) => {
      if (outcome?.kind === 'invalid') return 'not-a-commit';
      if (outcome?.kind !== 'found' || !('objects' in outcome.value)) return 'absent';
      return { date: outcome.value.date, snapshot: this.snapshotOf(outcome.value) };
    });
}
