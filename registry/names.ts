import { distance } from 'fastest-levenshtein';

/** One path or URL segment that needs no escaping, is not hidden and is no command-line option. */
export const NAME_PATTERN = /^[a-z0-9_](?:[a-z0-9._+-]{0,98}[a-z0-9_+-])?$/;

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/;

export function isSafeName(name: string): boolean {
  return NAME_PATTERN.test(name) && !WINDOWS_DEVICE.test(name);
}

/**
 * Splits `NAME` or `NAME@VERSION`. The name comes in lower case, and may start with `@`, as npm's
 * scoped names do. `selector` is what follows it as written, and `version` is that without a `v`.
 */
export function splitSpec(spec: string): { name: string; selector?: string; version?: string } {
  const at = spec.indexOf('@', 1);
  if (at < 0) return { name: spec.toLowerCase() };
  const selector = spec.slice(at + 1);
  return { name: spec.slice(0, at).toLowerCase(), selector, version: selector.replace(/^v/, '') };
}

/** The choice that `word` is most likely a typo for, if any is within `maxEdits` of it. */
export function nearest(
  word: string,
  choices: Iterable<string>,
  maxEdits = Math.max(2, word.length / 3),
): string | undefined {
  let best: { choice: string; edits: number } | undefined;
  for (const choice of choices) {
    const edits = distance(word.toLowerCase(), choice.toLowerCase());
    if (edits <= maxEdits && edits < (best?.edits ?? Infinity)) best = { choice, edits };
  }
  return best?.choice;
}
