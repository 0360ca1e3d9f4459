import type { Definition, Module } from '../../registry/interface.js';
import { currentContents } from '../../registry/lookup.js';
import { getOrMake } from '../../registry/maps.js';
import type { Package } from '../../registry/schema.js';
import { paginate } from './paginate.js';
import { anchorOf, referenceLink, type ReferenceStart } from './reference-links.js';

export const MAX_DOCUMENTATION = 4000;
export const MAX_SIGNATURE = 600;

export interface ReferenceEntry {
  module: Module;
  /** Null for a module that exports nothing. */
  name: string | null;
  anchor: string;
  definition?: Definition;
}

/** A package's exports, by module, as they fall on the pages of its reference. */
export interface Reference {
  pages: ReferenceEntry[][];
  pageStarts: ReferenceStart[];
  /** From the first page to a module, or to one of its exports. */
  link(module: Module, name?: string): string;
}

export function hasReference(pkg: Package): boolean {
  return pkg.status !== 'missing' && Boolean(currentContents(pkg)?.modules.length);
}

function weigh({ module, name, definition }: ReferenceEntry): number {
  const sizeOf = (text = '', max = MAX_DOCUMENTATION) => Math.min(text.length, max);
  const introduction =
    name === (module.exports[0] ?? null) ? sizeOf(module.doc) + 3 * module.name.length + 20 : 0;
  return (
    20 +
    3 * (name?.length ?? 0) +
    introduction +
    sizeOf(definition?.signature, MAX_SIGNATURE) +
    sizeOf(definition?.doc)
  );
}

export function referenceOf(modules: Module[]): Reference {
  const anchors = new Set<string>();
  const entries = modules.flatMap((module): ReferenceEntry[] => {
    if (module.exports.length === 0) return [{ module, name: null, anchor: '' }];
    const definitions = new Map(module.definitions?.map((one) => [one.name, one]));
    return module.exports.map((name) => {
      const plain = anchorOf('export', name);
      let anchor = anchors.has(plain) ? anchorOf('export', name, module.name) : plain;
      while (anchors.has(anchor)) anchor += '_';
      anchors.add(anchor);
      return { module, name, anchor, definition: definitions.get(name) };
    });
  });
  const pages = paginate(entries, weigh, { weight: 45_000 });
  const names = new Set<string>();
  const links = new Map<Module, Map<string | undefined, string>>();
  const starts = pages.map((page, at) => {
    const start: ReferenceStart = [names.size, links.size];
    for (const { module, name, anchor } of page) {
      const own = getOrMake(
        links,
        module,
        () =>
          new Map<string | undefined, string>([
            [undefined, referenceLink(at, anchorOf('module', module.name))],
          ]),
      );
      if (name === null) continue;
      own.set(name, referenceLink(at, anchor));
      names.add(name);
    }
    return start;
  });
  return {
    pages,
    pageStarts: starts.slice(1),
    link: (module, name) => links.get(module)?.get(name) ?? '',
  };
}
