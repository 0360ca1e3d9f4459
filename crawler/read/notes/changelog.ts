import { posix } from 'node:path';
import { limits } from '../../../registry/limits.js';
import type { File, Snapshot } from '../../../registry/snapshot.js';

/** In order of preference. */
const NAMES = [/^change[-_]?log/i, /^changes/i, /^release[-_]?(note)?s/i, /^history/i, /^news/i];
const ENDING = /^(\.(md|markdown|rst|txt|org|adoc|rdoc))?$/i;
/** A project with a documentation site may keep its changelog there. */
const HAS_DOCS_SITE = /^(\.?readthedocs\.ya?ml|mkdocs\.ya?ml|readme\.rst)$/i;
const MAX_HEADING = 300;

const VERSION =
  /(?<![\d.])\d+(?:\.\d+)+(?:[-.]?(?:alpha|beta|rc|pre|dev|post|next|canary|[abm](?=\d))(?:[-.]?\d+)*|-[a-z][\w.]*\d|-\d{1,3}\b)?(?:\+[\w.]+)?/i;
const STARTS_WITH_VERSION = /^[\s[*_`]*(?:(?:version|release)\s+|v\.?\s?)?\d+\.\d/i;
/** GitHub's generated notes, which get pasted in at the level of the version's own heading. */
const GENERATED_HEADING = /^(what's changed|new contributors)/i;
/** The tool release-plan puts only a date in the heading, and this under it. */
const PLANNED_VERSION = /^(?:\* )?\S+ (\d\S*) \((?:major|minor|patch)\)/;
const UNDERLINE = /^([=~^"'`#*+-])\1{2,}\s*$/;
const LINK_DEFINITION = /^(?:\[([^\]\n]+)\]: +\S.*|\.\. _`?([^:`\n]+)`?: +\S.*)$/gm;
const LINK_REFERENCE = /\[([^[\]\n]+)\]|`([^`\n]+)`_|(?<![\w.-])([\w.-]+)_(?!\w)/g;

interface Heading {
  text: string;
  level: number;
  /** Its first line, and the first line after it. */
  start: number;
  end: number;
}

/** The first version in a text, the same for `v2.0.0-rc.1` and `2.0rc1`, or `1.0.0+1` and `1.0.0.1`. */
export function versionKeyIn(text: string): string | undefined {
  const version = VERSION.exec(text)?.[0]
    .toLowerCase()
    .replace(/\+(?=\d+$)/, '.');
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
    const [, marks, text = line.slice(0, MAX_HEADING)] =
      marked.exec(line.slice(0, MAX_HEADING)) ?? [];
    const [, mark] = UNDERLINE.exec(lines[start + 1] ?? '') ?? [];
    if (marks) {
      const [, planned] = PLANNED_VERSION.exec(lines[start + 2] ?? '') ?? [];
      headings.push({ text: planned ?? text, level: marks.length, start, end: start + 1 });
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

const labelOf = (match: string[]) => match.slice(1).join('').toLowerCase();

/** The text under each version's heading, by `versionKeyIn`, with the links that it refers to. */
export function changelogSections(text: string, path: string): (key: string) => string | undefined {
  const unix = text.replace(/\r\n?/g, '\n');
  const definitions = new Map(
    [...unix.matchAll(LINK_DEFINITION)].map((match) => [labelOf(match), match[0]]),
  );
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
    const labels = new Set([...trimmed.matchAll(LINK_REFERENCE)].map(labelOf));
    const used = [...labels].flatMap((label) => definitions.get(label) ?? []);
    return [trimmed, used.join('\n')].filter(Boolean).join('\n\n');
  };
}

/** The changelog in the first of these folders that has one; null if none does. */
export async function findChangelog(
  snapshot: Snapshot,
  folders: string[],
  isDocs = false,
): Promise<File | null> {
  for (const folder of folders) {
    const listing = await snapshot.list(folder);
    const names = listing.kind === 'found' ? listing.value.map(({ name }) => name) : [];
    const named = (start: RegExp) =>
      names.filter((name) => start.test(name) && ENDING.test(name.replace(start, '')));
    for (const name of NAMES.flatMap(named)) {
      const file = await snapshot.file(posix.join(folder, name));
      if (file.kind === 'found') return file.value.size > limits.readmeBytes ? null : file.value;
    }
    const docs = names
      .filter((name) => /^docs?$/.test(name))
      .map((name) => posix.join(folder, name));
    const inDocs =
      !isDocs &&
      names.some((name) => HAS_DOCS_SITE.test(name)) &&
      (await findChangelog(snapshot, docs, true));
    if (inDocs) return inDocs;
  }
  return null;
}
