import * as z from 'zod';
import { TagshelfError, UsageError } from '../../registry/errors.js';
import { RateLimited, Unavailable } from '../../registry/outcome.js';
import type { RequestCounts } from '../request-counts.js';
import type { WaitBudget } from '../wait-budget.js';
import type { Endpoints } from './endpoints.js';
import { GRAPHQL_LIMITS, RateLimiter, REST_LIMITS } from './rate-limiter.js';
import {
  envelopeOf,
  classifyResponse,
  msUntilQuota,
  retryAfterMs,
  type Answer,
  type GraphqlError,
} from './response.js';
import { sender, type Request } from './send.js';

export interface GitHubApiOptions {
  endpoints: Endpoints;
  token: string | undefined;
  timeoutMs: number;
  signal: AbortSignal;
  waitBudget: WaitBudget;
  spent: RequestCounts;
}

export interface GraphqlAnswer {
  data: Record<string, unknown>;
  /** Each has a path, and whatever lies on that path is unknown. */
  errors: GraphqlError[];
  ms: number;
}

/** The request kept failing, but a smaller one might not. */
export class RequestFailed extends Unavailable {
  override name = 'RequestFailed';

  constructor(
    reason: string,
    readonly heavy = false,
  ) {
    super(reason);
  }
}

const ATTEMPTS = 4;
/** Enough to halve a full batch down to several bad repositories in a row. */
const MAX_FAILURES_IN_A_ROW = 60;
const MAX_LIMITS_IN_A_ROW = 6;

const costSchema = z.object({ cost: z.number() });

/** Every request to GitHub goes through here: retries, limits and pacing are nobody else's care. */
export class GitHubApi {
  readonly #send: ReturnType<typeof sender>;
  readonly #lanes: Record<'graphql' | 'rest', RateLimiter>;
  #failuresInARow = 0;
  #hasTimedOut = false;
  #givenUp: Unavailable | null = null;

  constructor(private readonly options: GitHubApiOptions) {
    if (/[^\x21-\x7e]/.test(options.token ?? '')) {
      throw new UsageError('the GitHub token holds a space or an odd character. Copy it afresh.');
    }
    this.#send = sender(options);
    this.#lanes = {
      graphql: new RateLimiter(GRAPHQL_LIMITS, options.waitBudget),
      rest: new RateLimiter(REST_LIMITS, options.waitBudget),
    };
  }

  get url(): string {
    return this.options.endpoints.rest;
  }

  /** `path` is from the API's root, or a whole URL that GitHub gave. */
  rest(path: string): Promise<Answer> {
    const root = this.options.endpoints.rest;
    const url = path.startsWith('/') ? root + path : path;
    if (!url.startsWith(`${new URL(root).origin}/`)) {
      throw new Unavailable('GitHub pointed at another host, where the token must not go');
    }
    return this.#request({ url }, false);
  }

  /** A `divisible` query fails early with `RequestFailed`, so that its caller can ask for less. */
  async graphql(query: string, divisible: boolean): Promise<GraphqlAnswer> {
    const url = this.options.endpoints.graphql;
    const { status, body, ms } = await this.#request({ url, query }, divisible);
    const { data, errors, message } = envelopeOf(body);
    if (status !== 200 || !data) {
      const reason = `GitHub answered ${status} ${message}`.trim();
      this.#countFailure(reason);
      throw status === 403 || status === 451
        ? new RequestFailed(reason)
        : new Unavailable(`${reason} at ${url}; check --api-url`);
    }
    this.options.spent.points += costSchema.safeParse(data.rateLimit).data?.cost ?? 1;
    return { data, errors, ms };
  }

  async #request(request: Request, divisible: boolean): Promise<Answer> {
    const { waitBudget, spent, timeoutMs } = this.options;
    const api = request.query === undefined ? 'rest' : 'graphql';
    const lane = this.#lanes[api];
    for (let failures = 0, limits = 0; ;) {
      const answer = await lane.send(() => {
        if (this.#givenUp) throw this.#givenUp;
        spent[api]++;
        return this.#send(request);
      });
      let failure: { reason: string; heavy?: boolean };
      if ('silence' in answer) {
        failure = { reason: answer.silence };
        // One timeout is bad luck; any more are waiting like any other.
        if (answer.timedOut && this.#hasTimedOut && !waitBudget.afford(timeoutMs)) {
          throw (this.#givenUp = new Unavailable(answer.silence));
        }
        this.#hasTimedOut ||= answer.timedOut;
      } else {
        const verdict = classifyResponse(answer, api === 'graphql');
        if (verdict.kind === 'bad-token') throw this.#badToken();
        if (verdict.kind === 'answered') {
          if (answer.status === 200) this.#failuresInARow = 0;
          lane.hold(msUntilQuota(answer) ?? 0, "GitHub's hourly rate limit is reached");
          return answer;
        }
        if (verdict.kind === 'limited') {
          if (++limits > MAX_LIMITS_IN_A_ROW)
            throw (this.#givenUp = new RateLimited(verdict.reason));
          lane.hold(verdict.ms ?? 30_000 * 2 ** limits, verdict.reason);
          continue;
        }
        lane.hold(retryAfterMs(answer) ?? 0, verdict.reason);
        failure = verdict;
      }
      this.#countFailure(failure.reason);
      const attempts = divisible ? (failure.heavy ? 1 : 2) : ATTEMPTS;
      if (++failures >= attempts || !(await waitBudget.backOff(failures, failure.reason))) {
        throw new RequestFailed(failure.reason, failure.heavy);
      }
    }
  }

  #countFailure(reason: string): void {
    if (++this.#failuresInARow < MAX_FAILURES_IN_A_ROW) return;
    throw (this.#givenUp = new Unavailable(`${reason}, again and again`));
  }

  #badToken(): TagshelfError {
    const host = new URL(this.options.endpoints.rest).host;
    return new TagshelfError(
      this.options.token
        ? `${host} refused the token (401). Put a valid one in GITHUB_TOKEN, or unset it to crawl without one.`
        : `${host} wants a token (401). Put one in GITHUB_TOKEN.`,
    );
  }
}
