import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { BlockList, createServer, isIP, type AddressInfo, type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { pipeline } from 'node:stream';
import { TagshelfError } from '../../registry/errors.js';
import { getOrMake } from '../../registry/maps.js';
import { hostOf } from './untrusted-url.js';

// eslint-disable-next-line no-restricted-properties -- git reads the same variables, unasked
const variable = (name: string) => process.env[name.toLowerCase()] ?? process.env[name] ?? '';

export const portOf = (url: URL) => url.port || (url.protocol === 'https:' ? '443' : '80');
export const authorityHost = (address: string) => (isIP(address) === 6 ? `[${address}]` : address);

export function basicLogin({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')}`;
}

/** An entry of NO_PROXY is `*`, a domain with its subdomains, an address or a range, and a port. */
function isExempt(url: URL, entry: string): boolean {
  const host = hostOf(url);
  const [, name = entry, port] = /^([^:]+|\[.*\]):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== portOf(url)) return false;
  const [domain = '', bits] = name.replace(/^\*?\.|[[\]]/g, '').split('/');
  if (bits === undefined) return domain === '*' || host === domain || host.endsWith(`.${domain}`);
  const family = isIP(host) === 6 ? 'ipv6' : 'ipv4';
  const maxBits = family === 'ipv6' ? 128 : 32;
  if (!isIP(host) || isIP(domain) !== isIP(host) || !/^\d+$/.test(bits) || +bits > maxBits)
    return false;
  const range = new BlockList();
  range.addSubnet(domain, Number(bits), family);
  return range.check(host, family);
}

/** The HTTP proxy that the environment names for a URL, read as curl(1) reads it, or null. */
export function proxyFor(url: URL): URL | null {
  const name = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = variable(name).trim();
  const exemptions =
    variable('NO_PROXY')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (value === '' || exemptions.some((entry) => isExempt(url, entry))) return null;
  const text = value.includes('://') ? value : `http://${value}`;
  if (!URL.canParse(text)) {
    throw new TagshelfError(`${name} is not a URL. Write it as http://HOST:PORT, or unset it.`);
  }
  return /^https?:/i.test(text) ? new URL(text) : null;
}

/** Where and how to send a request that the proxy itself is to read. */
export function toProxy(proxy: URL, headers: object) {
  const login = basicLogin(proxy);
  const hostname = hostOf(proxy);
  return {
    protocol: proxy.protocol,
    hostname,
    port: portOf(proxy),
    servername: isIP(hostname) ? '' : hostname,
    agent: false,
    headers: { ...headers, ...(login && { 'proxy-authorization': login }) },
  };
}

export const httpModule = (protocol: string) =>
  protocol === 'https:' ? import('node:https') : import('node:http');

/**
 * A connection to the host of `url` through the proxy: RFC 9110, section 9.3.6. With `addresses`,
 * the proxy is given one of those and never the name.
 */
export async function openTunnel(
  proxy: URL,
  url: URL,
  addresses: string[] | undefined,
  signal?: AbortSignal,
): Promise<Socket> {
  // Which addresses a proxy can reach is unknown, and IPv4 is the safer guess.
  const address = addresses?.find((one) => isIP(one) === 4) ?? addresses?.[0];
  const path = `${authorityHost(address ?? hostOf(url))}:${portOf(url)}`;
  const { request } = await httpModule(proxy.protocol);
  const connect = request({ ...toProxy(proxy, { host: path }), method: 'CONNECT', path, signal });
  const [{ statusCode = 0 }, socket] = (await once(connect.end(), 'connect')) as [
    IncomingMessage,
    Socket,
  ];
  if (statusCode === 200) return socket;
  socket.destroy();
  throw new Error(`the proxy ${proxy.host} answered ${statusCode}`);
}

const relays = new Map<string, Promise<string>>();

/**
 * The URL of a proxy on loopback that takes every connection through the real proxy to one of
 * `addresses`, whatever host it is asked for. Null if `url` needs no proxy.
 */
export async function pinningRelay(url: URL, addresses: string[]): Promise<string | null> {
  const proxy = proxyFor(url);
  if (!proxy) return null;
  async function relay(client: Socket, through: URL): Promise<void> {
    const [first] = (await once(client, 'data')) as [Buffer];
    client.pause();
    const tunnel = await openTunnel(through, url, addresses, AbortSignal.timeout(60_000));
    const head = first.toString('latin1');
    // A plain request is rewritten for the server, so no second one may use the connection.
    const direct = head.replace(/^(\w+ )http:\/\/[^/ ]*(.*\r\n)/, '$1$2Connection: close\r\n');
    if (head.startsWith('CONNECT ')) client.write('HTTP/1.1 200 OK\r\n\r\n');
    else tunnel.write(direct, 'latin1');
    pipeline(client, tunnel, client, () => tunnel.destroy());
  }
  return getOrMake(relays, [proxy.href, portOf(url), ...addresses].join(), async () => {
    const server = createServer((client) => {
      client.on('error', () => client.destroy());
      relay(client, proxy).catch(() => client.end('HTTP/1.1 502 Bad Gateway\r\n\r\n'));
    });
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
}
