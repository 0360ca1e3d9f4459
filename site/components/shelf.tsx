import type { Package } from '../../registry/schema.js';
import { toneOf } from '../catalogue/format.js';
import { sitePaths } from '../catalogue/site-paths.js';

/** Packages as books: a longer name makes a taller one, and more releases a thicker one. */
export function Shelf({ root, packages }: { root: string; packages: Package[] }) {
  if (packages.length === 0) return null;
  return (
    <nav class="shelf" aria-label="From the shelf">
      {packages.map(({ name, versions }) => {
        const height = Math.min(9, Math.max(0, name.length - 3));
        const width = Math.min(3, Math.floor(Math.log2(versions.length || 1)));
        return (
          <a
            class={`${toneOf(name)} tall-${height} thick-${width}`}
            href={root + sitePaths.package(name)}
          >
            <span>{name}</span>
          </a>
        );
      })}
    </nav>
  );
}
