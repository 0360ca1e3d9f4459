import type { About, Contents, Described, Release } from '../../registry/schema.js';
import type { Pin } from '../discover/source.js';
import type { PackageOffers } from '../packages/plan.js';

/** What one commit says of its package as a whole. */
export interface PackageDescription {
  described: Described;
  about: Partial<About>;
  readme: string | null;
  api: string | undefined;
  contents: Contents;
}

export type NotesFields = Pick<Release, 'notes' | 'notesSeen'>;

/** All that a crawl learnt of one package. Every release that its plan calls fresh has been read. */
export interface ReadResult {
  offers: PackageOffers;
  /** By version. A release that was to be reread is not here if its commit is gone. */
  read: ReadonlyMap<string, Pin & Contents>;
  /** By version. A release that is not here keeps the notes that it has. */
  notes: ReadonlyMap<string, NotesFields>;
  /** Null where the earlier one stands. */
  description: PackageDescription | null;
  /** Whether its known releases are to be read again. `interrupted` means that the quota ran out. */
  reread: 'no' | 'due' | 'interrupted' | 'done';
}
