/** Characters of varied text that a page can hold and stay well within 50 KB gzipped. */
const PAGE_WEIGHT = 40_000;

/** Splits a list into pages by weight and by count. An empty list has one empty page. */
export function paginate<T>(
  items: readonly T[],
  weigh: (item: T) => number,
  { maxItems = Infinity, weight = PAGE_WEIGHT } = {},
): T[][] {
  let page: T[] = [];
  const pages = [page];
  let load = 0;
  for (const item of items) {
    const added = weigh(item);
    if (page.length > 0 && (page.length >= maxItems || load + added > weight)) {
      pages.push((page = []));
      load = 0;
    }
    page.push(item);
    load += added;
  }
  return pages;
}
