import { pinOf } from '../../../registry/lookup.js';
import { absent, found } from '../../../registry/outcome.js';
import { problemOf } from '../../../registry/problems.js';
import type { Package, Problem, Release } from '../../../registry/schema.js';
import { needsLogin, withoutCredentials } from '../../../registry/urls.js';
import { refusalOf } from '../../../transport/index.js';
import type { Candidate, Checkout, Offer, Remote } from '../source.js';
import { refusedUrl } from './bad-entry.js';
import type { OtherIndex } from './open-index.js';

/** A package of another index, whose releases that index has already read and pinned. */
export function indexedPackage(
  pkg: Package,
  index: OtherIndex,
  files: Pick<Remote, 'fetchCommits' | 'openArchive'>,
): Candidate {
  const usable = new Map<string, Release>();
  const held: string[] = [];
  const problems: Problem[] = [];
  for (const release of pkg.versions) {
    const { archive, version, tag } = release;
    const reason = archive !== null && index.listedBy && refusalOf(archive, index.listedBy);
    if (reason) {
      held.push(version);
      problems.push(problemOf(refusedUrl(archive, reason), pkg.name, tag));
    } else {
      usable.set(version, { ...release, archive: archive && withoutCredentials(archive) });
    }
  }
  const releases = [...usable.values()].map(offerOf);
  const remote: Remote = {
    ...files,
    offers: () => Promise.resolve(found({ kind: 'releases', releases, problems, held })),
    open: (wanted) =>
      Promise.resolve(
        wanted.map(({ version, target }) => {
          const release = usable.get(version ?? '');
          return release && pinOf(release) === target
            ? found(checkoutOf(release, pkg, index))
            : absent;
        }),
      ),
    archiveUrl: (commit) => releases.find(({ target }) => target === commit)?.archive ?? null,
    close: () => Promise.resolve(),
  };
  const { name, description, license, keywords, authors, homepage, deprecated, formerNames } = pkg;
  return {
    name,
    repository: pkg.repository && {
      id: pkg.repository.id,
      url: withoutCredentials(pkg.repository.url),
      formerUrls: pkg.repository.formerUrls?.map(withoutCredentials),
    },
    isPrivate: pkg.repository !== null && needsLogin(pkg.repository.url),
    archived: pkg.status === 'archived',
    about: { description, license, keywords, authors, homepage },
    deprecated,
    formerNames,
    member: pkg.member,
    remote,
  };
}

function offerOf(release: Release): Offer {
  const { version, tag, archive, withdrawn, movedTo, notes } = release;
  return { version, tag, target: pinOf(release), archive, withdrawn, movedTo, notes };
}

function checkoutOf(release: Release, pkg: Package, index: OtherIndex): Checkout {
  // Its archives are in that index's site, not in this one.
  const { commit, tree, date, archive, mirror, unmirrored, notes, notesSeen, ...rest } = release;
  const { version, tag, prerelease, withdrawn, withdrawnBy, movedTo, accepted, ...contents } = rest;
  // Links are worked out anew, among this index's packages.
  const dependencies = contents.dependencies.map((dependency) => ({
    ...dependency,
    package: null,
    url: dependency.url && withoutCredentials(dependency.url),
  }));
  const readmePath = pkg.described?.readmePath ?? null;
  const prepared = {
    contents: { ...contents, dependencies },
    about: {},
    content: (id: string) => index.content(id),
    readme: pkg.readme === null ? null : { id: pkg.readme, readmePath },
    api: pkg.described && pinOf(pkg.described) === pinOf(release) ? pkg.api : undefined,
  };
  return { commit, tree, date, archive, prepared };
}
