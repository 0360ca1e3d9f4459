export { TagshelfError, UsageError } from './registry/errors.js';
export type { Dependency, Index, Package, Problem, Release } from './registry/schema.js';
