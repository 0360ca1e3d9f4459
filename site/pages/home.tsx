import { currentContents } from '../../registry/lookup.js';
import type { Package } from '../../registry/schema.js';
import { count } from '../../registry/text.js';
import type { Catalogue, DatedRelease } from '../catalogue/catalogue.js';
import { clip } from '../catalogue/format.js';
import { sitePaths } from '../catalogue/site-paths.js';
import { blurbOf, summaryOf } from '../catalogue/summary.js';
import { Day, Tag } from '../components/basics.js';
import { EcosystemLinks, KeywordLinks } from '../components/chips.js';
import { PackageCards } from '../components/package-card.js';
import { Publishing } from '../components/publishing.js';
import { SearchBox } from '../components/search-box.js';
import { Shelf } from '../components/shelf.js';
import { keywordsByUse } from './lists.js';
import { page, type Page } from './page.js';

const ROWS = 6;
const BOOKS = 12;
const CARDS = 24;

interface Props {
  catalogue: Catalogue;
  root: string;
}

function byDependents({ listed, dependents }: Catalogue) {
  return listed
    .map((pkg) => ({ pkg, users: dependents.get(pkg.name)?.length ?? 0 }))
    .sort((a, b) => b.users - a.users);
}

/** One busy repository does not get to fill the list, however many packages it has. */
function recentReleases({ releases }: Catalogue): DatedRelease[] {
  const recent: DatedRelease[] = [];
  const originOf = ({ pkg }: DatedRelease) => pkg.repository?.url ?? pkg.name;
  for (const dated of releases) {
    if (recent.filter((one) => originOf(one) === originOf(dated)).length < 2) recent.push(dated);
    if (recent.length === ROWS) break;
  }
  return recent;
}

function Hero({ catalogue, root }: Props) {
  const { config, listed } = catalogue;
  const sum = (amountOf: (pkg: Package) => number) =>
    listed.reduce((all, pkg) => all + amountOf(pkg), 0);
  const modules = sum((pkg) => currentContents(pkg)?.modules.length ?? 0);
  const books = byDependents(catalogue)
    .filter(({ pkg }) => pkg.deprecated === undefined)
    .slice(0, BOOKS)
    .map(({ pkg }) => pkg);
  return (
    <div class="hero">
      <div class="wrap">
        <div class="hero-text">
          <h1>{config.title}</h1>
          {config.description && <p class="lede">{config.description}</p>}
          <SearchBox root={root} placeholder="Name, keyword or export" />
          <p class="totals">
            <span>{count(listed.length, 'package')}</span>
            <span>
              {count(
                sum((pkg) => pkg.versions.filter((one) => !one.withdrawn).length),
                'release',
              )}
            </span>
            {modules > 0 && <span>{count(modules, 'module')}</span>}
          </p>
        </div>
        <Shelf root={root} packages={books} />
      </div>
    </div>
  );
}

function Highlights({ catalogue, root }: Props) {
  const recent = recentReleases(catalogue);
  const relied = byDependents(catalogue)
    .filter(({ users }) => users > 0)
    .slice(0, ROWS);
  const name = (pkg: Package) => <a href={root + sitePaths.package(pkg.name)}>{pkg.name}</a>;
  const about = (pkg: Package) => <span class="row-text">{clip(blurbOf(pkg), 140)}</span>;
  return (
    <div class="highlights">
      {recent.length > 0 && (
        <section>
          <h2>Recent releases</h2>
          <ol class="rows">
            {recent.map(({ pkg, release }) => (
              <li>
                <span class="row-name">
                  {name(pkg)} <Tag version={release.version} />
                </span>
                {release.date && <Day time={release.date} />}
                {about(pkg)}
              </li>
            ))}
          </ol>
        </section>
      )}
      {relied.length > 0 && (
        <section>
          <h2>Most depended on</h2>
          <ol class="rows">
            {relied.map(({ pkg, users }) => (
              <li>
                <span class="row-name">{name(pkg)}</span>
                <span>{count(users, 'dependent')}</span>
                {about(pkg)}
              </li>
            ))}
          </ol>
        </section>
      )}
    </div>
  );
}

function Overview({ catalogue, root }: Props) {
  const { listed } = catalogue;
  if (listed.length === 0) {
    return (
      <section class="empty">
        <h2>No packages yet</h2>
        <p>
          Publish the first. If you expected some, the{' '}
          <a href={root + sitePaths.status}>status page</a> says what the last check found.
        </p>
        <Publishing catalogue={catalogue} />
      </section>
    );
  }
  const keywords = keywordsByUse(catalogue).slice(0, 16);
  return (
    <>
      <Highlights catalogue={catalogue} root={root} />
      <section>
        <h2>{listed.length > CARDS ? 'Packages' : 'All packages'}</h2>
        <EcosystemLinks root={root} catalogue={catalogue} />
        <KeywordLinks root={root} keywords={keywords} />
        <PackageCards
          root={root}
          cards={listed.slice(0, CARDS).map((pkg) => summaryOf(catalogue, pkg))}
        />
        {listed.length > CARDS && (
          <p class="more">
            <a class="button" href={root + sitePaths.browse}>
              Browse all {count(listed.length, 'package')}
            </a>
          </p>
        )}
      </section>
    </>
  );
}

/** `search` holds the paths of the worker and of the data that it loads. */
export function homePage(catalogue: Catalogue, search: { worker: string; data: string }): Page {
  const { title, description = `Search and browse ${count(catalogue.listed.length, 'package')}.` } =
    catalogue.config;
  return page({ path: sitePaths.home, title, description }, (root) => (
    <>
      <Hero catalogue={catalogue} root={root} />
      <div class="wrap home">
        <noscript>
          <p class="notice">
            Search needs JavaScript. Without it,{' '}
            <a href={root + sitePaths.browse}>browse every package</a>.
          </p>
        </noscript>
        <section
          id="results"
          aria-label="Search results"
          data-worker={search.worker}
          data-rows={search.data}
          hidden
        />
        <div id="overview">
          <Overview catalogue={catalogue} root={root} />
        </div>
      </div>
    </>
  ));
}
