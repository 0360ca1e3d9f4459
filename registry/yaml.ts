import {
  constructFromEvents,
  EVENT_ID,
  FAILSAFE_SCHEMA,
  getScalarValue,
  mergeTag,
  nullCoreTag,
  parseEvents,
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

/** Throws `TextError`. */
export function parseYaml(text: string): YamlDocument {
  try {
    const events = parseEvents(text, { maxDepth: limits.nesting });
    const documents = constructFromEvents(events, {
      source: text,
      schema,
      maxAliases: MAX_ALIASES,
    });
    const [value = null, ...others] = documents.filter((document) => document !== null);
    if (others.length > 0)
      throw new TextError('it holds several documents; remove the "---" between them');
    if (events.some((event) => event.type === EVENT_ID.ALIAS)) refuseExpansion(value);
    return { value, lineOf: (path) => lineOf(text, events, path) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { mark } = error;
    throw new TextError(error.reason, mark && mark.line + 1, mark && mark.column + 1);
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
