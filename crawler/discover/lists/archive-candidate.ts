import { namedByUrl } from '../../../registry/archive-name.js';
import {
  absent,
  found,
  invalid,
  orUnknown,
  Unavailable,
  type Found,
  type Invalid,
} from '../../../registry/outcome.js';
import { fault, problemOf } from '../../../registry/problems.js';
import type { Fault } from '../../../registry/schema.js';
import { needsLogin, withoutCredentials } from '../../../registry/urls.js';
import { versionKey } from '../../../registry/versions.js';
import type { Candidate, Offer, ReleaseOffers, Remote, Wanted } from '../source.js';
import type { Archives, ArchiveSummary } from './archives.js';

export interface ListedArchive {
  url: string;
  version: string;
}

function candidate(
  name: string,
  archives: Archives,
  offers: Remote['offers'],
  urls: { all: string[]; of(version: string | null): string | undefined },
): Candidate {
  const openArchive = async ({ target, version }: Wanted) => {
    const url = urls.of(version);
    return url ? archives.open(url, target) : null;
  };
  const open: Remote['open'] = (wanted) =>
    Promise.all(
      wanted.map(async (one) => {
        const files = await openArchive(one);
        if (!files) return absent;
        const archive = withoutCredentials(urls.of(one.version) ?? '');
        return found({
          commit: null,
          tree: one.target,
          date: null,
          archive,
          objects: files.objects,
        });
      }),
    );
  const close = () => Promise.resolve();
  const remote = { offers, open, openArchive, archiveUrl: () => null, close };
  const isPrivate = urls.all.some(needsLogin);
  return { name, repository: null, isPrivate, archived: false, about: {}, remote };
}

function offerOf({ url, version }: ListedArchive, { tree }: ArchiveSummary): Offer {
  return { version, target: tree, tag: null, archive: withoutCredentials(url) };
}

/** The one release of an archive, versioned by its manifest or else its file name. */
export function singleRelease(
  url: string,
  summary: Found<ArchiveSummary> | Invalid,
): Found<ReleaseOffers> | Invalid {
  if (summary.kind === 'invalid') return summary;
  const version = summary.value.declaredVersion ?? namedByUrl(url).version;
  if (version)
    return found({ kind: 'releases', releases: [offerOf({ url, version }, summary.value)] });
  const message = `${withoutCredentials(url)} has no version in its manifest or its file name.`;
  const fix = 'Declare a version in the manifest, or name the file like NAME-1.2.tar.gz.';
  return invalid(fault('bad-archive', message, fix));
}

/** A package that is one archive. */
export function singleArchive(name: string, url: string, archives: Archives): Candidate {
  const offers = async () => singleRelease(url, await archives.summary(url));
  return candidate(name, archives, offers, { all: [url], of: () => url });
}

/** A package of archives whose versions a list gives. `faults` and `held` are its bad entries'. */
export function listedArchives(
  name: string,
  listed: { releases: ListedArchive[]; faults: Fault[]; held: string[] },
  archives: Archives,
): Candidate {
  async function offers(): Promise<Found<ReleaseOffers>> {
    const summaries = await Promise.all(
      listed.releases.map(async (entry) => {
        return { entry, summary: await orUnknown(archives.summary(entry.url)) };
      }),
    );
    const releases: Offer[] = [];
    const faults = [...listed.faults];
    const held = [...listed.held];
    let incomplete: string | undefined;
    for (const { entry, summary } of summaries) {
      if (summary.kind === 'found') releases.push(offerOf(entry, summary.value));
      else held.push(entry.version);
      if (summary.kind === 'invalid') faults.push(summary.fault);
      if (summary.kind === 'unknown') incomplete ??= `${entry.version}: ${summary.reason}`;
    }
    if (incomplete && releases.length === 0) throw new Unavailable(incomplete);
    const problems = faults.map((each) => problemOf(each, name));
    return found({ kind: 'releases', releases, problems, held, incomplete });
  }
  const urls = new Map(listed.releases.map(({ version, url }) => [versionKey(version), url]));
  return candidate(name, archives, offers, {
    all: [...urls.values()],
    of: (version) => urls.get(versionKey(version ?? '0')),
  });
}
