import type { ManifestFormat } from '../contract.js';
import { readJson } from '../shared/json.js';
import {
  constrained,
  deprecationIn,
  eitherLicense,
  forDevelopment,
  type Manifest,
  type Requirement,
} from '../shared/manifest.js';
import { isMapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { npmRange } from '../shared/ranges/semver.js';
import { isInherited, publishedSpec } from './workspace-ranges.js';

const HOSTS: Record<string, string> = {
  github: 'github.com',
  gitlab: 'gitlab.com',
  bitbucket: 'bitbucket.org',
};

// `main` says less: `npm init` writes "index.js" into every file.
const SHIPPING_KEYS = /^(?:exports|bin|files|module|types|typings|browser|peerDependencies)$/;

function urlOf(place: string): string | undefined {
  if (/^(?:git(?:\+\w+)?|https?|ssh):\/\/|^git@/.test(place)) return place.replace(/^git\+/, '');
  const [, host = 'github', path] = /^(?:([a-z]+):)?(\w[\w.-]*\/[\w.-]+)$/.exec(place) ?? [];
  return path && Object.hasOwn(HOSTS, host) ? `https://${HOSTS[host] ?? ''}/${path}` : undefined;
}

function requirement(name: string, declared: string): Requirement {
  const [, real, range = ''] = /^npm:(@?[^@]+)(?:@(.*))?$/.exec(declared) ?? [];
  if (real) return { name: real, range: npmRange(range), declared };
  const [place = '', ref = ''] = declared.split('#');
  const url = urlOf(place);
  if (!url) return constrained(name, declared, npmRange);
  if (ref.startsWith('semver:')) return { name, range: npmRange(ref.slice(7)), declared, url };
  return { name, range: exactRef(ref), declared, url, ref };
}

function readPackageJson(text: string): Manifest {
  const json = readJson(text);
  const section = (key: string) => {
    // Early npm took a list of names.
    if (Array.isArray(json.get(key))) return json.texts(key).map((name) => requirement(name, ''));
    const entries = json.inner(key);
    return entries.keys.map((name) => requirement(name, entries.constraint(name)));
  };
  const peerNotes = json.get('peerDependenciesMeta');
  const isOptionalPeer = (name: string) =>
    isMapping(peerNotes) && isMapping(peerNotes[name]) && peerNotes[name].optional === true;
  // These override `dependencies`, in which npm itself repeats them.
  const optional = section('optionalDependencies').map((one) => ({ ...one, optional: true }));
  const optionalNames = new Set(optional.map(({ name }) => name));
  const dependencies = [
    ...section('dependencies').filter(({ name }) => !optionalNames.has(name)),
    ...optional,
    ...section('peerDependencies').map((one) => ({ ...one, optional: isOptionalPeer(one.name) })),
    ...section('devDependencies').map(forDevelopment),
  ];
  const hasMembers = json.get('workspaces') !== undefined;
  // npm publishes nothing that lacks a name.
  const isPrivate = String(json.get('private')) === 'true' || json.text('name') === undefined;
  return {
    name: json.text('name'),
    version: json.text('version'),
    versionLine: () => json.line('version'),
    description: json.text('description'),
    license: eitherLicense(json.texts('license', 'licenses')),
    keywords: json.words('keywords'),
    authors: json.texts('author', 'authors'),
    homepage: json.text('homepage'),
    deprecated: deprecationIn(json.get('deprecated')),
    dependencies,
    isPrivate,
    isTooling:
      !json.keys.some((key) => SHIPPING_KEYS.test(key)) &&
      (json.text('main') ?? 'index.js') === 'index.js',
    hasMembers,
    isWorkspaceOnly: hasMembers && (isPrivate || json.text('version') === undefined),
    inherits: dependencies.some(({ declared }) => isInherited(declared)),
  };
}

export const packageJson: ManifestFormat = {
  file: 'package.json',
  declaresName: true,
  read: readPackageJson,
  async readInWorkspace(text, workspace) {
    const manifest = readPackageJson(text);
    const resolved = manifest.dependencies.map(async (one) => {
      const spec =
        isInherited(one.declared) && (await publishedSpec(one.name, one.declared, workspace));
      if (!spec) return one;
      const { name, range, url, ref } = requirement(one.name, spec);
      return { ...one, name, range, url, ref };
    });
    return { ...manifest, dependencies: await Promise.all(resolved) };
  },
};
