import * as z from 'zod';
import { TagshelfError, UsageError } from '../../registry/errors.js';
import { RateLimited, Unavailable } from '../../registry/outcome.js';
import type { RequestCounts } from '../request-counts.js';
import { backOffMs, withRetries, type WaitBudget } from '../retry.js';
import type { GitHubEndpoints } from './endpoints.js';
import { GRAPHQL_LIMITS, RateLimiter, REST_LIMITS } from './rate-limiter.js';
import {
  envelopeOf,
  classifyResponse,
  msUntilQuota,
  retryAfterMs,
  type ApiResponse,
  type GraphqlError,
} from './response.js';
import { createSender, type ApiRequest } from './send.js';

export interface GitHubApiOptions {
  endpoints: GitHubEndpoints;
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

/** The request failed. If it was `heavy`, a smaller one may succeed. */
export class RequestFailed extends Unavailable {
  override name = 'RequestFailed';

  constructor(
    reason: string,
    readonly heavy = false,
  ) {
    super(reason);
  }
}

/** GitHub answered that a rate limit is reached. `waitMs` is null if it did not say for how long. */
class LimitResponse extends RateLimited {
  constructor(
    reason: string,
    readonly waitMs: number | null,
  ) {
    super(reason);
  }
}

class Unauthorized extends Unavailable {}

const apiOf = ({ query }: ApiRequest) => (query === undefined ? 'rest' : 'graphql');

interface RetryPolicy {
  attempts: number;
  /** For a request that seems too heavy. Each timeout costs ten seconds and extra points. */
  heavyAttempts: number;
}

export const RETRY_IN_FULL: RetryPolicy = { attempts: 4, heavyAttempts: 4 };
/** For a caller that splits the request after any failure. */
export const RETRY_THEN_SPLIT: RetryPolicy = { attempts: 2, heavyAttempts: 1 };
/** For a caller that can ask for a smaller page. */
export const RETRY_THEN_SHRINK: RetryPolicy = { attempts: 4, heavyAttempts: 1 };

/** Enough to halve a full batch down to several bad repositories in a row. */
const MAX_FAILURES_IN_A_ROW = 60;
const MAX_LIMITS_IN_A_ROW = 6;

const costSchema = z.object({ cost: z.number() });

/** Sends every request to GitHub, with retries, rate limits and pacing. */
export class GitHubApi {
  readonly #send: ReturnType<typeof createSender>;
  readonly #limiters: Record<'graphql' | 'rest', RateLimiter>;
  #failuresInARow = 0;
  #hasAnswered = false;
  #hasTimedOut = false;
  #givenUp: Unavailable | null = null;

  constructor(private readonly options: GitHubApiOptions) {
    if (/[^\x21-\x7e]/.test(options.token ?? '')) {
      throw new UsageError('the GitHub token holds a space or an odd character. Copy it afresh.');
    }
    this.#send = createSender(options);
    this.#limiters = {
      graphql: new RateLimiter(GRAPHQL_LIMITS, options.waitBudget),
      rest: new RateLimiter(REST_LIMITS, options.waitBudget),
    };
  }

  get url(): string {
    return this.options.endpoints.rest;
  }

  /** `path` is from the API's root, or a whole URL that GitHub gave. */
  rest(path: string): Promise<ApiResponse> {
    const root = this.options.endpoints.rest;
    const url = path.startsWith('/') ? root + path : path;
    if (!url.startsWith(`${new URL(root).origin}/`)) {
      throw new Unavailable('GitHub pointed at another host, where the token must not go');
    }
    return this.#request({ url }, RETRY_IN_FULL);
  }

  /** A file from a public URL or, with the token, from a path of the API. Null if it is gone. */
  async download(location: string, maxBytes: number): Promise<Buffer | null> {
    const { token = '', timeoutMs, signal, spent, waitBudget } = this.options;
    const isPath = location.startsWith('/');
    const url = new URL(isPath ? this.url + location : location);
    // Credentials in the URL are not sent on to the storage host that GitHub redirects to.
    if (isPath) Object.assign(url, { username: 'x-access-token', password: token });
    const onRequest = () => spent[isPath ? 'rest' : 'web']++;
    const { Downloader } = await import('../http/downloader.js');
    const web = new Downloader({ timeoutMs, signal, onRequest, waitBudget });
    const file = await web.bytes(url.href, { maxBytes, accept: 'application/octet-stream' });
    if (file.kind === 'refused') throw new Unavailable(`the URL of an asset ${file.reason}`);
    return file.kind === 'found' ? file.value : null;
  }

  async graphql(query: string, retries: RetryPolicy): Promise<GraphqlAnswer> {
    const url = this.options.endpoints.graphql;
    const { status, body, ms } = await this.#request({ url, query }, retries);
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

  #request(request: ApiRequest, retries: RetryPolicy): Promise<ApiResponse> {
    const limiter = this.#limiters[apiOf(request)];
    let limits = 0;
    let refusals = 0;
    return withRetries(
      () => this.#attempt(request),
      (error, attempts) => {
        if (error instanceof LimitResponse) {
          if (++limits > MAX_LIMITS_IN_A_ROW)
            throw (this.#givenUp = new RateLimited(error.message));
          limiter.hold(error.waitMs ?? 30_000 * 2 ** limits, error.message);
          return true;
        }
        if (error instanceof Unauthorized) return this.#retryUnauthorized(++refusals, error);
        if (!(error instanceof RequestFailed)) return false;
        this.#countFailure(error.message);
        const failures = attempts - limits - refusals;
        if (failures >= (error.heavy ? retries.heavyAttempts : retries.attempts)) return false;
        return this.options.waitBudget.wait(backOffMs(failures), error.message);
      },
    );
  }

  async #attempt(request: ApiRequest): Promise<ApiResponse> {
    const { waitBudget, spent, timeoutMs } = this.options;
    const api = apiOf(request);
    const limiter = this.#limiters[api];
    const response = await limiter.send(() => {
      if (this.#givenUp) throw this.#givenUp;
      spent[api]++;
      return this.#send(request);
    });
    if ('failure' in response) {
      // The first timeout is free. Later ones count against the wait budget.
      if (response.timedOut && this.#hasTimedOut && !waitBudget.trySpend(timeoutMs)) {
        throw (this.#givenUp = new Unavailable(response.failure));
      }
      this.#hasTimedOut ||= response.timedOut;
      throw new RequestFailed(response.failure);
    }
    const result = classifyResponse(response, api === 'graphql');
    switch (result.kind) {
      case 'answered':
        if (response.status === 200) this.#failuresInARow = 0;
        this.#hasAnswered = true;
        limiter.hold(msUntilQuota(response) ?? 0, "GitHub's hourly rate limit is reached");
        return response;
      case 'bad-token':
        throw new Unauthorized('GitHub answered 401');
      case 'limited':
        throw new LimitResponse(result.reason, result.ms);
      case 'failed':
        limiter.hold(retryAfterMs(response) ?? 0, result.reason);
        throw new RequestFailed(result.reason, result.heavy);
    }
  }

  #countFailure(reason: string): void {
    if (++this.#failuresInARow < MAX_FAILURES_IN_A_ROW) return;
    throw (this.#givenUp = new Unavailable(`${reason}, again and again`));
  }

  /** GitHub gives a valid token a stray 401: https://github.com/MeltanoLabs/tap-github/issues/90 */
  async #retryUnauthorized(refusals: number, { message }: Unauthorized): Promise<true> {
    const { token, waitBudget } = this.options;
    if (refusals === 1) return true;
    if (refusals === 2 && this.#hasAnswered && (await waitBudget.wait(1000, message))) return true;
    const { host } = new URL(this.url);
    const reason = token
      ? `${host} refused the token (401). Put a valid one in GITHUB_TOKEN, or unset it to crawl without one.`
      : `${host} wants a token (401). Put one in GITHUB_TOKEN.`;
    // A token that expires on the way must not cost what was read with it.
    throw this.#hasAnswered ? (this.#givenUp = new Unavailable(reason)) : new TagshelfError(reason);
  }
}
