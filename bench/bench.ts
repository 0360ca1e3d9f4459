import { LargeRegistries } from './large-registries.js';
import { Tagshelf } from './measure/tagshelf.js';
import type { BenchSettings } from './settings.js';

/** What the groups of one run share. */
export interface Bench extends BenchSettings {
  tagshelf: Tagshelf;
  large: LargeRegistries;
}

export function createBench(settings: BenchSettings): Bench {
  const tagshelf = new Tagshelf(settings);
  return { ...settings, tagshelf, large: new LargeRegistries(tagshelf, settings) };
}
