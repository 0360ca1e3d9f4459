import pLimit from 'p-limit';
import { orUnknown, type Outcome } from '../../registry/outcome.js';
import { sortProblems } from '../../registry/problems.js';
import type { Index } from '../../registry/schema.js';
import type { Status } from '../../registry/status.js';
import { FetchTooLarge } from '../../transport/index.js';
import type { Candidate } from '../discover/source.js';
import type { Claim } from '../packages/claims.js';
import type { CrawlRun } from '../run.js';
import { needsAssets, takeAssets } from './assets.js';
import { carryOver } from './carry-over.js';
import { MirrorLedger } from './ledger.js';
import { needsFiles, packRelease } from './pack-release.js';
import { leaveOutPrivate } from './private.js';
import { mirrorProblems } from './problems.js';
import { notMirroredYet, queueReleases, type MirrorQueue, type QueuedRelease } from './queue.js';
import { fetchRepositoryFiles, type RepositoryFiles } from './repository-files.js';

/** Repositories are fetched this far ahead of the one that is being packed. */
const FETCHES_AT_ONCE = 8;
/** So many stay open for a later round. Each holds a git process, which is slow to start. */
const MAX_KEPT_OPEN = 100;
/** Of scratch space. Past this, a repository is fetched again for a later round. */
const MAX_KEPT_BYTES = 4e9;

type NextIndex = Pick<Index, 'packages' | 'problems'>;

/** One crawl's work for the mirror. It packs in a fixed order, so that timing decides nothing. */
class MirrorWork {
  readonly unread: Status['unread'] = [];
  readonly #open = new Map<Candidate, RepositoryFiles>();
  #done = 0;
  readonly #total: number;

  constructor(
    private readonly queue: MirrorQueue,
    private readonly ledger: MirrorLedger,
    private readonly run: CrawlRun,
  ) {
    this.#total = [...queue.values()].flat().filter((item) => needsFiles(item, ledger)).length;
  }

  /** A repository that fails is left for the next crawl. */
  async #attempt<T>(candidate: Candidate, work: Promise<T>): Promise<T | undefined> {
    const outcome = await orUnknown(work.then((value) => ({ kind: 'done', value }) as const));
    if (outcome.kind === 'done') return outcome.value;
    this.unread.push(...notMirroredYet(this.queue.get(candidate) ?? [], outcome.reason));
    this.queue.delete(candidate);
    return undefined;
  }

  /** Fetches for the later rounds too. If all that is too much for one fetch, the latest will do. */
  async #fetch(candidate: Candidate, wanted: QueuedRelease[]): Promise<RepositoryFiles> {
    try {
      return await fetchRepositoryFiles(candidate, wanted, this.run.signal);
    } catch (error) {
      if (!(error instanceof FetchTooLarge)) throw error;
      const latest = wanted.filter(({ round }) => round === 0);
      const kept = latest.length < wanted.length ? latest : [];
      for (const item of wanted.filter((one) => !kept.includes(one)))
        this.ledger.recordGap(item, 'source', `is too large to get: ${error.message}`);
      this.queue.set(candidate, kept);
      return this.#fetch(candidate, kept);
    }
  }

  async packRound(round: number): Promise<void> {
    const { ledger, queue, run } = this;
    const pending = (candidate: Candidate) =>
      (queue.get(candidate) ?? []).filter((one) => one.round >= round && needsFiles(one, ledger));
    const due = (candidate: Candidate) => pending(candidate).filter((one) => one.round === round);
    const packAll = async (candidate: Candidate, files: RepositoryFiles) => {
      for (const item of due(candidate)) {
        run.deadline.throwIfAborted();
        // The budget may have run out meanwhile.
        if (needsFiles(item, ledger)) await packRelease(item, await files.open(item), ledger);
        run.onProgress({ kind: 'step', step: 'mirror', done: ++this.#done, total: this.#total });
      }
    };

    let keptBytes = 0;
    let turn: Promise<unknown> = Promise.resolve();
    await pLimit(FETCHES_AT_ONCE).map([...queue.keys()], (candidate) => {
      if (due(candidate).length === 0) return;
      const kept = this.#open.get(candidate);
      this.#open.delete(candidate);
      const fetching = kept ?? this.#attempt(candidate, this.#fetch(candidate, pending(candidate)));
      turn = Promise.all([fetching, turn]).then(async ([files]) => {
        if (files) await this.#attempt(candidate, packAll(candidate, files));
        const isNeeded = pending(candidate).some((one) => one.round > round);
        const keeps = isNeeded && files && (keptBytes += files.bytes) <= MAX_KEPT_BYTES;
        if (keeps && this.#open.size < MAX_KEPT_OPEN) this.#open.set(candidate, files);
        else files?.close();
        if (!keeps) await candidate.remote.close();
      });
      return turn;
    });
  }

  close(): void {
    for (const files of this.#open.values()) files.close();
  }

  async takeAssetsOfRound(round: number): Promise<void> {
    const { ledger, queue, run } = this;
    // Asked for together, the lists share requests.
    const lists = [...queue].flatMap(([candidate, items], rank) => {
      const hosted = candidate.remote.releases;
      if (!hosted) return [];
      return items
        .filter((item) => item.round === round && needsAssets(item, hosted, ledger))
        .map(async (item) => {
          const tag = item.release.tag ?? '';
          const assets = await this.#attempt(candidate, hosted.assets(tag, rank));
          return { candidate, item, assets, updatedAt: hosted.updatedAt(tag) };
        });
    });
    for (const { candidate, item, assets, updatedAt } of await Promise.all(lists)) {
      if (!assets || !queue.has(candidate)) continue;
      const taking = takeAssets(item, { assets, updatedAt }, ledger, run.data.scratch);
      await this.#attempt(candidate, taking);
    }
  }
}

/** Adds the archives of releases that have none: every package's latest first, then the others. */
export async function mirrorReleases(
  next: NextIndex,
  seen: ReadonlyMap<Claim, Outcome<unknown>>,
  run: CrawlRun,
): Promise<{ next: NextIndex; unmirrored: Status['unread'] }> {
  const { settings, data, options } = run;
  const previous = data.previous?.packages ?? [];
  const carried = carryOver(next.packages, [...seen.keys()]);
  if (!settings.mirror) return { next: { ...next, packages: carried }, unmirrored: [] };

  if (options.refresh) await data.archives.verify(carried);
  // The ledger writes to these copies.
  const packages = carried.map((pkg) => ({
    ...pkg,
    versions: pkg.versions.map((one) => ({ ...one })),
  }));
  const reached = [...seen].flatMap(([claim, { kind }]) => (kind === 'found' ? claim : []));
  const queue = queueReleases(packages, previous, reached);
  // An excluded package may have held a name that another wants.
  const names = new Set(packages.flatMap(({ name, formerNames }) => [name, ...formerNames]));
  const retries = options.refresh === true || previous.some(({ name }) => !names.has(name));
  const ledger = new MirrorLedger(packages, settings, data, retries);
  const unasked = settings.mirrorPrivate ? [] : await leaveOutPrivate(queue, ledger, run);
  const work = new MirrorWork(queue, ledger, run);
  const rounds = new Set([...queue.values()].flat().map(({ round }) => round));
  for (const round of [...rounds].sort()) {
    await work.packRound(round);
    await work.takeAssetsOfRound(round);
  }
  work.close();
  const problems = sortProblems([...next.problems, ...mirrorProblems(packages, settings)]);
  return { next: { packages, problems }, unmirrored: [...unasked, ...work.unread] };
}
