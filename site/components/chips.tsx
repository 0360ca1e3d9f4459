import { ecosystemTitle, type Catalogue } from '../catalogue/catalogue.js';
import { sitePaths } from '../catalogue/site-paths.js';

export interface KeywordCount {
  keyword: string;
  packages?: number;
}

/** The largest first. Nothing is shown for a registry of one ecosystem. */
export function EcosystemLinks({
  root,
  catalogue,
  current,
}: {
  root: string;
  catalogue: Catalogue;
  current?: string;
}) {
  const groups = [...catalogue.byEcosystem].sort((a, b) => b[1].length - a[1].length);
  if (groups.length === 0) return null;
  return (
    <nav aria-label="Ecosystems" class="ecosystems">
      <ul class="chips">
        {groups.map(([id, { length }]) => (
          <li>
            <a
              href={root + sitePaths.ecosystem(id)}
              aria-current={id === current ? 'page' : undefined}
            >
              {ecosystemTitle(id)}
              <small> {length}</small>
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}

export function KeywordLinks({ root, keywords }: { root: string; keywords: KeywordCount[] }) {
  if (keywords.length === 0) return null;
  return (
    <ul class="chips">
      {keywords.map(({ keyword, packages }) => (
        <li>
          <a href={root + sitePaths.keyword(keyword)}>
            {keyword}
            {packages !== undefined && <small> {packages}</small>}
          </a>
        </li>
      ))}
    </ul>
  );
}
