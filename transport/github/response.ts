import * as z from 'zod';

export interface ApiResponse {
  status: number;
  headers: Record<string, string | number | undefined>;
  /** Undefined when the body is not JSON. */
  body: unknown;
  /** How long it took. */
  ms: number;
}

const errorSchema = z.object({
  type: z.string().nullish(),
  message: z.string().default(''),
  path: z.array(z.union([z.string(), z.number()])).nullish(),
});

export type GraphqlError = z.infer<typeof errorSchema>;

const envelopeSchema = z.object({
  message: z.string().catch(''),
  data: z.record(z.string(), z.unknown()).nullable().catch(null),
  errors: z.array(errorSchema).catch([]),
});

/** The parts that REST refusals and GraphQL answers have around their content. */
export function envelopeOf(body: unknown): z.infer<typeof envelopeSchema> {
  return envelopeSchema.safeParse(body).data ?? { message: '', data: null, errors: [] };
}

export type ResponseKind =
  /** For the caller to read, even if it is a 404. */
  | { kind: 'answered' }
  | { kind: 'bad-token' }
  /** `ms` is null when GitHub does not say how long. */
  | { kind: 'limited'; reason: string; ms: number | null }
  /** If `heavy`, asking for less may help. */
  | { kind: 'failed'; reason: string; heavy: boolean };

/** GitHub's clock sets the reset, so GitHub's clock measures the wait. */
function msUntil(epochMs: number, { headers }: ApiResponse): number {
  const now = Date.parse(String(headers.date)) || Date.now();
  return Math.max(0, epochMs - now);
}

function msUntilReset(answer: ApiResponse): number | null {
  const reset = Number(answer.headers['x-ratelimit-reset'] ?? NaN);
  return Number.isNaN(reset) ? null : Math.max(1000, msUntil(reset * 1000, answer));
}

/** How long until there is quota again; null while some is left, or where there are no limits. */
export function msUntilQuota(answer: ApiResponse): number | null {
  return String(answer.headers['x-ratelimit-remaining']) === '0' ? msUntilReset(answer) : null;
}

export function retryAfterMs(answer: ApiResponse): number | null {
  const header = String(answer.headers['retry-after'] ?? '');
  if (/^\d+$/.test(header)) return Number(header) * 1000;
  return Number.isNaN(Date.parse(header)) ? null : msUntil(Date.parse(header), answer);
}

/**
 * REST signals a limit with 403 or 429; GraphQL with those, or with an error under 200:
 * https://docs.github.com/en/rest/using-the-rest-api/rate-limits-for-the-rest-api
 */
function limitIn(answer: ApiResponse, isGraphql: boolean): ResponseKind | null {
  const { message, errors } = envelopeOf(answer.body);
  const said = [message, ...errors.map((error) => error.message)].join(' ');
  const types = errors.map((error) => error.type ?? '');
  const isNamed =
    /rate limit|abuse detection/i.test(said) || types.some((type) => type.startsWith('RATE_LIMIT'));
  const untilQuota = msUntilQuota(answer);
  const statedMs = retryAfterMs(answer) ?? untilQuota;
  const isLimit =
    answer.status === 429 ||
    (answer.status === 403 ? isNamed || statedMs !== null : isNamed && isGraphql);
  if (!isLimit) return null;
  const isHourly = !/secondary|abuse/i.test(said) && (isNamed || untilQuota !== null);
  // RATE_LIMITED leaves some quota, though too little for the query.
  const ms = statedMs ?? (isHourly && types.includes('RATE_LIMITED') ? msUntilReset(answer) : null);
  return {
    kind: 'limited',
    ms,
    reason: `GitHub's ${isHourly ? 'hourly' : 'secondary'} rate limit is reached`,
  };
}

export function classifyResponse(answer: ApiResponse, isGraphql: boolean): ResponseKind {
  const { status, body } = answer;
  if (status === 401) return { kind: 'bad-token' };
  const { data, errors } = envelopeOf(body);
  const limit = limitIn(answer, isGraphql);
  if (limit) return limit;

  if (status >= 500 || status === 408) {
    const heavy = isGraphql && [500, 502, 504].includes(status);
    return { kind: 'failed', heavy, reason: `GitHub answered ${status}` };
  }
  if (status !== 200) return { kind: 'answered' };
  if (!(body instanceof Object)) {
    return { kind: 'failed', heavy: false, reason: "GitHub's answer was not JSON" };
  }
  // An error with no path could lie on any null, so none of the data can be trusted.
  const pathless = errors.find((error) => !error.path?.length);
  if (isGraphql && (data === null || pathless)) {
    const cause = (pathless ?? errors[0])?.message;
    return {
      kind: 'failed',
      heavy: cause !== undefined,
      reason: `GitHub said: ${cause ?? 'nothing'}`,
    };
  }
  return { kind: 'answered' };
}
