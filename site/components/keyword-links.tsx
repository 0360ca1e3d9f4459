import { sitePaths } from '../catalogue/site-paths.js';

export interface KeywordCount {
  keyword: string;
  packages?: number;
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
