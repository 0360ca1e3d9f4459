import type { Module } from '../../registry/interface.js';
import { repositoryKey } from '../providers.js';
import type { Subject } from '../read/reading.js';
import type { Requirement } from '../shared/manifest.js';
import { distinct } from '../shared/modules/search.js';
import { hostedRequirement } from './hosted.js';

/** Relative imports, and the libraries that come with every implementation or with one. */
const NOT_A_PACKAGE = /^(?:\.|(?:scheme|rnrs)(?:\/|$)|(?:gambit|chibi|guile|chezscheme)$)/;

const isTest = ({ name }: Module) => /(?:^|[/-])tests?$/.test(name);

function isOwnRepository({ url = '' }: Requirement, subject: Subject): boolean {
  const key = repositoryKey(url);
  if (subject.repositoryUrl !== null && key === repositoryKey(subject.repositoryUrl)) return true;
  // With no host to go by, the name is all that is known of it.
  const isLocal = !/^(?:https?|ssh|git):|^[^/]*@/.test(subject.repositoryUrl ?? '');
  return isLocal && key.endsWith(`/${subject.repositoryName.toLowerCase()}`);
}

/** What modules import from outside their package: whole repositories, and plain module names. */
export function outsideImports(modules: Module[], subject: Subject) {
  if (modules.length === 0) return { hosted: [], names: [] };
  const own = new Set(modules.map(({ name }) => name));
  const ownRepositories = new Set(modules.map(({ name }) => hostedRequirement(name)?.name));
  const importsOf = (some: Module[]) =>
    distinct(some.flatMap(({ imports }) => imports))
      .filter((name) => !own.has(name) && !NOT_A_PACKAGE.test(name))
      .sort();
  const toRun = new Set(
    importsOf(modules.every(isTest) ? modules : modules.filter((one) => !isTest(one))),
  );
  const hosted = importsOf(modules).flatMap((name): Requirement[] => {
    const needed = hostedRequirement(name);
    if (!needed || ownRepositories.has(needed.name) || isOwnRepository(needed, subject)) return [];
    return [{ ...needed, dev: !toRun.has(name) }];
  });
  return { hosted, names: [...toRun].filter((name) => !hostedRequirement(name)) };
}
