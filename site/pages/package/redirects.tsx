import type { Package } from '../../../registry/schema.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { Heading } from '../../components/basics.js';
import { page, type Page } from '../page.js';

export function redirectPages(former: string, pkg: Package): Page[] {
  const title = `${former} was renamed`;
  const description = `It is now ${pkg.name}.`;
  return [sitePaths.package, sitePaths.versions].map((pathOf) => {
    const redirect = pathOf(pkg.name);
    return page({ path: pathOf(former), title, description, redirect, unlisted: true }, (root) => (
      <div class="wrap">
        <Heading title={title}>
          It is now <a href={root + redirect}>{pkg.name}</a>.
        </Heading>
      </div>
    ));
  });
}
