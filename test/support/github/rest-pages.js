import { json } from './replies.js';

/** One page of a REST listing, with a Link header unless it is the only one. */
export function paged(url, items, describe) {
  const number = (name, fallback) => Math.max(0, parseInt(url.searchParams.get(name))) || fallback;
  const size = Math.min(100, number('per_page', 30));
  const page = number('page', 1);
  const last = Math.ceil(items.length / size);
  const links = Object.entries({
    ...(page > 1 && { prev: page - 1, first: 1 }),
    ...(page < last && { next: page + 1, last }),
  }).map(([relation, target]) => {
    const address = new URL(url);
    address.searchParams.set('page', target);
    return `<${address}>; rel="${relation}"`;
  });
  const headers = links.length > 0 ? { link: links.join(', ') } : {};
  return json(200, items.slice((page - 1) * size, page * size).map(describe), headers);
}
