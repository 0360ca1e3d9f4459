import { pagePath } from '../catalogue/site-paths.js';

export interface PagerProps {
  root: string;
  /** The path of the first page. */
  first: string;
  at: number;
  total: number;
}

export function Pager({ root, first, at, total }: PagerProps) {
  if (total < 2) return null;
  const href = (page: number) => root + pagePath(first, page);
  const near = [0, at - 10, at - 1, at, at + 1, at + 10, total - 1];
  const shown = [...new Set(near)]
    .filter((page) => page >= 0 && page < total)
    .sort((a, b) => a - b);
  return (
    <nav class="pager" aria-label="Pages">
      {at > 0 && (
        <a href={href(at - 1)} rel="prev">
          Previous
        </a>
      )}
      {shown.map((page) => (
        <>
          {page > 0 && !shown.includes(page - 1) && <span>…</span>}
          <a href={href(page)} aria-current={page === at ? 'page' : undefined}>
            {page + 1}
          </a>
        </>
      ))}
      {at < total - 1 && (
        <a href={href(at + 1)} rel="next">
          Next
        </a>
      )}
    </nav>
  );
}
