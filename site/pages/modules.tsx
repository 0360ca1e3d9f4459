import { currentContents } from '../../registry/lookup.js';
import { count } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { clip } from '../catalogue/format.js';
import { paginate } from '../catalogue/paginate.js';
import { entryPath, type ReferenceStart } from '../catalogue/reference-links.js';
import { sitePaths, pagePath } from '../catalogue/site-paths.js';
import { statesOf } from '../catalogue/summary.js';
import { Heading, States } from '../components/basics.js';
import { Pager, type PagerProps } from '../components/pager.js';
import { pagesOf, type Page } from './page.js';

const MAX_GUIDE_WORDS = 300;

/** As in a dictionary: the first module of each page leads to that page. */
function GuideWords({ words, root, first, at }: PagerProps & { words: string[] }) {
  if (words.length < 2) return null;
  const step = Math.ceil(words.length / MAX_GUIDE_WORDS);
  return (
    <details class="guide">
      <summary>Jump to a name</summary>
      <ul class="chips">
        {words.map(
          (word, page) =>
            page % step === 0 && (
              <li>
                <a
                  href={root + pagePath(first, page)}
                  aria-current={page === at ? 'page' : undefined}
                >
                  {clip(word, 24)}
                </a>
              </li>
            ),
        )}
      </ul>
    </details>
  );
}

export function moduleIndexPages(
  { listed }: Catalogue,
  pageStarts: Map<string, ReferenceStart[] | undefined>,
): Page[] {
  const rows = listed
    .flatMap((pkg) =>
      (currentContents(pkg)?.modules ?? []).map((name, at) => ({
        name: clip(name, 200),
        pkg,
        path: entryPath(
          { name: pkg.name, pageStarts: pageStarts.get(pkg.name) },
          'module',
          name,
          at,
        ),
      })),
    )
    .sort((a, b) => compareText(a.name, b.name));
  const parts = paginate(rows, ({ name, path }) => name.length + path.length, {
    maxItems: 500,
  });
  const words = parts.map(([row]) => row?.name ?? '');
  const description = 'Which package gives you which module.';
  return pagesOf(
    { path: sitePaths.modules, title: 'Modules', description },
    parts,
    (part, pager) => (
      <div class="wrap">
        <Heading title="Modules">
          {description}{' '}
          {rows.length > 0
            ? `${count(rows.length, 'module')} in the latest releases. Search finds them too, and what they export.`
            : 'None was found. Only some languages’ modules are read.'}
        </Heading>
        <GuideWords words={words} {...pager} />
        {rows.length > 0 && (
          <table class="listing">
            <thead>
              <tr>
                <th scope="col">Module</th>
                <th scope="col">Package</th>
                <th scope="col">Version</th>
              </tr>
            </thead>
            <tbody>
              {part.map(({ name, pkg, path }) => (
                <tr>
                  <td>
                    <a href={pager.root + path}>
                      <code>{name}</code>
                    </a>
                  </td>
                  <td>
                    <a href={`${pager.root}${sitePaths.package(pkg.name)}#modules`}>{pkg.name}</a>{' '}
                    <States states={statesOf(pkg)} />
                  </td>
                  <td>{pkg.latest}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        <Pager {...pager} />
      </div>
    ),
  );
}
