// No fix here asks for a published tag to be deleted or moved: someone's lock file may name it.
import { fault, problemOf } from '../../registry/problems.js';
import type { Fault, Problem } from '../../registry/schema.js';
import { splitTag } from '../../registry/tags.js';
import { count } from '../../registry/text.js';
import {
  compareVersions,
  isPrerelease,
  parseVersion,
  versionKey,
} from '../../registry/versions.js';
import type { RepositoryTags } from './repository-tags.js';

const LOOKS_LIKE_A_RELEASE = /^(v[._-]?\d|\d+($|[._-]\d))/i;
const BRANCH_OR_DATE = /^v?\d+(?:\.\d+)*\.[x*](?![a-z])|^\d+(?:$|[_-]\d)/i;

export const isNearMiss = (tag: string) =>
  LOOKS_LIKE_A_RELEASE.test(tag) && !BRANCH_OR_DATE.test(tag);

const isUnlabelled = (tag: string) => /^v?\d/i.test(tag);

let byNumber: Intl.Collator | undefined;
const highestFirst = (tags: string[]) =>
  tags.sort((a, b) => (byNumber ??= new Intl.Collator('en', { numeric: true })).compare(b, a));

/** The release tag that a near miss was most likely meant to be. */
export function meantTag(tag: string): { tag: string; version: string } {
  const split = splitTag(tag).find(({ label }) => label !== '');
  const written = split?.version ?? tag;
  const [, numbers = '', rest = ''] = /(\d+(?:[._-]\d+)*)[._-]?(.*)/.exec(written) ?? [];
  const dotted = numbers.replace(/[_-]/g, '.');
  const version = rest && parseVersion(`${dotted}-${rest}`) ? `${dotted}-${rest}` : dotted;
  return { tag: (split ? tag.slice(0, -written.length) : 'v') + version, version };
}

export const andOthers = (others: string[]) =>
  others.length === 0
    ? ''
    : ` The same goes for ${others.length === 1 ? others.join() : `${count(others.length, 'more tag')}, such as ${others[0] ?? ''}`}.`;

export function nearMiss(tag: string, others: string[] = []): Fault {
  const isBare = parseVersion(tag) !== null;
  const cause = isBare
    ? 'it lacks the "v"'
    : 'a version is dotted numbers, as in v1.2.0 or v1.2.0-beta.1';
  const setting = isBare
    ? ' Or the operator can set "tags: auto", without bareTags, so that tags need no "v".'
    : '';
  return fault(
    'bad-tag',
    `The tag ${tag} is not a release: ${cause}.${andOthers(others)}`,
    `Also tag the same commit ${meantTag(tag).tag}, and push that.${setting}`,
  );
}

function notACommit(tag: string, others: string[]): Fault {
  return fault(
    'bad-tag',
    `The tag ${tag} points at a file or a folder, not at a commit.${andOthers(others)}`,
    'Tag the commit that you mean to release with a higher version.',
  );
}

export function unplacedTags(tag: string, others: string[] = []): Fault {
  const [split] = splitTag(tag);
  const pattern = `${tag.slice(0, tag.length - (split?.version.length ?? 0))}*`;
  return fault(
    'unplaced-tags',
    `The tag ${tag} looks like a release, but neither its name nor a manifest says of which package.${andOthers(others)}`,
    `The operator can map "${pattern}" to a folder, or to [] if such tags are no releases, under "tagFolders" in registry.yml.`,
  );
}

export function duplicateVersion(loser: string, winner: string): Fault {
  return fault(
    'duplicate-version',
    `The tags ${loser} and ${winner} name one version at different commits; ${winner} is the release.`,
    `To publish what ${loser} holds, tag it with a higher version.`,
  );
}

/** Whether the author has since released that version or, for a pre-release or with `orHigher`, a higher one. */
function supersededBy(releases: { version: string }[]) {
  const versions = releases.map(({ version }) => version);
  const keys = new Set(versions.map(versionKey));
  return (tag: string, orHigher: boolean) => {
    const { version } = meantTag(tag);
    if (!parseVersion(version)) return false;
    return (
      keys.has(versionKey(version)) ||
      ((orHigher || isPrerelease(version)) &&
        versions.some((one) => compareVersions(one, version) > 0))
    );
  };
}

/** One problem for each cause that keeps tags of a repository from being releases. */
export function tagProblems(
  tags: RepositoryTags,
  name: string,
  released: { tag: string; version: string }[],
): Problem[] {
  const { rule, placed, offers } = tags;
  const releaseTags = new Set(released.map(({ tag }) => tag));
  const rest = offers.tags.map((tag) => tag.name).filter((tag) => !releaseTags.has(tag));
  if (rest.length === 0) return [];
  const isSuperseded = supersededBy(released);
  const isOutgrown = supersededBy(released.filter(({ tag }) => isUnlabelled(tag)));
  const refused = (why: string) => rest.filter((tag) => placed.get(tag)?.refusal === why);
  const misspelt = rest.filter(
    (tag) => isNearMiss(tag) && !rule.mayBeRelease(tag) && !rule.isMapped(tag),
  );
  const causes = [
    [nearMiss, [...misspelt, ...refused('malformed')].filter((tag) => !isSuperseded(tag, false))],
    [notACommit, refused('not-a-commit').filter((tag) => !isSuperseded(tag, true))],
    // A later tag with no label was placed, so a setting for all such tags would do harm.
    [
      unplacedTags,
      refused('unplaced').filter((tag) => !(isUnlabelled(tag) && isOutgrown(tag, true))),
    ],
  ] as const;
  return causes.flatMap(([faultOf, all]) => {
    const [tag, ...others] = highestFirst(all);
    return tag === undefined ? [] : [problemOf(faultOf(tag, others), name, tag)];
  });
}
