import { posix } from 'node:path';
import { limits } from '../../../registry/limits.js';
import type { Snapshot } from '../../../registry/snapshot.js';

/** In order of preference. */
const NAMES = [/^change[-_]?log/i, /^changes/i, /^release[-_]?(note)?s/i, /^history/i, /^news/i];
const ENDING = /^(\.(md|markdown|rst|txt|org|adoc|rdoc))?$/i;

const VERSION =
  /(?<![\d.])\d+(?:\.\d+)+(?:[-.]?(?:alpha|beta|rc|pre|dev|post|next|canary|[abm](?=\d))(?:[-.]?\d+)*|-[a-z][\w.]*\d|-\d{1,3}\b)?(?:\+[\w.]+)?/i;
const STARTS_WITH_VERSION = /^[\s[*_`]*(?:(?:version|release)\s+|v\.?\s?)?\d+\.\d/i;
/** GitHub's generated notes, which get pasted in at the level of the version's own heading. */
const GENERATED_HEADING = /^(what's changed|new contributors)/i;
const UNDERLINE = /^([=~^"'`#*+-])\1{2,}\s*$/;
const LINK_DEFINITION = /^(?:\[([^\]\n]+)\]: +\S.*|\.\. _`?([^:`\n]+)`?: +\S.*)$/gm;

interface Heading {
  text: string;
  level: number;
  /** Its first line, and the first line after it. */
  start: number;
  end: number;
}

/** The first version in a text, the same for `v2.0.0-rc.1` and `2.0rc1`. */
export function versionKeyIn(text: string): string | undefined {
  const version = VERSION.exec(text)?.[0].toLowerCase();
  return version
    ?.replace(/^([\d.]+?)(\.0)*(?![.]?\d)/, '$1')
    .replace(/[-.](?=[a-z])|(?<=[a-z])[-.]/g, '');
}

/** Of Markdown, reStructuredText, AsciiDoc, RDoc or Org, or a version at a line's start in plain text. */
function headingsIn(lines: string[], path: string): Heading[] {
  const marked = /\.org$/i.test(path) ? /^(\*+) +(.*)/ : /^(#{1,6}|={1,6}) +(.*)/;
  const isMarkdown = /\.(md|markdown)$/i.test(path);
  // reStructuredText ranks its underlines by their first use.
  const underlines = isMarkdown ? ['=', '-'] : [];
  const [headings, plain]: [Heading[], Heading[]] = [[], []];
  let isFenced = false;
  for (const [start, line] of lines.entries()) {
    if (/^```[^`]*$/.test(line) && (isMarkdown || !UNDERLINE.test(line))) isFenced = !isFenced;
    if (isFenced) continue;
    const [, marks, text = line] = marked.exec(line) ?? [];
    const [, mark] = UNDERLINE.exec(lines[start + 1] ?? '') ?? [];
    if (marks) {
      headings.push({ text, level: marks.length, start, end: start + 1 });
    } else if (
      mark &&
      /^ ?[\w[`]/.test(line) &&
      !UNDERLINE.test(line) &&
      (!isMarkdown || underlines.includes(mark))
    ) {
      if (!underlines.includes(mark)) underlines.push(mark);
      const first = lines[start - 1] === lines[start + 1] ? start - 1 : start;
      headings.push({ text, level: underlines.indexOf(mark) + 1, start: first, end: start + 2 });
    } else if (
      /^\S/.test(line) &&
      !/^\* /.test(line) &&
      line.length < 80 &&
      STARTS_WITH_VERSION.test(line)
    ) {
      plain.push({ text, level: 1, start, end: start + 1 });
    }
  }
  return headings.some(({ text }) => VERSION.test(text)) ? headings : plain;
}

/** The text under each version's heading, by `versionKeyIn`, with the links that it refers to. */
export function changelogSections(text: string, path: string): (key: string) => string | undefined {
  const unix = text.replace(/\r\n?/g, '\n');
  const definitions = [...unix.matchAll(LINK_DEFINITION)];
  const lines = unix.replace(LINK_DEFINITION, '').split('\n');
  const sections = new Map<string, { start: number; end: number }>();
  let open: { level: number; section: { start: number; end: number } } | undefined;
  for (const { text: title, level, start, end } of headingsIn(lines, path)) {
    // Some tools give a patch release a deeper heading than the release above it.
    if (open && level > open.level && !STARTS_WITH_VERSION.test(title)) continue;
    if (GENERATED_HEADING.test(title)) continue;
    if (open) open.section.end = start;
    const key = versionKeyIn(title.replace(/\]\([^)]*\)|<[^>]*>/g, ''));
    open = key === undefined ? undefined : { level, section: { start: end, end: lines.length } };
    if (key !== undefined && open && !sections.has(key)) sections.set(key, open.section);
  }
  return (key) => {
    const section = sections.get(key);
    const body = section && lines.slice(section.start, section.end).join('\n');
    if (!body) return undefined;
    const trimmed = body
      .replace(/<a name="[^"]*"><\/a>/g, '')
      .replace(/^\s*\n/, '')
      .trimEnd();
    const lower = trimmed.toLowerCase();
    const used = definitions.filter(([, markdown, rst = '']) =>
      lower.includes((markdown === undefined ? rst : `[${markdown}]`).toLowerCase()),
    );
    return [trimmed, used.map(([line]) => line).join('\n')].filter(Boolean).join('\n\n');
  };
}

/** The changelog in the first of these folders that has one; null if none does. */
export async function findChangelog(snapshot: Snapshot, folders: string[]) {
  for (const folder of folders) {
    const listing = await snapshot.list(folder);
    const names = listing.kind === 'found' ? listing.value.map(({ name }) => name) : [];
    const named = (start: RegExp) =>
      names.filter((name) => start.test(name) && ENDING.test(name.replace(start, '')));
    for (const name of NAMES.flatMap(named)) {
      const file = await snapshot.file(posix.join(folder, name));
      if (file.kind === 'found') return file.value.size > limits.readmeBytes ? null : file.value;
    }
  }
  return null;
}
