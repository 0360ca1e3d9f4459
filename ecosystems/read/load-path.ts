import { parseInterface, type Module } from '../../registry/interface.js';
import type { PackageReading } from './read-package.js';

/** The folder that a module's name starts from: `src` for `a/b` in `src/a/b.sld` or `src/a/b/b.sld`. */
function rootOf({ name, path }: Module): string | null {
  const parts = name.split('/');
  const place = path.replace(/\.[^/]*$/, '').split('/');
  const endsWith = (tail: string[]) => place.slice(-tail.length).join('/') === tail.join('/');
  // A name may also start with its package's, or with a host, an owner and a repository.
  const tail = [parts, [...parts, ...parts.slice(-1)], parts.slice(1), parts.slice(3)].find(
    (candidate) => candidate.length > 0 && endsWith(candidate),
  );
  return tail ? place.slice(0, -tail.length).join('/') : null;
}

/** The folders of a package that belong on the load path; `''` is its own. */
export function rootsOf({ interfaceText }: PackageReading): string[] {
  const modules = parseInterface(interfaceText ?? '')?.modules ?? [];
  const roots = new Set(modules.flatMap((module) => rootOf(module) ?? []));
  return roots.size > 0 ? [...roots].sort() : [''];
}
