import type { Release } from '../../../registry/schema.js';

/** A live package, as the checks between packages see it. */
export interface LatestRelease {
  name: string;
  release: Release;
}

/** `a, b, c and 7 more`, so that a message stays one line in an index of any size. */
export function listOf(names: string[], total = names.length, most = 3): string {
  const shown = names.slice(0, most);
  const last = total > shown.length ? `${total - shown.length} more` : shown.pop();
  return [shown.join(', '), last].filter(Boolean).join(' and ');
}
