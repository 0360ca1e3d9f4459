import { addresses } from '../catalogue/addresses.js';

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
          <a href={root + addresses.keyword(keyword)}>
            {keyword}
            {packages !== undefined && <small> {packages}</small>}
          </a>
        </li>
      ))}
    </ul>
  );
}
