import { fault } from '../../../registry/problems.js';
import type { Fault, Package } from '../../../registry/schema.js';
import { withoutCredentials } from '../../../registry/urls.js';
import { parseWebUrl } from '../../../transport/index.js';

/** Text that is no web URL is not repeated: there is no telling where a secret is in it. */
export function describeUrl(url: string): string {
  return parseWebUrl(url) ? `The URL ${withoutCredentials(url).slice(0, 300)}` : 'The URL';
}

export function refusedUrl(url: string, reason: string): Fault {
  return fault('bad-entry', `${describeUrl(url)} ${reason}.`, 'List a public http: or https: URL.');
}

/** An entry with no name may be a package that seems gone, so that one must not count as missing. */
export function namelessEntryGap(known: Package[], names: Iterable<string>): string | undefined {
  const listed = new Set(names);
  const gone = known.find(({ name, status }) => status !== 'missing' && !listed.has(name));
  return gone && `${gone.name} is not listed, but an entry with no name may be meant for it`;
}
