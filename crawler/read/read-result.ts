import type { Outcome } from '../../registry/outcome.js';
import type { About, Contents, Described, Fault } from '../../registry/schema.js';
import type { Offers, Pin } from '../discover/source.js';

/** What one commit says of its package as a whole. */
export interface Description {
  described: Described;
  about: Partial<About>;
  readme: string | null;
  contents: Contents;
}

/** All that a crawl learnt of one package. Every release that its plan calls fresh has been read. */
export interface ReadResult {
  offers: Offers;
  /** Targets that turned out to be no release when they were opened. */
  rejected: ReadonlyMap<string, Fault>;
  /** By version. A release that was to be reread is not here if its commit is gone. */
  read: ReadonlyMap<string, Pin & Contents>;
  /** Null where the earlier one stands. */
  description: Description | null;
  /** The generation of readers that has read every release. */
  readerVersion: number;
}

export type Seen = Outcome<ReadResult>;
