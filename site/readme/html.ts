import { fromHtml } from 'hast-util-from-html';

const RAW_TEXT_TAG =
  /<(\/?)(title|textarea|script|style|iframe|template|object|select|svg|math|xmp|plaintext|no(?:script|embed|frames))(?=[\s/>])/gi;

/** Prose such as "sets the <title>" opens an element that would take the rest of the document. */
function escapeUnclosedTags(html: string): string {
  const opened = new Map<string, number>();
  const closed = new Set<number | undefined>();
  for (const { 1: slash, 2: name = '', index } of html.matchAll(RAW_TEXT_TAG)) {
    if (slash) closed.add(opened.get(name.toLowerCase())).add(index);
    else opened.set(name.toLowerCase(), index);
  }
  return html
    .replace(RAW_TEXT_TAG, (tag, _slash, _name, at: number) =>
      closed.has(at) ? tag : `&lt;${tag.slice(1)}`,
    )
    .replace(/<input>/gi, '&lt;input>');
}

export const parseHtml = (html: string) => fromHtml(escapeUnclosedTags(html), { fragment: true });
