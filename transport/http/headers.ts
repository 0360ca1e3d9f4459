import type { IncomingMessage } from 'node:http';
import { Unavailable } from '../../registry/outcome.js';
import { Denied, RetryableError } from './exchange.js';

export interface Validators {
  etag?: string;
  lastModified?: string;
}

export function conditions({ etag, lastModified }: Validators): Record<string, string> {
  if (etag) return { 'if-none-match': etag };
  return lastModified ? { 'if-modified-since': lastModified } : {};
}

export function validatorsOf({ headers }: IncomingMessage): Validators {
  const lastModified = headers['last-modified'];
  // A date has whole seconds: it cannot vouch for a file written in the second that it was sent.
  const isSettled = Date.parse(lastModified ?? '') < Date.parse(headers.date ?? '');
  return { etag: headers.etag, lastModified: isSettled ? lastModified : undefined };
}

/** Where a redirect leads. Any other answer is thrown as the failure that it is. */
export function redirectOf({ statusCode: status = 0, headers }: IncomingMessage, url: URL): string {
  const { location } = headers;
  if ([301, 302, 303, 307, 308].includes(status) && location && URL.canParse(location, url.href)) {
    const target = new URL(location, url);
    if (target.origin === url.origin && !target.username) {
      target.username = url.username;
      target.password = url.password;
    }
    return target.href;
  }
  const message = `${url.host} answered ${status}`;
  if (status === 401 || status === 403) throw new Denied(message);
  if (status < 500 && status !== 408 && status !== 429) throw new Unavailable(message);
  throw new RetryableError(message, Number(headers['retry-after']) * 1000 || 0);
}
