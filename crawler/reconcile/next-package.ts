import { READER_VERSION } from '../../ecosystems/index.js';
import {
  contentFields,
  type About,
  type Package,
  type Release,
  type Repository,
} from '../../registry/schema.js';
import { isPrerelease } from '../../registry/versions.js';
import type { Claim } from '../packages/claims.js';
import { historyOf } from '../packages/history.js';
import { highestFirst, namesOf, type ReleasePlan } from '../packages/plan.js';
import type { ReadResult } from '../read/read-result.js';

const NOTHING_ABOUT: About = {
  description: null,
  license: null,
  keywords: [],
  authors: [],
  homepage: null,
};

function nextRepository({ candidate, previous, takeover }: Claim): Repository | null {
  const now = candidate.repository;
  const before = takeover ? null : previous?.repository;
  if (!now || !before) return now;
  // GitHub's word on a repository outranks that of a list, read without asking GitHub.
  if (now.id === null && before.id !== null) return before;
  // A folder that has moved was not renamed, and nobody depends on its old path.
  const earlier = now.url.startsWith('file:') ? [] : [...(before.formerUrls ?? []), before.url];
  const formerUrls = [...new Set([...earlier, ...(now.formerUrls ?? [])])].filter(
    (url) => url !== now.url,
  );
  return { url: now.url, id: now.id, ...(formerUrls.length > 0 && { formerUrls }) };
}

/** What the listing alone says: the package's name and where it is. Its releases stay as they are. */
export function relocated(claim: Claim, previous: Package): Package {
  const repository = nextRepository(claim);
  const hasMoved = !claim.takeover && repository?.url !== previous.repository?.url;
  const follow = (release: Release) => {
    const archive = release.commit && claim.candidate.remote.archiveUrl(release.commit);
    return archive ? { ...release, archive } : release;
  };
  return {
    ...previous,
    name: claim.name,
    source: claim.source,
    repository,
    formerNames: [...new Set(namesOf(claim))].filter((name) => name !== claim.name).sort(),
    versions: hasMoved ? previous.versions.map(follow) : previous.versions,
  };
}

export function missing(previous: Package): Package {
  // Its README and documentation go, since the repository may have been made private.
  return { ...previous, status: 'missing', readme: null, api: undefined };
}

function nextReleases(plan: ReleasePlan, { read, notes }: ReadResult): Release[] {
  const kept = plan.kept.map((release): Release => {
    const reread = read.get(release.version);
    if (!reread) return release;
    const { commit, tree, date, archive, ...contents } = reread;
    // What the files no longer give goes. The pin, the history and later Tagshelfs' fields stay.
    const rest = Object.entries(release).filter(([field]) => !contentFields.includes(field));
    return { ...(Object.fromEntries(rest) as Release), ...contents };
  });
  const fresh = plan.fresh.map((offer): Release => {
    const { version, tag } = offer;
    const reading = read.get(version);
    if (!reading) throw new Error(`release ${version} was planned but not read`);
    return {
      version,
      tag,
      ...reading,
      ...(isPrerelease(version) && { prerelease: true }),
      ...historyOf(offer),
    };
  });
  const withNotes = (release: Release) =>
    notes.has(release.version) ? { ...release, ...notes.get(release.version) } : release;
  return [...kept, ...fresh].map(withNotes).sort(highestFirst);
}

/** A package that was read whole. `latest` and the operator's settings are applied afterwards. */
export function nextPackage(claim: Claim, plan: ReleasePlan, result: ReadResult): Package {
  const { candidate, previous } = claim;
  const { description } = result;
  // Nothing of a replaced repository describes its successor.
  const earlier = claim.takeover ? null : previous;
  const described = description?.described ?? earlier?.described;
  const declared =
    description?.about ??
    Object.fromEntries((described?.declared ?? []).map((field) => [field, earlier?.[field]]));
  const isUnreleased = plan.describedRelease?.version === null;
  return {
    // A later Tagshelf may have added fields.
    ...earlier,
    name: claim.name,
    member: candidate.member,
    status: candidate.archived ? 'archived' : 'active',
    source: claim.source,
    ...NOTHING_ABOUT,
    ...candidate.about,
    description: candidate.about.description ?? described?.firstSentence ?? null,
    license: candidate.about.license ?? described?.license ?? null,
    ...declared,
    repository: previous ? previous.repository : candidate.repository,
    readme: description ? description.readme : (earlier?.readme ?? null),
    api: description ? description.api : earlier?.api,
    formerNames: previous?.formerNames ?? [],
    latest: null,
    deprecated: candidate.deprecated,
    described,
    unreleased: isUnreleased ? (description?.contents ?? earlier?.unreleased) : undefined,
    // No readers have version 0, so the next crawl tries again.
    readerVersion: result.reread === 'no' || result.reread === 'done' ? READER_VERSION : 0,
    rereadInterrupted: result.reread === 'interrupted' || undefined,
    versions: nextReleases(plan, result),
  };
}
