import { renderToString } from 'preact-render-to-string';
import { addresses, rootFrom } from '../catalogue/addresses.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { Mark } from '../components/icons.js';
import { SearchBox } from '../components/search-box.js';
import { minute, staleness } from '../components/wording.js';
import type { Assets } from '../output/assets.js';
import { Head, ErrorHead } from './head.js';
import type { Page } from './page.js';

const SECTIONS = [
  ['Packages', addresses.browse],
  ['Modules', addresses.modules],
  ['Keywords', addresses.keywords],
  ['Status', addresses.status],
] as const;

interface Frame {
  catalogue: Catalogue;
  /** Unknown on the 404 page of a site with no `url`, which therefore has no links. */
  root: string | undefined;
}

function Masthead({ catalogue, root, logo, address }: Frame & { logo?: string; address: string }) {
  const brand = (
    <>
      {logo ? <img src={logo} alt="" /> : <Mark />}
      <span>{catalogue.config.title}</span>
    </>
  );
  const hasSearch = address !== addresses.home && address !== addresses.notFound;
  return (
    <header class={address === addresses.home ? 'masthead above-hero' : 'masthead'}>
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
            {SECTIONS.map(([name, section]) => (
              <a href={root + section} aria-current={address.startsWith(section) || undefined}>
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
            <a href={`${root}${addresses.status}#publish`}>Publish</a>
            <a href={`${root}index.json`}>index.json</a>
            {url && <a href={root + addresses.feed}>Feed</a>}
            <span>Built with Tagshelf</span>
          </p>
        )}
      </div>
    </footer>
  );
}

/** Gives the function that makes a whole document of a page. */
export function createLayout(catalogue: Catalogue, assets: Assets): (page: Page) => string {
  const stale = staleness(catalogue.status.checkedAt, Date.now());
  const frames = new Map<string, [top: string, bottom: string]>();

  function renderFrame(address: string): [string, string] {
    const isError = address === addresses.notFound;
    const root = isError ? catalogue.url : rootFrom(address);
    const logo = assets.logo && !isError ? rootFrom(address) + assets.logo : undefined;
    const top = (
      <>
        <aside id="stale" class="stale" aria-label="Stale catalogue" hidden={!stale}>
          {stale}
        </aside>
        <Masthead catalogue={catalogue} root={root} logo={logo} address={address} />
      </>
    );
    return [renderToString(top), renderToString(<Footer catalogue={catalogue} root={root} />)];
  }

  return (page) => {
    // All pages of one section and depth have the same frame.
    const kind = page.address.replace(/\/[^/]+/g, '/*');
    const [top, bottom] = frames.get(kind) ?? renderFrame(page.address);
    frames.set(kind, [top, bottom]);
    const PageHead = page.address === addresses.notFound ? ErrorHead : Head;
    const head = renderToString(<PageHead {...{ catalogue, assets, page }} />);
    const body = `${top}<main id="main">${page.body}</main>${bottom}`;
    return `<!DOCTYPE html>\n<html lang="en">${head}<body>${body}</body></html>\n`;
  };
}
