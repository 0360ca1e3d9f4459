import type { GitHubStandIn, RecordedRequest } from '../fixtures/stand-in.js';
import { bytes, count, counted, duration, type BenchRow } from '../row.js';

/** What the stand-in saw during one piece of work. */
export interface Traffic {
  requests: RecordedRequest[];
  mostInFlight: number;
}

export async function watch<T>(
  github: GitHubStandIn,
  work: () => Promise<T>,
): Promise<T & Traffic> {
  github.requests = [];
  github.mostInFlight = 0;
  const result = await work();
  // Queries and headers are left behind: those of a large crawl are hundreds of megabytes.
  const requests = github.requests.map((request) => ({
    ...request,
    query: undefined,
    variables: undefined,
  }));
  return { ...result, requests, mostInFlight: github.mostInFlight };
}

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const max = (values: number[]) => values.reduce((top, value) => Math.max(top, value), 0);
const ofKind = (requests: RecordedRequest[], kind: RecordedRequest['kind']) =>
  requests.filter((request) => request.kind === kind);
const endOf = (request: RecordedRequest) => request.endedAt ?? request.startedAt;

export const points = (requests: RecordedRequest[]) =>
  sum(ofKind(requests, 'graphql').map((request) => request.points));

export function cost({ requests, ms }: Traffic & { ms: number }): string {
  const spent = points(requests);
  const inPoints = spent > 0 ? `, ${counted(spent, 'point')}` : '';
  return `${counted(requests.length, 'request')}${inPoints}, ${duration(ms)}`;
}

/** The most response time, and the most requests, that fall in any 60 seconds. */
export function busiestMinute(requests: RecordedRequest[]): { ms: number; requests: number } {
  // A busiest minute starts as some request starts, or ends as one ends.
  const starts = requests.flatMap((request) => [request.startedAt, endOf(request) - 60_000]);
  const minutes = starts.map((from) =>
    requests
      .map((each) => Math.min(endOf(each), from + 60_000) - Math.max(each.startedAt, from))
      .filter((overlap) => overlap > 0),
  );
  return { ms: max(minutes.map(sum)), requests: max(minutes.map((minute) => minute.length)) };
}

/** How close some crawls came to the limits that GitHub sets beside the hourly quota. */
export function limitRows(crawls: Traffic[]): BenchRow[] {
  const all = crawls.flatMap((crawl) => crawl.requests);
  const top = (measure: (request: RecordedRequest) => number) => max(all.map(measure));
  const slowest = top((request) => endOf(request) - request.startedAt);
  const nodes = top((request) => request.nodes);
  const minutes = (kind: RecordedRequest['kind']) =>
    crawls.map((crawl) => busiestMinute(ofKind(crawl.requests, kind)));
  const graphqlMs = max(minutes('graphql').map((minute) => minute.ms));
  const graphql = max(minutes('graphql').map((minute) => minute.requests));
  const rest = max(minutes('rest').map((minute) => minute.requests));
  const inFlight = max(crawls.map((crawl) => crawl.mostInFlight));
  return [
    {
      work: 'The heaviest request of any crawl above, by each measure',
      measured: [
        counted(nodes, 'node'),
        counted(
          top((request) => request.objectIds.length),
          'git object',
        ),
        bytes(top((request) => request.bytes)),
        duration(slowest),
      ].join(', '),
      target: 'at most 500,000 nodes and 10 s',
      met: nodes <= 500_000 && slowest <= 10_000,
    },
    {
      work: 'The busiest minute of any crawl above',
      measured: `${duration(graphqlMs)} of GraphQL time, ${count(graphql)} GraphQL and ${count(rest)} REST requests, ${inFlight} at once`,
      target: 'at most 60 s, 2,000 and 900 requests, 100 at once',
      met: graphqlMs <= 60_000 && graphql <= 2000 && rest <= 900 && inFlight <= 100,
    },
  ];
}
