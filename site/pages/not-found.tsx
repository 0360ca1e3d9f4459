import type { Catalogue } from '../catalogue/catalogue.js';
import { sitePaths } from '../catalogue/site-paths.js';
import { Heading, Tag } from '../components/basics.js';
import { page, type Page } from './page.js';

export function notFoundPage({ url }: Catalogue): Page {
  const description = 'There is no page at this URL.';
  return page(
    { path: sitePaths.notFound, title: 'Page not found', description, unlisted: true },
    () => (
      <div class="wrap lost">
        <Tag version="404" />
        <Heading title="Nothing on this shelf">
          {description} The name may be misspelt, or the package may not have been checked yet.
        </Heading>
        {url && (
          <p>
            <a class="button" href={url}>
              Search the catalogue
            </a>{' '}
            <a href={url + sitePaths.status}>Why is my tag not here?</a>
          </p>
        )}
      </div>
    ),
  );
}
