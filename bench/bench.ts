import { LargeRegistries } from './large-registries.js';
import { Tagshelf } from './measure/tagshelf.js';
import type { Settings } from './settings.js';

/** What the groups of one run share. */
export interface Bench extends Settings {
  tagshelf: Tagshelf;
  large: LargeRegistries;
}

export function createBench(settings: Settings): Bench {
  const tagshelf = new Tagshelf(settings);
  return { ...settings, tagshelf, large: new LargeRegistries(tagshelf, settings) };
}
