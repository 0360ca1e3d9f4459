// Shared with the browser: no Node imports.

export { clip } from '../../registry/text.js';

/** `encodeURIComponent` throws at half of a surrogate pair. */
export const encodeComponent = (text: string) => encodeURIComponent(text.replace(/\p{Cs}/gu, ''));

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** `5 Jan 2026`, in UTC, so that every machine builds the same page. */
export function day(time: string): string {
  const date = new Date(time);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()] ?? ''} ${date.getUTCFullYear()}`;
}

export function minute(time: string): string {
  return `${day(time)}, ${new Date(time).toISOString().slice(11, 16)} UTC`;
}

const DAY = 24 * 60 * 60 * 1000;
const STALE_AFTER_DAYS = 7;

/** What to tell visitors once checks have stopped; null while they are recent. */
export function staleness(checkedAt: string, now: number): string | null {
  const days = Math.floor((now - Date.parse(checkedAt)) / DAY);
  if (days < STALE_AFTER_DAYS) return null;
  return `This catalogue is stale: it was last checked ${days} days ago, so newer releases may be missing.`;
}

const TONES = 6;

/** The class that gives a package its colour, the same wherever it appears. */
export function toneOf(name: string): string {
  let hash = 7;
  for (const char of name) hash = (hash * 31 + char.charCodeAt(0)) % 9973;
  return `tone-${hash % TONES}`;
}

/** A problem's message may or may not end in a full stop. */
export const asSentence = (message: string) => message.replace(/(?<![.…])$/, '.');
