import { currentContents } from '../registry/lookup.js';
import type { Contents, Dependency, Package } from '../registry/schema.js';
import { repositoryKey, repositoryName } from '../registry/urls.js';
import { formatOf, moduleSystemOf } from './read/formats.js';

/** A package whose releases are all withdrawn is still what its dependents mean. */
function providedContents(pkg: Package): Contents | undefined {
  return currentContents(pkg) ?? pkg.versions[0];
}

/** The modules that are imported by their own names, on which two packages can clash. */
export function sharedModules(contents: Contents | undefined): string[] {
  return moduleSystemOf(contents?.manifest)?.isNamespaced ? [] : (contents?.modules ?? []);
}

type Keys = (pkg: Package) => (string | null | undefined)[];

function isNameless(pkg: Package): boolean {
  const contents = providedContents(pkg);
  const format = formatOf(contents?.manifest ?? '');
  // A `name` in a format that needs none is one more name, not the only one.
  if (format) return !format.declaresName;
  return contents?.declaredName === undefined;
}

const formerUrls = (pkg: Package) => pkg.repository?.formerUrls ?? [];

const BY_URL: Keys[] = [
  (pkg) => [pkg.repository && repositoryKey(pkg.repository.url)],
  (pkg) => formerUrls(pkg).map(repositoryKey),
  (pkg) =>
    pkg.repository ? [] : pkg.versions.map(({ archive }) => archive && repositoryKey(archive)),
];

const BY_NAME: Keys[] = [
  (pkg) => [providedContents(pkg)?.declaredName],
  (pkg) => [pkg.repository && repositoryName(pkg.repository.url)],
  (pkg) => (isNameless(pkg) ? [pkg.name] : []),
  (pkg) => pkg.versions.map((release) => release.declaredName),
  (pkg) => formerUrls(pkg).map(repositoryName),
  (pkg) => (isNameless(pkg) ? pkg.formerNames : []),
];

const BY_MODULE: Keys[] = [(pkg) => sharedModules(providedContents(pkg))];

function table(packages: Package[], keysOf: Keys): Map<string, string[]> {
  const names = new Map<string, string[]>();
  for (const pkg of packages) {
    for (const written of keysOf(pkg)) {
      if (!written) continue;
      const key = written.toLowerCase();
      const known = names.get(key) ?? [];
      // Three tell a tie from a match, even when one of them is the package that asks.
      if (known.length < 3 && !known.includes(pkg.name)) names.set(key, [...known, pkg.name]);
    }
  }
  return names;
}

/** The first rule that knows a key decides, and live packages come before missing ones. */
function lookupBy(packages: Package[], rules: Keys[]) {
  const tables = [false, true].flatMap((isMissing) => {
    const group = packages.filter((pkg) => (pkg.status === 'missing') === isMissing);
    return rules.map((rule) => table(group, rule)).filter(({ size }) => size > 0);
  });
  return (written: string, asker: string): string | null | undefined => {
    const key = written.toLowerCase();
    for (const names of tables) {
      const known = names.get(key);
      const others = known?.includes(asker) ? known.filter((name) => name !== asker) : known;
      if (others?.[0]) return others.length > 1 ? null : others[0];
    }
    return undefined;
  };
}

export interface Providers {
  ofDependency(dependency: Dependency, manifest: string | null, asker: string): string | null;
  ofModule(module: string, asker: string): string | null;
}

export function providersAmong(packages: Package[]): Providers {
  const byUrl = lookupBy(packages, BY_URL);
  const byName = lookupBy(packages, BY_NAME);
  const byModule = lookupBy(packages, BY_MODULE);
  return {
    ofDependency({ name, url, platform }, manifest, asker) {
      if (platform) return null;
      if (url) return byUrl(repositoryKey(url), asker) ?? null;
      const named = byName(name, asker);
      if (named !== undefined) return named;
      const lookup = {
        byName: (other: string) => byName(other, asker),
        byModule: (module: string) => byModule(module, asker),
      };
      return formatOf(manifest ?? '')?.findProvider?.(name, lookup) ?? null;
    },
    ofModule: (module, asker) => byModule(module, asker) ?? null,
  };
}
