import { BlockList, isIP } from 'node:net';
import { repositoryAddress } from '../../registry/urls.js';

function networks(...ranges: string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = '', bits] = range.split('/');
    list.addSubnet(address, Number(bits), isIP(address) === 6 ? 'ipv6' : 'ipv4');
    if (isIP(address) === 6) continue;
    // A list matches ::ffff:a.b.c.d by itself, but not the form that NAT64 translates (RFC 6052).
    list.addSubnet(`64:ff9b::${address}`, 96 + Number(bits), 'ipv6');
  }
  return list;
}

const LOOPBACK = networks('127.0.0.0/8', '::1/128');
// From IANA's special-purpose address registries (RFC 6890), and multicast.
const NOT_PUBLIC = networks(
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16'],
  ...['172.16.0.0/12', '192.0.0.0/24', '192.168.0.0/16', '198.18.0.0/15', '224.0.0.0/3'],
  ...['::/96', '::ffff:0:0:0/96', '64:ff9b:1::/48', '2001::/32', '2002::/16'],
  ...['fc00::/7', 'fe80::/9', 'ff00::/8'],
);

const contains = (list: BlockList, address: string) =>
  list.check(address.replace(/%.*/, ''), isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** A URL's host as a resolver takes it: an IPv6 address has no brackets. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

/** Null unless it is plainly http or https, with nothing that two parsers could read two ways. */
export function parseWebUrl(text: string): URL | null {
  const isPlain = /^https?:\/\/[^/]/i.test(text) && !/[\s\\\p{Cc}]/u.test(text);
  return isPlain && URL.canParse(text) ? new URL(text) : null;
}

/** Empty for a list on this machine. */
export function listHost(list: string): string {
  const url = parseWebUrl(list);
  if (url) return hostOf(url);
  const isRemote = /^(?!file:)([a-z][a-z0-9+.-]*:\/\/|[^/\\]{2,}:)/i.test(list);
  // An ssh alias has no dot to know it by, but it is still not this machine.
  return isRemote ? repositoryAddress(list).host || list : '';
}

/**
 * Why a URL that the list at `listedBy` gave must not be used, or null if it may be. `addresses`
 * are what its host resolves to, once that is known. The reason follows "the URL" in a sentence.
 */
export function refusalOf(text: string, listedBy: string, addresses: string[] = []): string | null {
  const url = parseWebUrl(text);
  if (!url) return 'is not an http: or https: URL';
  const host = hostOf(url);
  const home = listHost(listedBy);
  if (host === home) return null;
  const literal = /(^|\.)localhost\.?$/.test(host) ? '127.0.0.1' : host;
  const isForbidden = (address: string) =>
    contains(NOT_PUBLIC, address) && !(home === '' && contains(LOOPBACK, address));
  return [...(isIP(literal) ? [literal] : []), ...addresses].some(isForbidden)
    ? 'leads to a loopback, link-local or private address'
    : null;
}
