import type { Package } from '../../../registry/schema.js';
import { hasReference } from '../../catalogue/reference.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { hasFileView } from '../../catalogue/source-links.js';
import { Heading } from '../../components/basics.js';
import { page, type Page } from '../page.js';

export function redirectPages(former: string, pkg: Package): Page[] {
  const title = `${former} was renamed`;
  const description = `It is now ${pkg.name}.`;
  const paths = [sitePaths.package, sitePaths.versions];
  if (hasReference(pkg)) paths.push(sitePaths.reference);
  if (hasFileView(pkg)) paths.push(sitePaths.files);
  return paths.map((pathOf) => {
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
