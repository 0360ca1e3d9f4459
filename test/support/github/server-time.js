import { setTimeout as sleep } from 'node:timers/promises';
import { heavy502, secondary403 } from './faults.js';

const MINUTE = 60_000;
const CUT_OFF_MS = 10_000;
const GRAPHQL_MS_PER_MINUTE = 60_000;
/**
 * A repository in a listing takes 37 to 70 ms by one report:
 * https://github.com/vn7n24fzkq/github-profile-summary-cards/issues/288. The others are guesses.
 */
const COST_MS = { listed: 50, repository: 10, object: 5, release: 1 };

/**
 * Charges each GraphQL query for what it touches, cuts it off after 10 s, and refuses queries past
 * 60 s of work in a minute. A repository's `slowness` multiplies the cost of its git objects. With
 * `instant`, nothing waits and only the cut-off applies.
 */
export class ServerTime {
  timeouts = 0;
  refusals = 0;
  #spent = [];

  constructor({ instant = false, ...costs } = {}) {
    this.instant = instant;
    this.costs = { ...COST_MS, ...costs };
  }

  async answer(proceed, request) {
    this.#spent = this.#spent.filter(({ at }) => at > Date.now() - MINUTE);
    if (this.#spent.reduce((sum, { ms }) => sum + ms, 0) > GRAPHQL_MS_PER_MINUTE) {
      this.refusals++;
      return secondary403(60).apply();
    }
    let work = 0;
    const charge = (what, times = 1) => void (work += this.costs[what] * times);
    const reply = await proceed({ charge });
    request.serverMs = Math.min(work, CUT_OFF_MS);
    if (!this.instant) {
      this.#spent.push({ at: Date.now(), ms: request.serverMs });
      await sleep(Math.max(0, request.startedAt + request.serverMs - Date.now()));
    }
    if (work <= CUT_OFF_MS) return reply;
    this.timeouts++;
    return heavy502().apply();
  }
}
