// The anchors of /packages/NAME/api/. It runs in browsers: no Node imports.
import { encodeComponent } from './format.js';

/** How many of a package's distinct exports, and of its modules, are on earlier pages. */
export type ReferenceStart = [exports: number, modules: number];

/** A name that several modules export has the plain anchor in the first, and `module` in the others. */
export function anchorOf(kind: 'export' | 'module', name: string, module?: string): string {
  return `${kind}${module === undefined ? '' : `:${module}`}-${name}`.replace(/[\s\p{Cs}]/gu, '_');
}

/** From the root to a package's module or export, which is at `position` among its kind. */
export function entryPath(
  { name, pageStarts = [] }: { name: string; pageStarts?: ReferenceStart[] },
  kind: 'export' | 'module',
  entry: string,
  position: number,
): string {
  const page = pageStarts.filter((start) => start[kind === 'export' ? 0 : 1] <= position).length;
  return `packages/${name}/api/${referenceLink(page, anchorOf(kind, entry))}`;
}

/** From the reference's first page. `page` counts from 0. */
export function referenceLink(page: number, anchor: string): string {
  return `${page > 0 ? `page.${page + 1}/` : ''}#${encodeComponent(anchor).replaceAll('%2F', '/')}`;
}
