import { distance } from 'fastest-levenshtein';

/** One path or URL segment that needs no escaping, is not hidden and is no command-line option. */
export const NAME_PATTERN = /^[a-z0-9_](?:[a-z0-9._+-]{0,98}[a-z0-9_+-])?$/;

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/;

export function isSafeName(name: string): boolean {
  return NAME_PATTERN.test(name) && !WINDOWS_DEVICE.test(name);
}

/** The choice that `word` is most likely a slip for, if any is within `slips` edits. */
export function nearest(
  word: string,
  choices: Iterable<string>,
  slips = Math.max(2, word.length / 3),
): string | undefined {
  let best: { choice: string; edits: number } | undefined;
  for (const choice of choices) {
    const edits = distance(word.toLowerCase(), choice.toLowerCase());
    if (edits <= slips && edits < (best?.edits ?? Infinity)) best = { choice, edits };
  }
  return best?.choice;
}
