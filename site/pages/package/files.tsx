import type { Package } from '../../../registry/schema.js';
import type { InstallLines } from '../../catalogue/install-lines.js';
import { sitePaths } from '../../catalogue/site-paths.js';
import { hasFileView } from '../../catalogue/source-links.js';
import { page, type Page } from '../page.js';
import { PackageHeader } from './header.js';

/** One page stands for every file of every release. A script fills it: see browser/files/. */
export function filesPages(pkg: Package, install: InstallLines | null): Page[] {
  if (!hasFileView(pkg)) return [];
  const description = `The files of each release of ${pkg.name}, and the differences between them.`;
  const about = {
    path: sitePaths.files(pkg.name),
    title: `${pkg.name} files`,
    description,
    isFileView: true,
  };
  return [
    page(about, (root) => (
      <>
        <PackageHeader root={root} pkg={pkg} tab="files" install={install} />
        <div class="wrap single">
          <noscript>
            <p class="notice">
              Reading files here needs JavaScript. Without it,{' '}
              <a href={root + sitePaths.versions(pkg.name)}>download a release</a>.
            </p>
          </noscript>
          <div id="files" data-package={sitePaths.api(pkg.name)} />
        </div>
      </>
    )),
  ];
}
