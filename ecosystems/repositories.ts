import type { Package } from '../registry/schema.js';
import { ecosystems } from './list.js';

/** The files of the site from which each ecosystem's own tools install. */
export function repositoryFiles(packages: Package[]): [path: string, text: string][] {
  return ecosystems.flatMap((ecosystem) => ecosystem.repository?.(packages) ?? []);
}
