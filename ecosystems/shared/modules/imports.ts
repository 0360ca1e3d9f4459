import type { Module } from '../../../registry/interface.js';
import { repositoryKey } from '../../../registry/urls.js';
import { hostedRequirement } from '../hosted.js';
import type { PackageIdentity, Requirement } from '../manifest.js';
import { distinct } from './search.js';

const isTest = ({ name }: Module) => /(?:^|[/-])tests?$/.test(name);

function isOwnRepository({ url = '' }: Requirement, subject: PackageIdentity): boolean {
  const key = repositoryKey(url);
  if (subject.repositoryUrl !== null && key === repositoryKey(subject.repositoryUrl)) return true;
  // With no host to go by, the name is all that is known of it.
  const isLocal = !/^(?:https?|ssh|git):|^[^/]*@/.test(subject.repositoryUrl ?? '');
  return isLocal && key.endsWith(`/${subject.repositoryName.toLowerCase()}`);
}

/** What modules import from outside their package: whole repositories, and plain module names. */
export function outsideImports(modules: Module[], subject: PackageIdentity, builtIn?: RegExp) {
  if (modules.length === 0) return { hosted: [], names: [] };
  const own = new Set(modules.map(({ name }) => name));
  const ownRepositories = new Set(modules.map(({ name }) => hostedRequirement(name)?.name));
  const importsOf = (some: Module[]) =>
    distinct(some.flatMap(({ imports }) => imports))
      .filter((name) => !own.has(name) && !name.startsWith('.') && !builtIn?.test(name))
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
