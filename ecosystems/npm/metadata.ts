import validRange from 'semver/ranges/valid.js';
import { isMapping } from '../shared/mapping.js';
import { NotServed } from '../shared/registries/packer.js';
import { binsOf, type PackageJson } from './entry-points.js';
import { DEPENDENCY_FIELDS, type NpmMetadata } from './repository.js';

/** What clients take from the registry and not from the tarball, and what `npm view` shows. */
const FIELDS = `description keywords license homepage repository funding engines os cpu libc
  peerDependenciesMeta bundleDependencies bundledDependencies`.split(/\s+/);
const NAME = /^(?:@[a-z\d][\w.-]*\/\w[\w.-]*|(?!node_modules$|favicon\.ico$)[a-z\d][\w.-]*)$/i;
const PLACE =
  /^(?:npm:|(?:git(?:\+\w+)?|https?|ssh):\/\/|(?:github|gitlab|bitbucket|gist|file):|git@|\.\/|[\w.-]+\/[\w.-]+(?:#|$))/;
const DIST_TAG = /^[\w.!~*'()-]+$/;
const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall'];

export const FIX_MANIFEST = 'Fix package.json, and tag a new version.';

export function checkedName(name: string): string {
  if (name.length <= 214 && NAME.test(name)) return name;
  throw new NotServed(`"${name}" is not a valid name for a package`, FIX_MANIFEST);
}

/** The names and specs under a key such as `dependencies`. Early npm took a list of names. */
export function specsOf(section: unknown): [name: string, spec: string][] {
  if (Array.isArray(section)) return section.map((name) => [String(name), '*']);
  return Object.entries(isMapping(section) ? section : {}).map(([name, spec]) => {
    if (typeof spec === 'string') return [name, spec.trim()];
    throw new NotServed(`the range of ${name} is not text`, FIX_MANIFEST);
  });
}

function checkedSpecs(section: unknown): Record<string, string> {
  const specs = specsOf(section);
  for (const [name, spec] of specs) {
    checkedName(name);
    if (validRange(spec, true) === null && !DIST_TAG.test(spec) && !PLACE.test(spec))
      throw new NotServed(`it asks for ${name} as "${spec}", which npm refuses`, FIX_MANIFEST);
  }
  return Object.fromEntries(specs);
}

/** `paths` are the tarball's. */
export function metadataOf(
  manifest: PackageJson,
  paths: string[],
  siblings: string[],
): NpmMetadata {
  const present = (keys: readonly string[]) => keys.filter((key) => manifest[key]);
  const { scripts } = manifest;
  const bin = binsOf(manifest, paths);
  const hasInstallScript =
    paths.includes('binding.gyp') ||
    INSTALL_SCRIPTS.some((name) => isMapping(scripts) && scripts[name]);
  return {
    siblings,
    dependencies: Object.fromEntries(
      present(DEPENDENCY_FIELDS).map((key) => [key, checkedSpecs(manifest[key])]),
    ),
    fields: {
      ...Object.fromEntries(present(FIELDS).map((key) => [key, manifest[key]])),
      ...(Object.keys(bin).length > 0 && { bin }),
      ...(hasInstallScript && { hasInstallScript, scripts }),
      ...(paths.includes('npm-shrinkwrap.json') && { _hasShrinkwrap: true }),
    },
  };
}
