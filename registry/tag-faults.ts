import { limits } from './limits.js';
import { fault } from './problems.js';
import type { Fault } from './schema.js';
import { count } from './text.js';
import { parseVersion } from './versions.js';

/** The release tag that a near miss was most likely meant to be. */
function meantTag(tag: string): string {
  const [, numbers = '', rest = ''] = /(\d+(?:[._-]\d+)*)[._-]?(.*)/.exec(tag) ?? [];
  const dotted = numbers.replace(/[_-]/g, '.');
  return `v${rest && parseVersion(`${dotted}-${rest}`) ? `${dotted}-${rest}` : dotted}`;
}

export function nearMiss(tag: string): Fault {
  const isBare = parseVersion(tag) !== null;
  const other = isBare ? ' Or the operator can set bareTags, so that tags need no "v".' : '';
  return fault(
    'bad-tag',
    `The tag ${tag} is not a release: ${isBare ? 'it lacks the "v"' : 'a release is "v" and dotted numbers, such as v1.2.0 or v1.2.0-beta.1'}.`,
    `Tag the same commit ${meantTag(tag)}, push that, and delete ${tag}.${other}`,
  );
}

export function notACommit(tag: string): Fault {
  return fault(
    'bad-tag',
    `The tag ${tag} points at a file or a folder, not at a commit.`,
    'Delete it, and tag the commit that you mean to release.',
  );
}

export function duplicateVersion(loser: string, winner: string): Fault {
  return fault(
    'duplicate-version',
    `The tags ${loser} and ${winner} name one version; ${winner} is the release.`,
    `Delete ${loser}. If it holds other code, tag that with a new version.`,
  );
}

export function tooManyTags(total: number): Fault {
  return fault(
    'too-many-tags',
    `The repository has ${count(total, 'tag')}, past the limit of ${count(limits.tags, 'tag')}, so none was checked.`,
    'Delete the tags that are not releases.',
  );
}
