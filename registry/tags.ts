// What can be told from the names of tags alone.
import { append } from './maps.js';
import type { Release } from './schema.js';
import { compareText, parseVersion, versionKey } from './versions.js';

/** A tag that offers a version of a package. */
export interface TagOffer {
  version: string;
  tag: string;
  target: string;
  /** The tag is the whole workspace's, so one of the package's own comes first. */
  isShared?: boolean;
}

type KnownRelease = Pick<Release, 'version' | 'tag' | 'commit' | 'accepted'>;

/** Under `tags: v`: the version of `v1.2`, or of `1.2` too. */
export function plainVersion(tag: string, bareTags: boolean): string | null {
  const version = tag.startsWith('v') ? tag.slice(1) : bareTags ? tag : '';
  return parseVersion(version) ? version : null;
}

const VERSION_START = /(?:^|[@/_-])(v\.?)?(?=\d)/gi;
const BRANCH_MARKER = /^\d+(?:\.\d+)*\.[x*](?![a-z])/i;
const MAX_TAG_LENGTH = 250;

/**
 * Under `tags: auto`: each way to read a tag as a label and a version, shortest label first. The
 * version is as written, for its ecosystem to make sense of.
 */
export function splitTag(tag: string): { label: string; version: string }[] {
  if (tag.length > MAX_TAG_LENGTH) return [];
  return [...tag.matchAll(VERSION_START)].flatMap(({ 0: start, 1: v, index }) => {
    const [label, version] = [tag.slice(0, index), tag.slice(index + start.length)];
    const isInsideVersion = /(?:^|[@/_-])v?\d+\.\d[\d.]*$/i.test(label);
    // One number is a version only where it cannot be a build, a date or a ticket.
    const isOneNumber = v ? /^\d+(?:$|[-+])/.test(version) : version === tag && /^\d+$/.test(tag);
    const isVersion = /^\d+\.\d/.test(version) || isOneNumber;
    return isVersion && !isInsideVersion && !BRANCH_MARKER.test(version)
      ? [{ label, version }]
      : [];
  });
}

/** Every `COMMIT NUMBERS` that would be a floating alias: 1 and 1.4, for a commit that is 1.4.2. */
function aliasesOf(releases: { version: string; target: string | null }[]): Set<string> {
  const aliases = new Set<string>();
  for (const { version, target } of releases) {
    let alias = '';
    for (const number of parseVersion(version)?.numbers ?? []) {
      if (alias) aliases.add(alias);
      alias = alias ? `${alias}.${number}` : `${target ?? ''} ${number}`;
    }
  }
  return aliases;
}

/** Of two tags for one version, the first in this order wins, however they were listed. */
function byPrecedence(known: KnownRelease | undefined) {
  const tests: ((offer: TagOffer) => boolean)[] = [
    ({ tag }) => tag === known?.tag,
    ({ target }) => target === known?.commit,
    ({ isShared }) => !isShared,
    ({ tag }) => tag.startsWith('v'),
  ];
  return (a: TagOffer, b: TagOffer) => {
    const decisive = tests.find((test) => test(a) !== test(b));
    if (decisive) return decisive(a) ? -1 : 1;
    return a.tag.length - b.tag.length || compareText(a.tag, b.tag);
  };
}

/** One tag for each version of a package, without aliases. Nothing displaces a `known` release. */
export function chooseReleases<T extends TagOffer>(offers: T[], known: KnownRelease[]) {
  const knownVersions = new Map(known.map((release) => [versionKey(release.version), release]));
  // An alias stays one when its release's tag leaves the pin, unless that move is accepted.
  const targets = new Map<string | null, string>(offers.map(({ tag, target }) => [tag, target]));
  const pinned = known
    .filter(({ tag, commit, accepted }) => targets.get(tag) !== (accepted ?? commit))
    .map(({ version, commit }) => ({ version, target: commit }));
  const aliases = aliasesOf([...offers, ...pinned]);

  const rivals = new Map<string, T[]>();
  for (const offer of offers) {
    const key = versionKey(offer.version);
    const release = knownVersions.get(key);
    const isKnown = release?.tag === offer.tag || release?.commit === offer.target;
    if (isKnown || !aliases.has(`${offer.target} ${key}`)) append(rivals, key, offer);
  }

  const chosen: T[] = [];
  const duplicates: { loser: T; winner: T }[] = [];
  for (const [key, group] of rivals) {
    const [winner, ...losers] = group.sort(byPrecedence(knownVersions.get(key)));
    if (!winner) continue;
    chosen.push(winner);
    for (const loser of losers) duplicates.push({ loser, winner });
  }
  return { chosen, duplicates };
}

/** The releases among tags with no label, for a repository that no crawl has read. */
export function rootReleases(tags: { name: string; target: string }[]): TagOffer[] {
  const offers = tags.flatMap(({ name: tag, target }) => {
    const version = plainVersion(tag, tag.includes('.'));
    return version === null ? [] : [{ version, tag, target }];
  });
  return chooseReleases(offers, []).chosen;
}
