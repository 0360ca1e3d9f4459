import { makeBadge } from 'badge-maker';
import type { Package } from '../../registry/schema.js';
import { clip } from '../catalogue/format.js';
import { statesOf } from '../catalogue/summary.js';

export function versionBadge(pkg: Package, colour: string): string {
  const [state] = statesOf(pkg);
  const version = pkg.latest && pkg.status !== 'missing' ? `v${clip(pkg.latest, 60)}` : null;
  const retired = state === 'deprecated' || state === 'archived';
  return makeBadge({
    label: pkg.name,
    message: [version, (retired || !version) && state].filter(Boolean).join(' '),
    color: version && !retired ? colour : '#6b6b6b',
  });
}
