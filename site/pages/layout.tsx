import { renderToString } from 'preact-render-to-string';
import { getOrMake } from '../../registry/maps.js';
import { withoutControls } from '../../registry/text.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { minute, staleness } from '../catalogue/format.js';
import { sitePaths, rootFrom } from '../catalogue/site-paths.js';
import { Mark } from '../components/icons.js';
import { SearchBox } from '../components/search-box.js';
import type { SiteAssets } from '../output/assets.js';
import { Head, ErrorHead } from './head.js';
import type { Page } from './page.js';

type NavigationLink = [title: string, path: string];

const SECTIONS: NavigationLink[] = [
  ['Packages', sitePaths.browse],
  ['Modules', sitePaths.modules],
  ['Keywords', sitePaths.keywords],
  ['Status', sitePaths.status],
];

interface Frame {
  catalogue: Catalogue;
  /** Unknown on the 404 page of a site with no `url`, which therefore has no links. */
  root: string | undefined;
}

function Masthead({
  catalogue,
  root,
  logo,
  links,
  path,
}: Frame & { logo?: string; links: NavigationLink[]; path: string }) {
  const brand = (
    <>
      {logo ? <img src={logo} alt="" /> : <Mark />}
      <span>{catalogue.config.title}</span>
    </>
  );
  const hasSearch = path !== sitePaths.home && path !== sitePaths.notFound;
  return (
    <header class={path === sitePaths.home ? 'masthead above-hero' : 'masthead'}>
      <div class="wrap">
        <a class="skip" href="#main">
          Skip to content
        </a>
        {root ? (
          <a class="brand" href={root}>
            {brand}
          </a>
        ) : (
          <span class="brand">{brand}</span>
        )}
        {root && hasSearch && <SearchBox root={root} placeholder="Search packages" />}
        {root && (
          <nav aria-label="Catalogue">
            {links.map(([name, section]) => (
              <a
                href={root + encodeURI(section)}
                aria-current={path.startsWith(section) || undefined}
              >
                {name}
              </a>
            ))}
          </nav>
        )}
      </div>
    </header>
  );
}

function Footer({ catalogue: { status, url }, root }: Frame) {
  const stale = staleness(status.checkedAt, Date.now());
  return (
    <footer class="footer">
      <div class="wrap">
        <p class={status.complete && !stale ? 'checked' : 'checked doubtful'}>
          Last checked{' '}
          <time id="checked" dateTime={status.checkedAt}>
            {minute(status.checkedAt)}
          </time>
          {!status.complete && ' (incomplete)'}
        </p>
        {root && (
          <p>
            <a href={`${root}${sitePaths.status}#publish`}>Publish</a>
            <a href={`${root}index.json`}>index.json</a>
            {url && <a href={root + sitePaths.feed}>Feed</a>}
            <span>Built with Tagshelf</span>
          </p>
        )}
      </div>
    </footer>
  );
}

export interface Layout {
  /** Makes a whole document of a page. */
  render: (page: Page) => string;
  /** The end of a document, from its footer on: the only part that each crawl changes. */
  ending(path: string): string;
  /** Changes with all else that the layout adds to a package's pages. */
  id: string;
}

export function createLayout(
  catalogue: Catalogue,
  assets: SiteAssets,
  operatorLinks: NavigationLink[],
): Layout {
  const stale = staleness(catalogue.status.checkedAt, Date.now());
  const links = [...SECTIONS, ...operatorLinks];
  const frames = new Map<string, [top: string, ending: string]>();

  function renderFrame(path: string): [string, string] {
    const isError = path === sitePaths.notFound;
    const root = isError ? catalogue.url : rootFrom(path);
    const logo = assets.logo && !isError ? rootFrom(path) + assets.logo : undefined;
    const top = (
      <>
        <aside id="stale" class="stale" aria-label="Stale catalogue" hidden={!stale}>
          {stale}
        </aside>
        <Masthead catalogue={catalogue} root={root} logo={logo} links={links} path={path} />
      </>
    );
    const footer = renderToString(<Footer catalogue={catalogue} root={root} />);
    return [renderToString(top), withoutControls(`${footer}</body></html>\n`)];
  }

  function frameOf(path: string): [string, string] {
    // The many pages of packages or keywords share one frame for each depth.
    const kind = /^(packages|keywords)\//.test(path) ? path.replace(/\/[^/]+/g, '/*') : path;
    return getOrMake(frames, kind, () => renderFrame(path));
  }

  function beginning(page: Page): string {
    const PageHead = page.path === sitePaths.notFound ? ErrorHead : Head;
    const head = renderToString(<PageHead {...{ catalogue, assets, page }} />);
    const body = `${frameOf(page.path)[0]}<main id="main">${page.body}</main>`;
    return withoutControls(`<!DOCTYPE html>\n<html lang="en">${head}<body>${body}`);
  }

  const ending = (path: string) => frameOf(path)[1];
  const empty = { title: '', description: '', body: '', isFileView: true };
  return {
    render: (page) => beginning(page) + ending(page.path),
    ending,
    id: beginning({ ...empty, path: sitePaths.files('*') }),
  };
}
