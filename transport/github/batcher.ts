import { setImmediate as idle } from 'node:timers/promises';
import type * as z from 'zod';
import { Unavailable } from '../../registry/outcome.js';
import { RequestFailed, type GitHubApi } from './api.js';
import { batchQuery, type RepositoryField, type RepositoryKey } from './batch-query.js';
import { BatchSize } from './batch-size.js';

/** In a full query: 500 trees or small files, or the tags of 100 repositories. */
const FULL_WEIGHT = 500;
const MAX_FAILURES = 3;

export interface FieldRequest<T> {
  selection: RepositoryField['selection'];
  schema: z.ZodType<T>;
  weight: number;
  /** Lower goes first, so that repositories finish in turn and a run that is cut short completes some. */
  rank: number;
}

interface Pending extends RepositoryField, FieldRequest<unknown> {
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
  readonly #size = new BatchSize(FULL_WEIGHT);
  #queue: Pending[] = [];
  #running = false;
  #hasJustIsolated = false;

  constructor(private readonly api: Pick<GitHubApi, 'graphql'>) {}

  ask<T>(repository: RepositoryKey, request: FieldRequest<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ ...request, repository, failures: 0, resolve, reject });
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
    let weight = 0;
    const over = this.#queue.findIndex(
      (pending) => (weight += pending.weight) > this.#size.current,
    );
    return this.#queue.splice(0, over === -1 ? this.#queue.length : Math.max(1, over));
  }

  async #send(batch: Pending[]): Promise<void> {
    const query = batchQuery(batch);
    const answer = await this.api.graphql(query.text, batch.length > 1);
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
    if (tooHeavy) this.#size.failed(weightOf(batch));
    else this.#size.succeeded(weightOf(batch), answer.ms);
  }

  #divide(batch: Pending[], error: RequestFailed): void {
    this.#queue.unshift(...batch);
    if (batch.length > 1) return this.#size.failed(weightOf(batch));
    // Callers need all that they ask of a repository, so its other requests would waste quota.
    const isLost = (pending: Pending) => pending.repository === batch[0]?.repository;
    for (const pending of this.#queue.filter(isLost)) pending.reject(error);
    this.#queue = this.#queue.filter((pending) => !isLost(pending));
    this.#size.reset();
    this.#hasJustIsolated = this.#queue.length > 0;
  }
}

function weightOf(batch: Pending[]): number {
  return batch.reduce((sum, { weight }) => sum + weight, 0);
}
