// Edits that leave a file's comments where they are. jsonc-parser's own give a comment at the end
// of a line to the next entry, so they serve only where entries do not have a line each.
import {
  applyEdits,
  createScanner,
  findNodeAtLocation,
  modify,
  parseTree,
  type Edit,
  type JSONPath,
  type Node,
} from 'jsonc-parser';

/** What may follow an entry on its line: a comma, a comment, and the line's end. */
const TAIL = /^([ \t]*,)?([ \t]*(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/[ \t]*)?)(\r?\n)/;

interface Line {
  start: number;
  indent: string;
  /** Where the entry ends, and its comma if it has one. */
  entryEnd: number;
  comma: string;
  comment: string;
  end: number;
}

export function nodeAt(text: string, path: JSONPath): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, path);
}

/** Where the next token is, if it is a comma. */
function commaAfter(text: string, offset: number): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

/** Null unless the brackets and each entry, with its comma, have lines of their own. */
function linesOf(text: string, holder: Node | undefined) {
  const opening = holder && TAIL.exec(text.slice(holder.offset + 1));
  if (!opening) return null;
  const lines: Line[] = [];
  for (const { offset, length } of holder.children ?? []) {
    const start = text.lastIndexOf('\n', offset) + 1;
    const [indent, entryEnd] = [text.slice(start, offset), offset + length];
    const tail = TAIL.exec(text.slice(entryEnd));
    if (!tail || indent.trim()) return null;
    const [whole, comma = '', comment = ''] = tail;
    if (!comma && commaAfter(text, entryEnd) !== undefined) return null;
    lines.push({ start, indent, entryEnd, comma, comment, end: entryEnd + whole.length });
  }
  return { lines, top: holder.offset + 1 + opening[0].length, lineEnd: opening[3] ?? '\n' };
}

/** Replaces the value at `path`, or adds it: at position `at` among its neighbours, else last. */
export function withValue(text: string, path: JSONPath, value: unknown, at?: number): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const edits = modify(text, path, value, {
    formattingOptions: { insertSpaces: !indent.includes('\t'), tabSize: indent.length },
    isArrayInsertion: at !== undefined,
    getInsertionIndex: (keys) => at ?? keys.length,
  });
  return applyEdits(text, edits);
}

/** The comment on the line of a list's entry, with the space before it. */
export function commentAt(text: string, list: JSONPath, at: number): string | undefined {
  return linesOf(text, nodeAt(text, list))?.lines[at]?.comment;
}

/** Adds an entry at position `at` of the list or object at `holder`. A list's has no `key`. */
export function withEntry(
  text: string,
  holder: JSONPath,
  { at, key, value, comment = '' }: { at: number; key?: string; value: unknown; comment?: string },
): string {
  const layout = linesOf(text, nodeAt(text, holder));
  const [first] = layout?.lines ?? [];
  if (!layout || !first) return withValue(text, [...holder, key ?? at], value, at);
  const before = layout.lines[at - 1];
  const name = key === undefined ? '' : `${JSON.stringify(key)}: `;
  const content = `${first.indent}${name}${JSON.stringify(value)}${before?.comma === '' ? '' : ','}`;
  const edits: Edit[] = [
    { offset: before?.end ?? layout.top, length: 0, content: content + comment + layout.lineEnd },
  ];
  if (before?.comma === '') edits.push({ offset: before.entryEnd, length: 0, content: ',' });
  return applyEdits(text, edits);
}

/** The entry and one comma. jsonc-parser's own removal can break a list that is on one line. */
function cutOut(text: string, entry: Node, before: Node | undefined): Edit[] {
  const commaOf = (node?: Node) => node && commaAfter(text, node.offset + node.length);
  const comma = commaOf(entry) ?? commaOf(before);
  const cuts = [entry, ...(comma === undefined ? [] : [{ offset: comma, length: 1 }])];
  return cuts.map(({ offset, length }) => ({ offset, length, content: '' }));
}

/** Removes the entry at `path`, with the comment on its line. */
export function withoutEntry(text: string, path: JSONPath): string {
  const value = nodeAt(text, path);
  const entry = value?.parent?.type === 'property' ? value.parent : value;
  if (!entry) return text;
  const at = entry.parent?.children?.indexOf(entry) ?? -1;
  const lines = linesOf(text, entry.parent)?.lines ?? [];
  const [before, line] = [lines[at - 1], lines[at]];
  if (!line) return applyEdits(text, cutOut(text, entry, entry.parent?.children?.[at - 1]));
  const edits: Edit[] = [{ offset: line.start, length: line.end - line.start, content: '' }];
  if (before && line.comma === '')
    edits.push({ offset: before.entryEnd, length: before.comma.length, content: '' });
  return applyEdits(text, edits);
}
