import type { ComponentChildren } from 'preact';
import type { Package } from '../../registry/schema.js';
import { count } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import { ecosystemTitle, type Catalogue } from '../catalogue/catalogue.js';
import { DEPENDENTS_SHOWN } from '../catalogue/package-context.js';
import { paginate } from '../catalogue/paginate.js';
import { sitePaths } from '../catalogue/site-paths.js';
import { summaryOf } from '../catalogue/summary.js';
import { Heading } from '../components/basics.js';
import { EcosystemLinks, KeywordLinks } from '../components/chips.js';
import { PackageCard } from '../components/package-card.js';
import { Pager } from '../components/pager.js';
import { pagesOf, renderFlat, type Page } from './page.js';

const CARDS_PER_PAGE = 60;

const cards = new WeakMap<Package, string>();

/** A package is on many lists, so its card is rendered once and only its link is changed. */
function cardHtml(catalogue: Catalogue, pkg: Package, root: string): string {
  const html =
    cards.get(pkg) ?? renderFlat(<PackageCard root="" card={summaryOf(catalogue, pkg)} />);
  cards.set(pkg, html);
  return html.replace('href="', `href="${root}`);
}

function SortAndFilter({ root, query }: { root: string; query: Record<string, string> }) {
  return (
    <a class="scripted" href={`${root}?${new URLSearchParams(query).toString()}`}>
      Sort and filter
    </a>
  );
}

function listPages(
  catalogue: Catalogue,
  packages: Package[],
  about: Omit<Page, 'body'>,
  more: (root: string) => ComponentChildren,
  ecosystem?: string,
): Page[] {
  return pagesOf(
    about,
    paginate(packages, () => 0, { maxItems: CARDS_PER_PAGE }),
    (part, pager) => (
      <div class="wrap">
        <Heading title={about.title}>
          {about.description} {more(pager.root)}
        </Heading>
        {about.path.startsWith(sitePaths.browse) && (
          <EcosystemLinks root={pager.root} catalogue={catalogue} current={ecosystem} />
        )}
        <ul
          class="cards"
          dangerouslySetInnerHTML={{
            __html: part.map((pkg) => cardHtml(catalogue, pkg, pager.root)).join(''),
          }}
        />
        <Pager {...pager} />
      </div>
    ),
  );
}

export function browsePages(catalogue: Catalogue): Page[] {
  const { listed } = catalogue;
  const description = `${count(listed.length, 'package')}, by name.`;
  return listPages(
    catalogue,
    listed,
    { path: sitePaths.browse, title: 'All packages', description },
    (root) =>
      listed.length > 0 ? (
        <SortAndFilter root={root} query={{ sort: 'name' }} />
      ) : (
        <a href={`${root}${sitePaths.status}#publish`}>Publish the first</a>
      ),
  );
}

export function ecosystemPages(catalogue: Catalogue): Page[] {
  return [...catalogue.byEcosystem].flatMap(([ecosystem, packages]) => {
    const title = `${ecosystemTitle(ecosystem)} packages`;
    const about = {
      path: sitePaths.ecosystem(ecosystem),
      title,
      description: `${count(packages.length, 'package')}, by name.`,
    };
    return listPages(
      catalogue,
      packages,
      about,
      (root) => <SortAndFilter root={root} query={{ ecosystem }} />,
      ecosystem,
    );
  });
}

/** Only for a package whose own page cannot name them all. */
export function dependentsPages(catalogue: Catalogue, { name }: Package): Page[] {
  const dependents = catalogue.dependents.get(name) ?? [];
  if (dependents.length <= DEPENDENTS_SHOWN) return [];
  const description = `${count(dependents.length, 'package')} need it.`;
  const about = { path: sitePaths.dependents(name), title: `Dependents of ${name}`, description };
  return listPages(catalogue, dependents, about, (root) => (
    <a href={root + sitePaths.package(name)}>Back to {name}</a>
  ));
}

export function keywordPages(catalogue: Catalogue, keyword: string, packages: Package[]): Page[] {
  const description = `${count(packages.length, 'package')} with this keyword.`;
  const about = { path: sitePaths.keyword(keyword), title: `Keyword: ${keyword}`, description };
  return listPages(catalogue, packages, about, (root) => (
    <SortAndFilter root={root} query={{ keyword }} />
  ));
}

export function keywordsByUse({ byKeyword }: Catalogue) {
  return [...byKeyword]
    .map(([keyword, { length }]) => ({ keyword, packages: length }))
    .sort((a, b) => b.packages - a.packages || compareText(a.keyword, b.keyword));
}

export function keywordIndexPages(catalogue: Catalogue): Page[] {
  const keywords = keywordsByUse(catalogue);
  const description =
    keywords.length > 0
      ? `${count(keywords.length, 'keyword')}, the most used first.`
      : 'No package has keywords yet. They come from its manifest, or else its repository’s topics.';
  const parts = paginate(keywords, ({ keyword }) => 2 * keyword.length, { maxItems: 500 });
  return pagesOf(
    { path: sitePaths.keywords, title: 'Keywords', description },
    parts,
    (part, pager) => (
      <div class="wrap">
        <Heading title="Keywords">{description}</Heading>
        <KeywordLinks root={pager.root} keywords={part} />
        <Pager {...pager} />
      </div>
    ),
  );
}
