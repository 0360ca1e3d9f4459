import { currentContents } from '../registry/lookup.js';
import { append, getOrMake } from '../registry/maps.js';
import type { Contents, Dependency, Package } from '../registry/schema.js';
import { repositoryKey, repositoryName } from '../registry/urls.js';
import type { Ecosystem } from './contract.js';
import { ecosystemOf, formatOf } from './read/formats.js';

/** A package whose releases are all withdrawn is still what its dependents mean. */
function providedContents(pkg: Package): Contents | undefined {
  return currentContents(pkg) ?? pkg.versions[0];
}

/** The modules that are imported by their own names, on which two packages can clash. */
export function sharedModules(contents: Contents | undefined): string[] {
  return formatOf(contents?.manifest ?? '')?.namespacesModules ? [] : (contents?.modules ?? []);
}

/** None for `package.yml` or no manifest, which may need and provide any ecosystem's packages. */
function linkedWithin(manifest: string | null | undefined): Ecosystem | undefined {
  const [ecosystem, format] = [ecosystemOf(manifest), formatOf(manifest ?? '')];
  return format && ecosystem?.manifests.includes(format) ? ecosystem : undefined;
}

const ecosystemOfPackage = (pkg: Package) => linkedWithin(providedContents(pkg)?.manifest);

function isNameless(pkg: Package): boolean {
  const contents = providedContents(pkg);
  const format = formatOf(contents?.manifest ?? '');
  // A `name` in a format that needs none is one more name, not the only one.
  if (format) return !format.declaresName;
  return contents?.declaredName === undefined;
}

type Keys = (pkg: Package) => (string | null | undefined)[];

const formerUrls = (pkg: Package) => pkg.repository?.formerUrls ?? [];
const declaredNow: Keys = (pkg) => [providedContents(pkg)?.declaredName];
const declaredEver: Keys = (pkg) => pkg.versions.map((release) => release.declaredName);
const folderName: Keys = (pkg) => [providedContents(pkg)?.directory?.split('/').at(-1)];

const BY_URL: Keys[] = [
  (pkg) => [pkg.repository && repositoryKey(pkg.repository.url)],
  (pkg) => formerUrls(pkg).map(repositoryKey),
  (pkg) =>
    pkg.repository ? [] : pkg.versions.map(({ archive }) => archive && repositoryKey(archive)),
];

/** Within an ecosystem, a package that declares its name is known by no other. */
function nameRules(isWithinEcosystem: boolean): Keys[] {
  const hasOnlyDeclared = (pkg: Package) =>
    !isNameless(pkg) && [...declaredNow(pkg), ...declaredEver(pkg)].some(Boolean);
  const byRepository = (pkg: Package) =>
    !pkg.member && !(isWithinEcosystem && hasOnlyDeclared(pkg));
  return [
    declaredNow,
    (pkg) =>
      isNameless(pkg) && ecosystemOfPackage(pkg)?.workspaces?.nameOf ? folderName(pkg) : [],
    (pkg) => (byRepository(pkg) ? [pkg.repository && repositoryName(pkg.repository.url)] : []),
    (pkg) => (isNameless(pkg) ? [pkg.name] : []),
    declaredEver,
    (pkg) => (byRepository(pkg) ? formerUrls(pkg).map(repositoryName) : []),
    (pkg) => (isNameless(pkg) ? pkg.formerNames : []),
  ];
}

const lowerCase = (name: string) => name.toLowerCase();

const normalizerOf = (ecosystem: Ecosystem | undefined) => (name: string) =>
  ecosystem?.normalizeName?.(lowerCase(name)) ?? lowerCase(name);

/** For each rule, the packages that have a key. Live packages come before missing ones. */
function tablesOf(groups: Package[][], rules: Keys[], normalize = lowerCase) {
  const table = (packages: Package[], keysOf: Keys) => {
    const known = new Map<string, Package[]>();
    for (const pkg of packages.toSorted((a, b) => Number(!!a.member) - Number(!!b.member))) {
      const keys = new Set(keysOf(pkg).flatMap((key) => (key ? normalize(key) : [])));
      for (const key of keys) append(known, key, pkg);
    }
    return known;
  };
  return [false, true].flatMap((isMissing) =>
    groups.flatMap((group) => {
      const packages = group.filter((pkg) => (pkg.status === 'missing') === isMissing);
      return rules.map((rule) => table(packages, rule)).filter(({ size }) => size > 0);
    }),
  );
}

/** A package's name; null for a tie, and undefined for no match. None provides for itself. */
function onlyOther(matches: Package[] = [], asker: string): string | null | undefined {
  const [first, second] = matches.slice(0, 3).filter(({ name }) => name !== asker);
  // A member that has moved to a repository of its own leaves a namesake behind.
  return second && second.member === first?.member ? null : first?.name;
}

/** The first rule that knows a key decides. */
function lookupBy(groups: Package[][], rules: Keys[], normalize = lowerCase) {
  const tables = tablesOf(groups, rules, normalize);
  return (written: string, asker: string): string | null | undefined => {
    const key = normalize(written);
    for (const table of tables) {
      const name = onlyOther(table.get(key), asker);
      if (name !== undefined) return name;
    }
    return undefined;
  };
}

type Lookups = Map<Ecosystem | undefined, ReturnType<typeof lookupBy>>;

/** Of a repository's packages, the one of that declared name or folder, else its own. */
function lookupByUrl(packages: Package[]) {
  const tables = tablesOf([packages], BY_URL);
  const members = new Map<Package[], Lookups>();
  const memberOf = (sharing: Package[], ecosystem: Ecosystem | undefined) =>
    getOrMake(
      getOrMake(members, sharing, (): Lookups => new Map()),
      ecosystem,
      () => {
        const akin = sharing.filter((pkg) => !ecosystem || ecosystemOfPackage(pkg) === ecosystem);
        return lookupBy([akin], [declaredNow, declaredEver, folderName], normalizerOf(ecosystem));
      },
    );
  return (url: string, name: string, ecosystem: Ecosystem | undefined, asker: string) => {
    for (const table of tables) {
      const sharing = table.get(repositoryKey(url)) ?? [];
      const own = sharing.filter((pkg) => !pkg.member);
      const member =
        own.length < sharing.length ? memberOf(sharing, ecosystem)(name, '') : undefined;
      const found = member === asker ? null : (member ?? onlyOther(own, asker));
      if (found !== undefined) return found;
    }
    return null;
  };
}

export interface Providers {
  ofDependency(dependency: Dependency, manifest: string | null, asker: string): string | null;
  /** For a package with no manifest. */
  ofModule(module: string, asker: string): string | null;
  /** The packages that a dependency proves to be a list of; else the dependency itself. */
  split(dependency: Dependency, manifest: string | null, asker: string): Dependency[];
}

export function providersAmong(packages: Package[]): Providers {
  const groups = new Map<Ecosystem | undefined, Package[]>();
  for (const pkg of packages) append(groups, ecosystemOfPackage(pkg), pkg);
  const byUrl = lookupByUrl(packages);
  const names: Lookups = new Map();
  const namesIn = (ecosystem: Ecosystem | undefined) =>
    getOrMake(names, ecosystem, () => {
      const akin = ecosystem
        ? [ecosystem, undefined].map((one) => groups.get(one) ?? [])
        : [packages];
      return lookupBy(akin, nameRules(ecosystem !== undefined), normalizerOf(ecosystem));
    });
  const modules: Lookups = new Map();
  const modulesIn = (ecosystem: Ecosystem | undefined) =>
    getOrMake(modules, ecosystem, () => {
      const akin = packages.filter(
        (pkg) => ecosystemOf(providedContents(pkg)?.manifest) === ecosystem,
      );
      return lookupBy([akin], [(pkg) => sharedModules(providedContents(pkg))]);
    });

  function ofDependency(
    { name, url, platform }: Dependency,
    manifest: string | null,
    asker: string,
  ) {
    if (platform) return null;
    const ecosystem = linkedWithin(manifest);
    if (url) return byUrl(url, name, ecosystem, asker);
    const lookup = {
      byName: (other: string) => namesIn(ecosystem)(other, asker),
      byModule: (module: string) => modulesIn(ecosystemOf(manifest))(module, asker),
    };
    const named = lookup.byName(name);
    if (named !== undefined) return named;
    return formatOf(manifest ?? '')?.findProvider?.(name, lookup) ?? null;
  }

  return {
    ofDependency,
    ofModule: (module, asker) => modulesIn(ecosystemOf(null))(module, asker) ?? null,
    split(dependency, manifest, asker) {
      const names = formatOf(manifest ?? '')?.splitDependency?.(dependency.name) ?? [];
      const isProvided = (one: Dependency) => ofDependency(one, manifest, asker) !== null;
      if (names.length < 2 || isProvided(dependency)) return [dependency];
      const parts = names.map((name) => ({ ...dependency, name }));
      return parts.every(isProvided) ? parts : [dependency];
    },
  };
}
