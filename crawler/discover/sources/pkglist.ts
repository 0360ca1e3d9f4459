import { parsePkglist, type ListedPackage, type ListedRelease } from '../../../ecosystems/index.js';
import { limits } from '../../../registry/limits.js';
import { Unavailable } from '../../../registry/outcome.js';
import { fault, problemOf } from '../../../registry/problems.js';
import type { Package } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import { withoutCredentials } from '../../../registry/urls.js';
import {
  compareText,
  compareVersions,
  pickLatest,
  versionKey,
} from '../../../registry/versions.js';
import { refusalOf } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { listedArchives } from '../lists/archive-candidate.js';
import { Archives } from '../lists/archives.js';
import { namelessEntryGap, refusedUrl } from '../lists/bad-entry.js';
import { fetchList, locate, downloaderFor } from '../lists/fetch-list.js';
import type { Listing } from '../source.js';

const MAX_LIST_BYTES = 32 * 2 ** 20;

/** A Black Hole package list. It gives the names and versions; the tarballs give the rest. */
export const pkglist: Source = async ({ id, location }, context, known) => {
  const place = locate(location, context.cwd);
  const web = downloaderFor(context);
  const text = await fetchList(place, MAX_LIST_BYTES, web, context);
  if (text === null) throw new Unavailable('there is no such file');
  const { packages, nameless } = parsePkglist(text);

  const listedBy = place.toString();
  const archives = new Archives(context, web, known, listedBy);
  const knownByName = new Map(known.map((pkg) => [pkg.name, pkg]));
  const listing: Listing & Required<Pick<Listing, 'problems'>> = {
    candidates: [],
    problems: nameless.map((each) => problemOf(each, id)),
    incomplete: nameless.length > 0 ? namelessEntryGap(known, packages.keys()) : undefined,
  };
  for (const [name, listed] of packages) {
    const usable = usableReleases(listed, listedBy, knownByName.get(name));
    if (usable.releases.length === 0 && usable.faults.length > 0) {
      for (const each of usable.faults) listing.problems.push(problemOf(each, name));
    } else {
      const about = pickLatest(usable.releases)?.about ?? {};
      listing.candidates.push({ ...listedArchives(name, usable, archives), about });
    }
  }
  return listing;
};

/** One release a version, highest first. */
function usableReleases(listed: ListedPackage, listedBy: string, known: Package | undefined) {
  if (listed.releases.length > limits.tags) {
    const message = `The list gives it more than ${count(limits.tags, 'release')}.`;
    return { releases: [], held: [], faults: [fault('bad-entry', message, 'List fewer.')] };
  }
  const indexed = known?.versions ?? [];
  const indexedUrls = new Set(indexed.map(({ archive }) => archive));
  const isNew = ({ url }: ListedRelease) => Number(!indexedUrls.has(withoutCredentials(url)));
  const inOrder = listed.releases.toSorted(
    (a, b) =>
      compareVersions(b.version, a.version) || isNew(a) - isNew(b) || compareText(a.url, b.url),
  );

  const chosen = new Map<string, ListedRelease>();
  const faults = [...listed.faults];
  const refused = new Set<string>();
  for (const release of inOrder) {
    const key = versionKey(release.version);
    const reason = refusalOf(release.url, listedBy);
    const first = chosen.get(key);
    if (reason) {
      const { message, ...rest } = refusedUrl(release.url, reason);
      faults.push({ ...rest, message: `Version ${release.version}: ${message}` });
      refused.add(key);
    } else if (!first) chosen.set(key, release);
    else if (first.url !== release.url) {
      const message = `The list gives version ${release.version} twice; ${withoutCredentials(first.url)} is used.`;
      faults.push(fault('duplicate-version', message, 'Remove one of them from the list.'));
    }
  }
  // A release that could not be made out may be any that the list no longer seems to have.
  const isHeld = (key: string) =>
    !chosen.has(key) && (refused.has(key) || listed.faults.length > 0);
  const held = indexed.map(({ version }) => version).filter((each) => isHeld(versionKey(each)));
  return { releases: [...chosen.values()], faults, held };
}
