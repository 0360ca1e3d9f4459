import { setTimeout as sleep } from 'node:timers/promises';
import { answerGit, commandOf, GIT_ROUTE } from './git.js';
import { answerGraphql, prepareQuery } from './graphql/answer.js';
import { notFound, refusal } from './replies.js';
import { answerRest } from './rest.js';

/** The record of a request that tests see, in `github.requests` and in `intercept`. */
function describe(github, { method, url, headers }, path) {
  const isGit = GIT_ROUTE.test(path);
  return {
    kind: path === github.graphqlPath ? 'graphql' : isGit ? 'git' : 'rest',
    method,
    url,
    headers,
    /** For git only: whether it asks for objects, not just refs. */
    isFetch: false,
    // These four are known for GraphQL only.
    operation: undefined,
    query: undefined,
    variables: undefined,
    nodes: 0,
    /** What the request costs if it is answered. */
    points: isGit ? 0 : 1,
    objectIds: /\/git\/blobs\/(\w+)$/.exec(path)?.slice(1) ?? [],
    startedAt: Date.now(),
    endedAt: undefined,
    status: undefined,
    bytes: 0,
  };
}

function tokenOf({ authorization = '' }) {
  const [scheme, value = ''] = authorization.split(' ');
  if (scheme.toLowerCase() !== 'basic') return value;
  const [user, password] = Buffer.from(value, 'base64').toString().split(':');
  return password === 'x-oauth-basic' ? user : password || user;
}

async function answer(exchange, options) {
  const { github, request, url, authorized } = exchange;
  if (request.kind === 'git') return answerGit(exchange);
  if (!request.headers['user-agent']) {
    return refusal(403, 'Please make sure your request has a User-Agent header.');
  }
  if (request.headers.authorization && !authorized) return refusal(401, 'Bad credentials');
  if (request.kind === 'graphql') {
    const run = (more) => answerGraphql(exchange, { ...options, ...more });
    return github.serverTime?.answer(run, request) ?? run();
  }
  return url.pathname.startsWith(`${github.restPath}/`) ? answerRest(exchange) : notFound();
}

function send(outgoing, { status, headers, body, ending }, meterHeaders) {
  if (ending === 'hang') return;
  if (ending === 'reset') {
    // A TLS socket cannot send a bare reset.
    const { socket } = outgoing;
    return socket?.encrypted ? socket.destroy() : socket?.resetAndDestroy();
  }
  outgoing.writeHead(status, { ...meterHeaders, ...headers, 'content-length': body.length });
  if (ending === 'stall') return outgoing.write(body.subarray(0, -16));
  if (ending !== 'cut') return outgoing.end(body);
  outgoing.write(body.subarray(0, body.length >> 1), () => outgoing.socket?.destroy());
}

/** Takes one request from its first byte to its answer, or to the fault that a test chose. */
export async function handle(github, incoming, outgoing) {
  const url = new URL(github.url + incoming.url);
  const request = describe(github, incoming, url.pathname);
  github.mostInFlight = Math.max(github.mostInFlight, ++github.inFlight);
  const end = () => {
    if (request.endedAt === undefined) github.inFlight--;
    request.endedAt ??= Date.now();
  };
  outgoing.on('close', end);

  const chunks = await incoming.toArray().catch(() => undefined);
  if (!chunks) return;
  const authorized = tokenOf(incoming.headers) === github.token;
  const budget = authorized ? request.kind : 'anonymous';
  const exchange = { github, request, url, authorized, budget, body: Buffer.concat(chunks) };
  if (request.kind === 'graphql') exchange.prepared = prepareQuery(exchange);
  if (request.kind === 'git') request.isFetch = commandOf(exchange).includes('command=fetch');
  github.requests.push(request);

  const chosen = await github.intercept?.(request);
  const fault = typeof chosen === 'function' ? chosen() : chosen;
  const proceed = (options) => answer(exchange, options);
  const result = await (fault ? fault.apply(proceed, request) : proceed());

  // The stand-in's own work is part of the latency, not added to it.
  const due = request.startedAt + github.latencyMs;
  while (Date.now() < due) await sleep(due - Date.now());
  Object.assign(request, { status: result.status, bytes: result.body?.length ?? 0 });
  if (!['hang', 'stall'].includes(result.ending)) end();
  send(outgoing, result, request.kind === 'git' ? {} : github.meter.headers(budget));
}
