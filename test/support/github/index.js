import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { Disk } from './disk.js';
import { handle } from './exchange.js';
import { Meter } from './quota.js';
import { World } from './world.js';

export { ServerTime } from './server-time.js';
export * as faults from './faults.js';

/** A stand-in for GitHub on loopback: GraphQL, REST, git over HTTP and archives. */
class GitHub extends World {
  token = 'ghp_standIn0123456789abcdefghijklmnopqrs';
  /** Every request in order of arrival: see `describe` in exchange.js. Tests may empty it. */
  requests = [];
  inFlight = 0;
  mostInFlight = 0;
  /** `(request) => fault | undefined`, asked before each answer. It may be async. */
  intercept = undefined;
  /** A `ServerTime`, to charge for the work of each query. */
  serverTime = undefined;
  disk = new Disk();
  meter = new Meter({});
  #server;

  /** `{ graphql, rest, anonymous, resetInSeconds }`. Setting it starts a new hour. */
  get quota() {
    return this.meter.quota;
  }

  /** `null` turns limits and their headers off, as on most Enterprise servers. */
  set quota(quota) {
    this.meter = new Meter(quota);
  }

  async listen({ enterprise = false, latencyMs = 0, tls }) {
    const listener = (incoming, outgoing) => void handle(this, incoming, outgoing);
    this.#server = tls ? createTlsServer(tls, listener) : createServer(listener);
    this.#server.keepAliveTimeout = 60_000;
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.latencyMs = latencyMs;
    this.url = `${tls ? 'https' : 'http'}://127.0.0.1:${this.#server.address().port}`;
    this.restPath = enterprise ? '/api/v3' : '';
    this.graphqlPath = enterprise ? '/api/graphql' : '/graphql';
    this.apiUrl = this.url + this.restPath;
  }

  async close() {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    this.#server.closeAllConnections();
    await closed;
    this.disk.remove();
  }
}

/** Starts a stand-in that ends with the test. With `null` for `t`, call `close()` yourself. */
export async function startGitHub(t, options = {}) {
  const github = new GitHub();
  await github.listen(options);
  t?.teardown(() => github.close());
  return github;
}
