// What `github.intercept` may return. One that needs no argument may be given uncalled.
import { graphqlLimit, json, refusal, reply, restLimit, typedError } from './replies.js';

/** `apply(proceed, request)` gives the reply; `proceed()` gives the one that was due. */
const fault = (apply) => ({ apply });
const page = (code, title) =>
  reply(code, 'text/html', `<!DOCTYPE html><title>${title}</title><h1>${title}</h1>`);
const WENT_WRONG =
  'Something went wrong while executing your query. This may be the result of a timeout, or it could be a GitHub bug.';

/** The right status and headers, half of the body, and then the connection closes. */
export const cutBody = () => fault(async (proceed) => ({ ...(await proceed()), ending: 'cut' }));
/** The right status and headers, all but the body's last bytes, and then silence. */
export const stall = () => fault(async (proceed) => ({ ...(await proceed()), ending: 'stall' }));
export const hang = () => fault(() => ({ ending: 'hang' }));
export const reset = () => fault(() => ({ ending: 'reset' }));
export const status = (code = 500) => fault(() => refusal(code, 'Server Error'));
export const html200 = () => fault(() => page(200, 'Unicorn!'));

// A query that passed the ten seconds allowed.
export const heavy502 = () =>
  fault(() => json(502, { data: null, errors: [{ message: WENT_WRONG }] }));
export const heavy504 = () =>
  fault(() => page(504, 'We could not respond to your request in time.'));
export const somethingWentWrong = () =>
  fault(() => json(200, { data: null, errors: [{ message: WENT_WRONG }] }));

/**
 * A good GraphQL answer, but with a null and an error wherever `predicate` holds. It is given
 * `{ repository: 'owner/name', field, oid }`, where `field` is 'repository' (looked up or listed),
 * 'refs', 'ref', 'defaultBranchRef' or 'object', and only 'object' has an `oid`.
 */
export function partial(predicate, { type = 'INTERNAL', message = 'Something went wrong.' } = {}) {
  const failure = (subject) => (predicate(subject) ? typedError(type, message) : undefined);
  return fault((proceed) => proceed({ failure }));
}

/** The later half of the query is cut off. With `climb`, the nulls reach the root fields. */
export function resourceLimits({ climb = false } = {}) {
  const error = typedError('RESOURCE_LIMITS_EXCEEDED', 'Resource limits for this query exceeded.');
  return fault(async (proceed) => {
    let parts = 0;
    await proceed({ failure: () => void parts++, free: true });
    let allowed = parts >> 1;
    return proceed({ failure: () => (allowed-- > 0 ? undefined : error), climb });
  });
}

const spent = (seconds, remaining = 0) => ({
  'x-ratelimit-remaining': remaining,
  'x-ratelimit-reset': Math.ceil(Date.now() / 1000 + seconds),
});

// Primary limits, which reset in `seconds`. The first two are REST's, the others GraphQL's.
export const primary403 = (seconds = 1) => fault(() => restLimit(403, spent(seconds)));
export const primary429 = (seconds = 1) => fault(() => restLimit(429, spent(seconds)));
export const rateLimit = (seconds = 1) => fault(() => graphqlLimit('RATE_LIMIT', spent(seconds)));
/** Points are left, but fewer than the query costs. */
export const rateLimited = (seconds = 1) =>
  fault(() => graphqlLimit('RATE_LIMITED', spent(seconds, 1)));

function secondary(code, seconds) {
  const message = 'You have exceeded a secondary rate limit. Please wait a few minutes.';
  const headers = seconds === null ? {} : { 'retry-after': seconds };
  return fault(() =>
    code === 200 ? json(200, { errors: [{ message }] }, headers) : refusal(code, message, headers),
  );
}

// Secondary limits. With `null` for `seconds` there is no retry-after header.
export const secondary403 = (seconds = 1) => secondary(403, seconds);
export const secondary429 = (seconds = 1) => secondary(429, seconds);
export const secondary200 = (seconds = 1) => secondary(200, seconds);

/** A 401 for a request that should pass. */
export const stray401 = () =>
  fault(() => refusal(401, 'Bad credentials', { 'www-authenticate': 'Basic realm="GitHub"' }));

/** For an anonymous git fetch: https://github.com/cli/cli/issues/14329 */
export function throttled() {
  const line =
    'ERR GitHub is temporarily limiting some unauthenticated downloads to protect the stability of the platform. Please retry later or authenticate.';
  const packet = (line.length + 4).toString(16).padStart(4, '0') + line;
  return fault(() => reply(200, 'application/x-git-upload-pack-result', packet));
}
