import { typedError } from '../replies.js';

const cursorAt = (position) => Buffer.from(String(position)).toString('base64url');

function positionOf(cursor) {
  const text = Buffer.from(cursor, 'base64url').toString();
  if (/^\d+$/.test(text)) return Number(text);
  throw typedError(
    'INVALID_CURSOR_ARGUMENTS',
    `\`${cursor}\` does not appear to be a valid cursor.`,
  );
}

/** A page of items. Cursors are positions, so a removal between pages hides a neighbour. */
export function connection(items, { first, last, after, before }, describe) {
  let start = after ? positionOf(after) : 0;
  let end = before ? positionOf(before) - 1 : items.length;
  if (first) end = Math.min(end, start + first);
  if (last) start = Math.max(start, end - last);
  const page = items.slice(start, end);
  return {
    totalCount: items.length,
    pageInfo: {
      hasNextPage: end < items.length,
      hasPreviousPage: start > 0,
      startCursor: page.length > 0 ? cursorAt(start + 1) : null,
      endCursor: page.length > 0 ? cursorAt(end) : null,
    },
    nodes: () => page.map(describe),
    edges: () =>
      page.map((item, at) => ({ cursor: cursorAt(start + at + 1), node: describe(item) })),
  };
}
