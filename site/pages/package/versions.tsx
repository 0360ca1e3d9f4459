import type { Module } from '../../../registry/interface.js';
import { hasBadManifest } from '../../../registry/lookup.js';
import type { Package, Release } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import { webUrl } from '../../../registry/urls.js';
import { clip } from '../../catalogue/format.js';
import { repositoryLinks, type RepositoryLinks } from '../../catalogue/hosts.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import { paginate } from '../../catalogue/paginate.js';
import { changesFrom, hasBadModules, type ChangeGroup } from '../../catalogue/release-changes.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { Day, MaybeLink, States, Tag } from '../../components/basics.js';
import { Pager } from '../../components/pager.js';
import { pagesOf, type Page } from '../page.js';
import { Notices, PackageHeader } from './header.js';

const MAX_CHANGES = 400;
const MAX_TEXT = 100;
const FOLD_OVER = 40;

interface Entry {
  release: Release;
  previous: Release | undefined;
  groups: ChangeGroup[];
  /** Whether the exports of both releases were available. */
  compared: boolean;
}

const changeCount = (groups: ChangeGroup[]) =>
  groups.reduce((sum, { changes }) => sum + changes.length, 0);

function firstChanges(groups: ChangeGroup[]): ChangeGroup[] {
  let room = MAX_CHANGES;
  return groups.flatMap((group) => {
    const changes = group.changes.slice(0, room);
    room -= changes.length;
    return changes.length > 0 ? { ...group, changes } : [];
  });
}

const ELEMENTS = { added: 'ins', removed: 'del', changed: 'span' } as const;

function Changes({ groups }: { groups: ChangeGroup[] }) {
  const total = changeCount(groups);
  const list = (
    <dl class="changes">
      {firstChanges(groups).map(({ subject, module, changes }) => (
        <div>
          <dt>
            {subject}
            {module && (
              <>
                {' '}
                of <code>{clip(module, MAX_TEXT)}</code>
              </>
            )}
          </dt>
          <dd>
            {changes.map(({ kind, text }) => {
              const Element = ELEMENTS[kind];
              return (
                <>
                  <Element>{clip(text, MAX_TEXT)}</Element>{' '}
                </>
              );
            })}
          </dd>
        </div>
      ))}
    </dl>
  );
  if (total <= FOLD_OVER) return list;
  return (
    <details>
      <summary>
        {count(total, 'change')}
        {total > MAX_CHANGES && `, of which the first ${MAX_CHANGES} are listed`}
      </summary>
      {list}
    </details>
  );
}

function remarksOn({ release, previous, groups, compared }: Entry): string {
  const { withdrawn, withdrawnBy, movedTo, modules, dependencies } = release;
  const cause = { author: ': its tag was deleted', operator: ' by the operator', unknown: '' }[
    withdrawnBy ?? 'unknown'
  ];
  const readable = ![release, previous].some((one) => one && hasBadManifest(one));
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
    hasBadModules(release) && 'Some of its modules could not be read.',
    !previous &&
      `The first release${contents.length > 0 ? `, with ${contents.join(' and ')}` : ''}.`,
    previous &&
      groups.length === 0 &&
      ![release, previous].some(hasBadModules) &&
      same.length > 0 &&
      `The same ${same.join(' and ')} as ${previous.version}.`,
  ];
  return remarks.filter(Boolean).join(' ');
}

function ReleaseEntry({
  entry,
  pkg,
  links,
}: {
  entry: Entry;
  pkg: Package;
  links: RepositoryLinks;
}) {
  const { release, previous, groups } = entry;
  const { version, commit, date, prerelease, withdrawn, movedTo } = release;
  const states = [
    version === pkg.latest && 'latest',
    prerelease && 'pre-release',
    withdrawn && 'withdrawn',
    movedTo && 'tag moved',
  ];
  const archive = pkg.status !== 'missing' && webUrl(release.archive);
  // Commits are compared, not tags, since a tag may have moved or gone.
  const comparison = commit && previous?.commit && links.compare?.(previous.commit, commit);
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
          {comparison && <a href={comparison}>Compare with {previous.version}</a>}
          {archive && <a href={archive}>Download</a>}
        </p>
        {remarks && <p class="quiet">{remarks}</p>}
        {groups.length > 0 && <Changes groups={groups} />}
      </div>
    </li>
  );
}

function weigh({ groups }: Entry): number {
  const texts = firstChanges(groups).flatMap(({ module = '', changes }) => [
    module,
    ...changes.map(({ text }) => text),
  ]);
  return texts.reduce((sum, text) => sum + Math.min(text.length, MAX_TEXT), 150);
}

function entriesOf(pkg: Package, modulesOf: (release: Release) => Module[] | null): Entry[] {
  const read = pkg.versions.map((release) => ({ release, modules: modulesOf(release) }));
  return read.map((after, at) => {
    const before = read[at + 1];
    return {
      release: after.release,
      previous: before?.release,
      groups: before ? changesFrom(before, after) : [],
      compared: Boolean(before?.modules && after.modules),
    };
  });
}

/** These depend on nothing but their arguments, and so can be cached. */
export function versionsPages(
  pkg: Package,
  install: InstallLines | null,
  modulesOf: (release: Release) => Module[] | null,
): Page[] {
  const unlisted = pkg.status === 'missing';
  const links = unlisted ? {} : repositoryLinks(pkg);
  const description = `${count(pkg.versions.length, 'release')} of ${pkg.name}, and what changed in each.`;
  const about = {
    path: sitePaths.versions(pkg.name),
    title: `${pkg.name} versions`,
    description,
    unlisted,
  };
  return pagesOf(about, paginate(entriesOf(pkg, modulesOf), weigh), (entries, pager) => (
    <>
      <PackageHeader root={pager.root} pkg={pkg} tab="versions" install={install} />
      <div class="wrap single">
        {(unlisted || entries.length === 0) && <Notices root={pager.root} pkg={pkg} />}
        <ol class="releases">
          {entries.map((entry) => (
            <ReleaseEntry entry={entry} pkg={pkg} links={links} />
          ))}
        </ol>
        <Pager {...pager} />
      </div>
    </>
  ));
}
