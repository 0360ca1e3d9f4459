import type { Module } from '../../../registry/interface.js';
import { hasBadManifest } from '../../../registry/lookup.js';
import { publishedPath } from '../../../registry/mirror.js';
import type { Package, Release } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import { webUrl } from '../../../registry/urls.js';
import { asSentence, clip } from '../../catalogue/format.js';
import { repositoryLinks, type RepositoryLinks } from '../../catalogue/hosts.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import { paginate } from '../../catalogue/paginate.js';
import {
  baseOf,
  breaksSilently,
  changesFrom,
  hasBadModules,
  hasUnknownDependencies,
  type ChangeGroup,
} from '../../catalogue/release-changes.js';
import { pagePath, sitePaths } from '../../catalogue/site-paths.js';
import { fileViewUrl } from '../../catalogue/source-links.js';
import { Day, MaybeLink, States, Tag } from '../../components/basics.js';
import { Changes, weighChanges } from '../../components/changes.js';
import { Pager } from '../../components/pager.js';
import { pagesOf, type Page } from '../page.js';
import { Notices, PackageHeader } from './header.js';

const FOLD_NOTES_OVER = 1500;
const MAX_FAULTS = 5;
const MAX_OLDER_LINKS = 400;

export interface ReleaseNotes {
  /** Safe HTML. */
  html: string;
  /** Of the text that it was made from. */
  length: number;
  /** The path of the whole text, if this is only its start. */
  wholeAt: string | undefined;
}

interface Entry {
  release: Release;
  previous: Release | undefined;
  groups: ChangeGroup[];
  /** Whether the exports of both releases are all known. */
  compared: boolean;
  notes: ReleaseNotes | null;
}

function remarksOn({ release, previous, groups, compared }: Entry): string {
  const { withdrawn, withdrawnBy, movedTo, modules, dependencies, mirror } = release;
  const cause = { author: ': its tag was deleted', operator: ' by the operator', unknown: '' }[
    withdrawnBy ?? 'unknown'
  ];
  const readable = ![release, previous].some((one) => one && hasUnknownDependencies(one));
  const same = [
    readable && 'dependencies',
    modules.length > 0 && (compared ? 'exports' : 'modules'),
  ].filter(Boolean);
  const needs = dependencies.filter(({ dev }) => !dev).length;
  const contents = [
    modules.length > 0 && count(modules.length, 'module'),
    needs > 0 && count(needs, 'dependency', 'dependencies'),
  ].filter(Boolean);
  const remarks = [
    withdrawn && `Withdrawn${cause}. Only a lock file still chooses it.`,
    movedTo &&
      `Its tag has moved to ${movedTo.slice(0, 7)}; the registry keeps what was first published.`,
    hasBadManifest(release) && 'Its manifest could not be read, so its dependencies are unknown.',
    release.dependenciesUnknown && !previous && 'Its dependencies are unknown.',
    hasBadModules(release) && 'Some of its modules could not be read.',
    !previous &&
      `The first release${contents.length > 0 ? `, with ${contents.join(' and ')}` : ''}.`,
    previous &&
      groups.length === 0 &&
      ![release, previous].some(hasBadModules) &&
      same.length > 0 &&
      `The same ${same.join(' and ')} as ${previous.version}.`,
    // The source archive is there all the same, and this is often true of every release.
    mirror?.fault && asSentence(clip(mirror.fault.message, 300)),
  ];
  return remarks.filter(Boolean).join(' ');
}

function Notes({ root, notes, isOpen }: { root: string; notes: ReleaseNotes; isOpen: boolean }) {
  const body = (
    <>
      <div class="readme notes" dangerouslySetInnerHTML={{ __html: notes.html }} />
      {notes.wholeAt && <a href={root + notes.wholeAt}>The whole text of these notes</a>}
    </>
  );
  if (notes.length <= FOLD_NOTES_OVER) return body;
  return (
    <details open={isOpen}>
      <summary>Release notes</summary>
      {body}
    </details>
  );
}

/** A published release cannot be fixed, so these say what is wrong and give no advice. */
function Faults({ release: { faults = [], directory } }: { release: Release }) {
  if (faults.length === 0) return null;
  return (
    <ul class="faults">
      {faults.slice(0, MAX_FAULTS).map(({ code, message, file }) => (
        <li>
          <span class="state">{clip(code, 60)}</span>{' '}
          {file && !message.includes(file) && (
            <code>{clip(directory ? `${directory}/${file}` : file, 200)}: </code>
          )}
          {clip(message, 300)}
        </li>
      ))}
      {faults.length > MAX_FAULTS && <li>And {faults.length - MAX_FAULTS} more.</li>}
    </ul>
  );
}

function ReleaseEntry({
  root,
  entry,
  pkg,
  links,
}: {
  root: string;
  entry: Entry;
  pkg: Package;
  links: RepositoryLinks;
}) {
  const { release, previous, groups, notes } = entry;
  const { version, tag, directory, commit, date, prerelease, withdrawn, movedTo } = release;
  const states = [
    version === pkg.latest && 'latest',
    prerelease && 'pre-release',
    withdrawn && 'withdrawn',
    movedTo && 'tag moved',
    previous && breaksSilently(previous, release, groups) && 'removes exports without a major step',
  ];
  const mirrored = release.mirror?.source && root + publishedPath(release.mirror.source);
  const archive = pkg.status !== 'missing' && (mirrored ?? webUrl(release.archive));
  // Commits are compared, not tags, since a tag may have moved or gone.
  const commits = commit && previous?.commit && links.compare?.(previous.commit, commit);
  const difference = previous && fileViewUrl(root, pkg, release, previous);
  const comparison = difference ?? commits;
  const files =
    fileViewUrl(root, pkg, release) ?? (commit && directory && links.folder?.(commit, directory));
  const remarks = remarksOn(entry);
  return (
    <li id={`v${version}`} class={withdrawn ? 'withdrawn' : undefined}>
      <div class="release-name">
        <h2>
          <Tag version={version} />
        </h2>
        {date && <Day time={date} />}
      </div>
      <div class="panel">
        <p class="release-facts">
          <States states={states.filter((state) => typeof state === 'string')} />
          <MaybeLink href={commit ? links.commit?.(commit) : undefined}>
            <code>{(commit ?? release.tree).slice(0, 7)}</code>
          </MaybeLink>
          {tag && tag !== `v${version}` && tag !== version && (
            <code class="quiet">{clip(tag, 100)}</code>
          )}
          {files && <a href={files}>Files</a>}
          {comparison && <a href={comparison}>Compare with {previous?.version}</a>}
          {difference && commits && <a href={commits}>Commits</a>}
          {archive && (
            <a href={archive} download={mirrored && `${pkg.name}-${version}.tar.gz`}>
              Download
            </a>
          )}
        </p>
        {notes && <Notes root={root} notes={notes} isOpen={version === pkg.latest} />}
        <Faults release={release} />
        {remarks && <p class="quiet">{remarks}</p>}
        {groups.length > 0 && <Changes groups={groups} />}
      </div>
    </li>
  );
}

function weigh({ release: { faults = [] }, groups, notes }: Entry): number {
  return (
    150 + weighChanges(groups) + (notes?.length ?? 0) + 100 * Math.min(faults.length, MAX_FAULTS)
  );
}

interface VersionsView {
  pkg: Package;
  install: InstallLines | null;
  /** For each release, in order. */
  modules: (Module[] | null)[];
  notes: (ReleaseNotes | null)[];
}

function entriesOf({ pkg: { versions }, modules, notes }: VersionsView): Entry[] {
  const modulesOf = new Map(versions.map((release, at) => [release, modules[at] ?? null]));
  const read = (release: Release) => ({ release, modules: modulesOf.get(release) ?? null });
  return versions.map((release, at) => {
    const previous = baseOf(versions, at);
    return {
      release,
      previous,
      groups: previous ? changesFrom(read(previous), read(release)) : [],
      compared: [previous, release].every(
        (one) => one && modulesOf.get(one)?.every(({ incomplete }) => !incomplete),
      ),
      notes: notes[at] ?? null,
    };
  });
}

/** Keeps `#v1.2` working for a release that newer ones have pushed to a later page. */
function OlderReleases({ parts }: { parts: Entry[][] }) {
  const older = parts.flatMap((entries, at) =>
    at === 0 ? [] : entries.map(({ release }) => ({ at, version: release.version })),
  );
  return (
    <nav class="older" aria-label="Older releases">
      {older.slice(0, MAX_OLDER_LINKS).map(({ at, version }) => (
        <a id={`v${version}`} href={`${pagePath('', at)}#v${version}`}>
          {clip(version, 60)}
        </a>
      ))}
    </nav>
  );
}

/** These depend on nothing but their argument, and so can be cached. */
export function versionsPages(view: VersionsView): Page[] {
  const { pkg, install } = view;
  const parts = paginate(entriesOf(view), weigh);
  const unlisted = pkg.status === 'missing';
  const links = unlisted ? {} : repositoryLinks(pkg);
  const description = `${count(pkg.versions.length, 'release')} of ${pkg.name}, and what changed in each.`;
  const about = {
    path: sitePaths.versions(pkg.name),
    title: `${pkg.name} versions`,
    description,
    unlisted,
  };
  return pagesOf(about, parts, (entries, pager) => (
    <>
      <PackageHeader root={pager.root} pkg={pkg} tab="versions" install={install} />
      <div class="wrap single">
        {(unlisted || entries.length === 0) && <Notices root={pager.root} pkg={pkg} />}
        <ol class="releases">
          {entries.map((entry) => (
            <ReleaseEntry root={pager.root} entry={entry} pkg={pkg} links={links} />
          ))}
        </ol>
        <Pager {...pager} />
        {pager.at === 0 && parts.length > 1 && <OlderReleases parts={parts} />}
      </div>
    </>
  ));
}
