import { setImmediate as idle } from 'node:timers/promises';
import type * as z from 'zod';
import { Unavailable } from '../../registry/outcome.js';
import {
  RequestFailed,
  RETRY_IN_FULL,
  RETRY_THEN_SHRINK,
  RETRY_THEN_SPLIT,
  type GitHubApi,
} from './api.js';
import { batchQuery, type RepositoryField, type RepositoryKey } from './batch-query.js';
import { BatchSize, SLOW_MS } from './batch-size.js';
import type { QueryMemory } from './query-memory.js';

/** In a full query: 500 trees or small files, or the tags of 100 repositories. */
const FULL_WEIGHT = 500;
const MAX_FAILURES = 3;
/** The part of an answer's time that is the network's, not the query's. */
const ROUND_TRIP_MS = 500;

/** Repositories and their tags are listed before any object is read. */
export const LISTING_RANK = -1;

export interface FieldRequest<T> {
  selection: RepositoryField['selection'];
  schema: z.ZodType<T>;
  weight: number;
  /** Lower goes first, so that repositories finish in turn and a run that is cut short completes some. */
  rank: number;
  /** Marks a page of a listing that every run asks for. Its speed is remembered under this key. */
  pageKey?: string;
}

interface Pending extends RepositoryField, FieldRequest<unknown> {
  /** The factor by which its weight was raised. */
  slowness: number;
  failures: number;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** The repository is not there under that name. */
export class NoSuchRepository extends Unavailable {
  override name = 'NoSuchRepository';
}

/**
 * Gathers the requests of all repositories into shared GraphQL queries. A query that fails is halved
 * until it passes or the one request at fault is found, which then fails alone.
 */
export class Batcher {
  /** Listings and objects differ in speed, so each has its own size. */
  readonly #sizes: Record<'listings' | 'objects', BatchSize>;
  readonly #timedPages = new Set<string>();
  #queue: Pending[] = [];
  #running = false;
  #hasJustIsolated = false;

  constructor(
    private readonly api: Pick<GitHubApi, 'graphql'>,
    private readonly memory: QueryMemory,
  ) {
    const sizeFor = (key: string) => new BatchSize(FULL_WEIGHT, { memory, key });
    this.#sizes = { listings: sizeFor('batch of listings'), objects: sizeFor('batch of objects') };
  }

  ask<T>(repository: RepositoryKey, request: FieldRequest<T>): Promise<T> {
    const slowness = this.#slownessOf(request);
    const weight = request.weight * slowness;
    return new Promise((resolve, reject) => {
      this.#queue.push({ ...request, weight, slowness, repository, failures: 0, resolve, reject });
      if (!this.#running) void this.#run();
    });
  }

  async #run(): Promise<void> {
    this.#running = true;
    // Callers that an answer wakes get to queue their next requests before the next query is built.
    await idle();
    while (this.#queue.length > 0) {
      const batch = this.#take();
      try {
        await this.#send(batch);
      } catch (error) {
        if (error instanceof RequestFailed) this.#divide(batch, error);
        else for (const pending of [...batch, ...this.#queue.splice(0)]) pending.reject(error);
      }
      await idle();
    }
    this.#running = false;
  }

  #take(): Pending[] {
    this.#queue.sort((a, b) => a.rank - b.rank);
    if (this.#hasJustIsolated) {
      // Its neighbours may be as bad. One request from far away shows whether GitHub itself works.
      this.#hasJustIsolated = false;
      return this.#queue.splice(this.#queue.length >> 1, 1);
    }
    const { current } = this.#sizeFor(this.#queue);
    if (current === 1) return this.#queue.splice(0, 1);
    let weight = 0;
    const over = this.#queue.findIndex((pending) => (weight += pending.weight) > current);
    return this.#queue.splice(0, over === -1 ? this.#queue.length : Math.max(1, over));
  }

  async #send(batch: Pending[]): Promise<void> {
    const query = batchQuery(batch);
    const alone = batch[0]?.pageKey ? RETRY_THEN_SHRINK : RETRY_IN_FULL;
    const answer = await this.api.graphql(query.text, batch.length > 1 ? RETRY_THEN_SPLIT : alone);
    const again: Pending[] = [];
    let tooHeavy = false;
    for (const [pending, result] of query.results(answer)) {
      const parsed = 'value' in result ? pending.schema.safeParse(result.value) : null;
      if (parsed?.success) {
        pending.resolve(parsed.data);
        continue;
      }
      const { type, message } =
        'error' in result ? result.error : { type: '', message: 'an answer of the wrong shape' };
      const reason = `GitHub said: ${message}`;
      if (type === 'NOT_FOUND') {
        pending.reject(new NoSuchRepository(reason));
      } else if (type === 'RESOURCE_LIMITS_EXCEEDED' && batch.length > 1) {
        tooHeavy = true;
        again.push(pending);
      } else if (type === 'FORBIDDEN' || ++pending.failures === MAX_FAILURES) {
        pending.reject(new RequestFailed(reason, type === 'RESOURCE_LIMITS_EXCEEDED'));
      } else {
        again.push(pending);
      }
    }
    this.#queue.unshift(...again);
    const size = this.#sizeFor(batch);
    if (tooHeavy) size.failed(weightOf(batch));
    else if (batch.length === 1 && answer.ms > SLOW_MS) size.reset();
    else size.succeeded(weightOf(batch), answer.ms);
    if (!tooHeavy) this.#rememberSpeed(batch, answer.ms);
  }

  #sizeFor([first]: Pending[]): BatchSize {
    return this.#sizes[first?.rank === LISTING_RANK ? 'listings' : 'objects'];
  }

  #slownessOf({ pageKey }: Pick<Pending, 'pageKey'>): number {
    return Math.max(1, (pageKey && this.memory.get(`slowness of ${pageKey}`)) || 1);
  }

  /**
   * The pages in a slow query weigh more from now on, so they share smaller queries. There the
   * quick ones among them are seen to be quick, and the weight stays with the slow ones.
   */
  #rememberSpeed(batch: Pending[], ms: number): void {
    const load = (ms - ROUND_TRIP_MS) / SLOW_MS / (weightOf(batch) / FULL_WEIGHT);
    for (const { pageKey, slowness: before } of batch) {
      if (pageKey === undefined) continue;
      // A listing is as slow as its slowest page in this run.
      const least = this.#timedPages.has(pageKey) ? this.#slownessOf({ pageKey }) : 1;
      const slowness = Math.max(least, before * load);
      this.memory.set(`slowness of ${pageKey}`, slowness > 1 ? slowness : undefined);
      this.#timedPages.add(pageKey);
    }
  }

  #divide(batch: Pending[], error: RequestFailed): void {
    this.#queue.unshift(...batch);
    if (batch.length > 1) return this.#sizeFor(batch).failed(weightOf(batch));
    // Callers need all that they ask of a repository, so its other requests would waste quota.
    const isLost = (pending: Pending) => pending.repository === batch[0]?.repository;
    // Only a page can be asked for in a smaller size.
    const failure = batch[0]?.pageKey ? error : new RequestFailed(error.message);
    for (const pending of this.#queue.filter(isLost)) pending.reject(failure);
    this.#queue = this.#queue.filter((pending) => !isLost(pending));
    this.#sizeFor(batch).reset();
    this.#hasJustIsolated = this.#queue.length > 0;
  }
}

function weightOf(batch: Pending[]): number {
  return batch.reduce((sum, { weight }) => sum + weight, 0);
}
