import {
  constructFromEvents,
  EVENT_ID,
  FAILSAFE_SCHEMA,
  getScalarValue,
  mergeTag,
  nullCoreTag,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
  type Event,
} from 'js-yaml';
import { TextError } from './errors.js';
import { limits } from './limits.js';
import { placeOf } from './text.js';

export interface YamlDocument {
  /** Every scalar is text or null, so that `1.10` stays `1.10`. An empty file is null. */
  value: unknown;
  /** The line of a key or list item, or of the nearest one above it that exists. */
  lineOf(path: readonly PropertyKey[]): number | undefined;
}

const schema = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag);
const MAX_ALIASES = 100;
const MAX_EXPANDED_VALUES = 500_000;

/** The parser says what it met, and these add what to write. */
const ADVICE: [RegExp, string][] = [
  [/flow collection/, '; put commas between the items, and close each [ and {'],
  [/quoted scalar/, '; close the quotes'],
  [/tab char/, '; indent with spaces'],
  [/duplicated/, '; keep one of the two'],
  [/indentation/, '; start this line in the same column as its neighbours'],
];

/** Throws `TextError`. */
export function parseYaml(text: string): YamlDocument {
  try {
    const events = parseEvents(text, { maxDepth: limits.nesting });
    const documents = constructFromEvents(events, {
      source: text,
      schema,
      maxAliases: MAX_ALIASES,
    });
    refuseRangeAsBlock(text, events);
    const [value = null, ...others] = documents.filter((document) => document !== null);
    if (others.length > 0)
      throw new TextError('it holds several documents; remove the "---" between them');
    if (events.some((event) => event.type === EVENT_ID.ALIAS)) refuseExpansion(value);
    return { value, lineOf: (path) => lineOf(text, events, path) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { mark } = error;
    const typo = mark && typoNear(text.split('\n'), mark.line, error.reason);
    const advice = ADVICE.find(([pattern]) => pattern.test(error.reason))?.[1] ?? '';
    throw (
      typo ?? new TextError(error.reason + advice, mark && mark.line + 1, mark && mark.column + 1)
    );
  }
}

/** An entry's key or dash, and its value without any comment. */
const ENTRY = /^\s*((?:- +)?[^\s:#'"[{-][^\s]*: +|- +)(\S.*?)(?:\s+#.*)?\s*$/;

function quotingAdvice(line: string): string {
  const [, start = '', value = ''] = ENTRY.exec(line) ?? [];
  return `put the value in quotes, as in ${start}${JSON.stringify(value)}`;
}

/** The usual typos in YAML typed by hand, which the parser reports in its own terms, or a line late. */
function typoNear(lines: string[], at: number, reason: string): TextError | undefined {
  if (/duplicated|tab char|exceed/i.test(reason)) return undefined;
  const before = lines.slice(0, at).findLastIndex((line) => !/^\s*(#|$)/.test(line));
  for (const index of [at, before]) {
    const line = lines[index] ?? '';
    if (line.length > 1000) continue;
    const value = ENTRY.exec(line)?.[2] ?? '';
    const isSyntax =
      /^[>|][-+\d]*$|^&\S+$|^["'[{]/.test(value) || (index !== at && /^\*\w+$/.test(value));
    const needsQuotes = !isSyntax && /^[>|*@%`!,]|: |:$/.test(value);
    const isMixed =
      index === at && /^(["'[{]).*["'\]}] +[^\s,\]}]/.test(value) && !/["'\]},]$/.test(value);
    if (needsQuotes || isMixed) return new TextError(quotingAdvice(line), index + 1);
    const [, key] = /^\s*([\w@/.-]+)(?::(?!\/\/)\S| *= )/.exec(line) ?? [];
    if (!key || value) continue;
    // A source such as dir::repos has a second colon.
    const mayBeItem = /^\s*- |:\s*$/.test(lines[index - 1] ?? '') && /:\S*:/.test(line);
    const or = mayBeItem ? ' or, for an item of a list, "- " before it' : '';
    return new TextError(`write a colon and a space after "${key}"${or}`, index + 1);
  }
  return undefined;
}

/** To YAML, `moon: >1` opens an empty block of text, which would pass for "any version". */
function refuseRangeAsBlock(text: string, events: Event[]): void {
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.FOLDED_BLOCK) continue;
    if (getScalarValue(text, event).trim() !== '') continue;
    const head = text.slice(0, event.valueStart).trimEnd();
    const line = head.slice(head.lastIndexOf('\n') + 1);
    if (/^>\d$/.test(ENTRY.exec(line.slice(0, 1000))?.[2] ?? ''))
      throw new TextError(quotingAdvice(line), placeOf(text, head.length).line);
  }
}

function refuseExpansion(root: unknown): void {
  const pending = [root];
  for (let seen = 0; pending.length > 0; seen++) {
    if (seen + pending.length > MAX_EXPANDED_VALUES) {
      throw new TextError('its aliases expand to too many values');
    }
    const value = pending.pop();
    if (value instanceof Object) for (const inner of Object.values(value)) pending.push(inner);
  }
}

function lineOf(text: string, events: Event[], path: readonly PropertyKey[]): number | undefined {
  const open: { isMapping: boolean; children: number; key: string }[] = [];
  let offset: number | undefined;
  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    const parent = open.at(-1);
    const isScalar = event.type === EVENT_ID.SCALAR;
    if (parent && (!parent.isMapping || parent.children % 2 === 0)) {
      parent.key =
        parent.isMapping && isScalar ? getScalarValue(text, event) : `${parent.children}`;
      const start = isScalar
        ? event.valueStart
        : 'start' in event
          ? event.start
          : event.anchorStart;
      const onPath = open.every(
        ({ key }, depth) => depth < path.length && key === String(path[depth]),
      );
      if (onPath && start >= 0) offset = start;
    }
    if (parent) parent.children++;
    if (event.type === EVENT_ID.MAPPING || event.type === EVENT_ID.SEQUENCE) {
      open.push({ isMapping: event.type === EVENT_ID.MAPPING, children: 0, key: '' });
    }
  }
  return offset === undefined ? undefined : placeOf(text, offset).line;
}
