import { currentContents } from '../../registry/lookup.js';
import type { Package } from '../../registry/schema.js';
import type { Catalogue } from './catalogue.js';
import { dependencyGraph, type DependencyResolver } from './dependencies.js';
import { summaryOf } from './summary.js';

export const DEPENDENTS_SHOWN = 24;
const MAX_SIBLINGS = 300;

/**
 * All that a package's page shows from outside its own entry. The page is made from this plain
 * data and never from the catalogue, so that it can be the key under which the page is cached.
 */
export function packageContext(
  catalogue: Catalogue,
  pkg: Package,
  resolve: DependencyResolver,
  problemsAt: string | undefined,
) {
  const dependencies = currentContents(pkg)?.dependencies ?? [];
  const together = catalogue.byRepository.get(pkg.repository?.url ?? '') ?? [pkg];
  const namesOf = (packages: Package[] = [], max: number) =>
    packages.slice(0, max).map(({ name }) => name);
  return {
    site: { title: catalogue.config.title, url: catalogue.url },
    summary: summaryOf(catalogue, pkg),
    /** For each of its dependencies, in order. */
    resolved: dependencies.map(resolve).map(({ provider, release }) => ({
      provider: provider?.name,
      isMissing: provider?.status === 'missing',
      version: release?.version,
    })),
    graph: dependencyGraph(pkg, dependencies, resolve),
    dependents: namesOf(catalogue.dependents.get(pkg.name), DEPENDENTS_SHOWN),
    siblings: {
      names: namesOf(together, MAX_SIBLINGS).filter((name) => name !== pkg.name),
      total: together.length - 1,
      /** The package at the repository's root, for a member that has no README of its own. */
      withReadme: pkg.readme
        ? undefined
        : together.find((one) => one.readme && !currentContents(one)?.directory)?.name,
    },
    /** Where the status page lists its problems, if it has any. */
    problems: problemsAt && {
      path: problemsAt,
      total: catalogue.problems.get(pkg.name)?.length ?? 0,
    },
  };
}

export type PackageContext = ReturnType<typeof packageContext>;
