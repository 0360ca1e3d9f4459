import { append } from './maps.js';
import type { Fault, Release } from './schema.js';
import { duplicateVersion, nearMiss, notACommit } from './tag-faults.js';
import { compareText, parseVersion, versionKey } from './versions.js';

type Known = Pick<Release, 'version' | 'tag' | 'commit' | 'accepted'>;
interface Tag {
  name: string;
  target: string;
  notCommit?: boolean;
}
interface TagOffer {
  version: string;
  tag: string;
  target: string;
}

interface Selection {
  /** One for each version. */
  offers: TagOffer[];
  faults: { tag: string; fault: Fault }[];
}

const LOOKS_LIKE_A_RELEASE = /^(v[._-]?\d|\d+($|[._-]\d))/i;

function versionOf(tag: string, bareTags: boolean): string | null {
  const version = tag.startsWith('v') ? tag.slice(1) : bareTags ? tag : '';
  return parseVersion(version) ? version : null;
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
function byPrecedence(known: Known | undefined) {
  const standing = ({ tag, target }: TagOffer) =>
    (tag === known?.tag ? 4 : 0) +
    (target === known?.commit ? 2 : 0) +
    (tag.startsWith('v') ? 1 : 0);
  return (a: TagOffer, b: TagOffer) =>
    standing(b) - standing(a) || a.tag.length - b.tag.length || compareText(a.tag, b.tag);
}

/** Decides which tags are releases. No rule here displaces a release that is `known` already. */
export function selectReleases(tags: Tag[], known: Known[], bareTags: boolean): Selection {
  const knownTags = new Set(known.map((release) => release.tag));
  const knownVersions = new Map(known.map((release) => [versionKey(release.version), release]));
  const faults: Selection['faults'] = [];

  const named = tags.flatMap(({ name: tag, target, notCommit }): TagOffer[] => {
    const version = versionOf(tag, bareTags || knownTags.has(tag));
    if (version !== null && !notCommit) return [{ version, tag, target }];
    if (version !== null) faults.push({ tag, fault: notACommit(tag) });
    else if (LOOKS_LIKE_A_RELEASE.test(tag)) faults.push({ tag, fault: nearMiss(tag) });
    return [];
  });

  // An alias stays one when its release's tag leaves the pin, unless that move is accepted.
  const targets = new Map<string | null, string>(named.map(({ tag, target }) => [tag, target]));
  const hasLeftPin = ({ tag, commit, accepted }: Known) =>
    targets.get(tag) !== (accepted ?? commit);
  const pinned = known
    .filter(hasLeftPin)
    .map(({ version, commit }) => ({ version, target: commit }));
  const aliases = aliasesOf([...named, ...pinned]);
  const rivals = new Map<string, TagOffer[]>();
  for (const offer of named) {
    const key = versionKey(offer.version);
    const release = knownVersions.get(key);
    const isKnown = release?.tag === offer.tag || release?.commit === offer.target;
    if (aliases.has(`${offer.target} ${key}`) && !isKnown) continue;
    append(rivals, key, offer);
  }

  const offers = [...rivals].flatMap(([key, group]) => {
    const [winner, ...losers] = group.sort(byPrecedence(knownVersions.get(key)));
    if (!winner) return [];
    for (const { tag } of losers) faults.push({ tag, fault: duplicateVersion(tag, winner.tag) });
    return [winner];
  });
  return { offers, faults };
}
