import type { Package } from '../../registry/schema.js';
import type { Provenance } from '../store/route.js';

/** A source, read. */
export interface OpenedSource extends Provenance {
  id: string;
  packages: Package[];
  /** Its history is only this machine's cache, so a lock may know better. */
  isCrawled?: boolean;
  /** What is wrong with each entry that could not be read, by its package's name. */
  damaged?: Map<string, string>;
  /** The text of a content file; null if the source does not publish it. */
  content(id: string): Promise<string | null>;
}
