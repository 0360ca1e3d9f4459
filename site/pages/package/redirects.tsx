import type { Package } from '../../../registry/schema.js';
import { addresses } from '../../catalogue/addresses.js';
import { Heading } from '../../components/basics.js';
import { page, type Page } from '../page.js';

export function redirectPages(former: string, pkg: Package): Page[] {
  const title = `${former} was renamed`;
  const description = `It is now ${pkg.name}.`;
  return [addresses.package, addresses.versions].map((addressOf) => {
    const redirect = addressOf(pkg.name);
    return page(
      { address: addressOf(former), title, description, redirect, unlisted: true },
      (root) => (
        <div class="wrap">
          <Heading title={title}>
            It is now <a href={root + redirect}>{pkg.name}</a>.
          </Heading>
        </div>
      ),
    );
  });
}
