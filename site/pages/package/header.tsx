import { currentContents, latestRelease } from '../../../registry/lookup.js';
import type { Package } from '../../../registry/schema.js';
import { keywordsOf } from '../../catalogue/catalogue.js';
import { clip, toneOf } from '../../catalogue/format.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import { hasReference } from '../../catalogue/reference.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { hasFileView } from '../../catalogue/source-links.js';
import { statesOf } from '../../catalogue/summary.js';
import { Notice, States, Tag } from '../../components/basics.js';
import { KeywordLinks } from '../../components/chips.js';
import { Install } from './install.js';

interface Props {
  root: string;
  pkg: Package;
}

export function Notices({ root, pkg }: Props) {
  const latest = latestRelease(pkg);
  const versions = <a href={root + sitePaths.versions(pkg.name)}>See its versions.</a>;
  const highest = pkg.versions.find(({ prerelease }) => !prerelease);
  const states = statesOf(pkg);
  return (
    <>
      {states.includes('missing') && (
        <Notice title="Missing">
          Its source no longer lists it: it was deleted, made private or moved away. Its releases
          stay on record, and it returns if its repository does.
        </Notice>
      )}
      {pkg.deprecated !== undefined && (
        <Notice title="Deprecated">{clip(pkg.deprecated, 1000)}</Notice>
      )}
      {states.includes('archived') && (
        <Notice title="Archived">Its repository is read-only, so expect no new releases.</Notice>
      )}
      {states.includes('unreleased') && (
        <Notice title="Unreleased">
          It has no release yet, so this page shows its default branch. A tag that names a version
          publishes one.
        </Notice>
      )}
      {states.includes('withdrawn') && (
        <Notice title="Withdrawn">Every release has been withdrawn. {versions}</Notice>
      )}
      {latest && highest?.withdrawn && (
        <Notice title={`${highest.version} was withdrawn`}>
          {latest.version} is the release to use. {versions}
        </Notice>
      )}
      {latest?.movedTo && (
        <Notice title="Tag moved">
          <code>{latest.tag ?? latest.version}</code> now points at{' '}
          <code>{latest.movedTo.slice(0, 7)}</code>. The registry keeps the files that were first
          published.
        </Notice>
      )}
    </>
  );
}

type Tab = 'overview' | 'versions' | 'reference' | 'files';

interface HeaderProps extends Props {
  tab: Tab;
  install?: InstallLines | null;
}

export function PackageHeader({ root, pkg, tab, install }: HeaderProps) {
  const home = root + sitePaths.package(pkg.name);
  const present = pkg.status !== 'missing';
  const contents = present ? currentContents(pkg) : undefined;
  const link = (label: string, href: string, amount?: number, is?: Tab) =>
    amount !== 0 && (
      <a href={href} aria-current={is === tab ? 'page' : undefined}>
        {label}
        {amount && <small> {amount}</small>}
      </a>
    );
  return (
    <header class={`package-head ${toneOf(pkg.name)}${tab === 'overview' ? '' : ' brief'}`}>
      <div class="wrap">
        <div class="package-about">
          <div class="package-title">
            <h1>{pkg.name}</h1>
            {pkg.latest && <Tag version={pkg.latest} />}
            <States states={statesOf(pkg)} />
          </div>
          {present && pkg.description && <p class="lede">{clip(pkg.description, 1000)}</p>}
          {present && (
            <KeywordLinks root={root} keywords={keywordsOf(pkg).map((keyword) => ({ keyword }))} />
          )}
        </div>
        {install && <Install {...install} />}
        <nav class="tabs" aria-label="Package">
          {link('Overview', home, undefined, 'overview')}
          {link('Versions', root + sitePaths.versions(pkg.name), pkg.versions.length, 'versions')}
          {hasReference(pkg) &&
            link('API', root + sitePaths.reference(pkg.name), undefined, 'reference')}
          {hasFileView(pkg) && link('Files', root + sitePaths.files(pkg.name), undefined, 'files')}
          {link(
            'Dependencies',
            `${home}#dependencies`,
            contents?.dependencies.filter(({ dev }) => !dev).length ?? 0,
          )}
        </nav>
      </div>
    </header>
  );
}
