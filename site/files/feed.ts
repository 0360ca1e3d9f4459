import type { Package, Release } from '../../registry/schema.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { clip } from '../catalogue/format.js';
import { sitePaths } from '../catalogue/site-paths.js';
import { xml, xmlDocument } from './xml.js';

const ENTRIES = 50;

/** https://www.rfc-editor.org/rfc/rfc4287 */
export async function atomFeed(
  { config, index, releases }: Catalogue,
  url: string,
  notesOf: (pkg: Package, release: Release) => Promise<string | undefined>,
): Promise<string> {
  const entries = releases.slice(0, ENTRIES).map(async ({ pkg, release, time }) => {
    const notes = await notesOf(pkg, release);
    const id = `${url}${sitePaths.versions(pkg.name)}#v${release.version}`;
    return [
      `<entry><id>${xml(id)}</id>`,
      `<title>${xml(`${pkg.name} ${release.version}`)}</title>`,
      `<link href="${xml(id)}"/>`,
      `<updated>${new Date(time).toISOString()}</updated>`,
      `<summary>${xml(clip(pkg.description ?? `A release of ${pkg.name}.`, 1000))}</summary>`,
      notes ? `<content type="html">${xml(notes)}</content>` : '',
      '</entry>',
    ].join('');
  });
  return xmlDocument('feed', 'http://www.w3.org/2005/Atom', [
    `<id>${xml(url)}</id>`,
    `<title>${xml(config.title)}: releases</title>`,
    `<author><name>${xml(config.title)}</name></author>`,
    `<link href="${xml(url)}"/>`,
    `<link rel="self" href="${xml(url + sitePaths.feed)}"/>`,
    `<updated>${index.updatedAt}</updated>`,
    ...(await Promise.all(entries)),
  ]);
}
