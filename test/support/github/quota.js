import { isoSeconds } from './objects.js';

/** The primary rate limits: one budget each for GraphQL, REST, and REST without a token. */
export class Meter {
  #used = { graphql: 0, rest: 0, anonymous: 0 };
  #resetAt;

  constructor(quota) {
    this.quota = quota && { graphql: 5000, rest: 5000, resetInSeconds: 3600, ...quota };
  }

  #state(budget) {
    // The hour starts with its first request.
    if (this.#resetAt === undefined || Date.now() >= this.#resetAt * 1000) {
      this.#used = { graphql: 0, rest: 0, anonymous: 0 };
      this.#resetAt = Math.ceil(Date.now() / 1000 + this.quota.resetInSeconds);
    }
    const limit = this.quota[budget] ?? Math.min(60, this.quota.rest);
    const used = this.#used[budget];
    return { limit, used, remaining: Math.max(0, limit - used), reset: this.#resetAt };
  }

  remaining(budget) {
    return this.quota ? this.#state(budget).remaining : Infinity;
  }

  /** Takes the points if that many are left. */
  spend(budget, points) {
    if (this.remaining(budget) < points) return false;
    this.#used[budget] += points;
    return true;
  }

  headers(budget) {
    if (!this.quota) return {};
    const state = { ...this.#state(budget), resource: budget === 'graphql' ? budget : 'core' };
    const entries = Object.entries(state).map(([key, value]) => [`x-ratelimit-${key}`, value]);
    return Object.fromEntries(entries);
  }

  /** GraphQL's `rateLimit` field. */
  report(cost, nodeCount) {
    if (!this.quota) return null;
    const { reset, ...state } = this.#state('graphql');
    return { ...state, cost, nodeCount, resetAt: isoSeconds(reset * 1000) };
  }
}
