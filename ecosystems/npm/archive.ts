import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Snapshot } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';
import type { AssetInput, PackedRelease, PackInput } from '../native-registry.js';
import { readJson } from '../shared/json.js';
import { isMapping } from '../shared/mapping.js';
import * as files from '../shared/registries/files.js';
import { NotServed, semanticVersion } from '../shared/registries/packer.js';
import { binsOf, entryPoints, type PackageJson } from './entry-points.js';
import { checkedName, FIX_MANIFEST, metadataOf, specsOf } from './metadata.js';
import { packedFiles } from './packed-files.js';
import { DEPENDENCY_FIELDS, tarballName } from './repository.js';
import { isInherited, publishedSpec } from './workspace-ranges.js';

/** pnpm and Yarn publish these of `publishConfig` in place of the manifest's own. */
const OVERRIDABLE = /^(?:main|module|browser|bin|exports|imports|type|types|typings)$/;
const FOLDER_SPEC =
  /^(?:(?:file|link|portal|workspace):(?=\.)|(?:file|link|portal):|(?=\.\.\/))(.*)/;

const tarballPath = (name: string, version: string) =>
  `npm/-/${name}/${posix.basename(name)}-${version}.tgz`;

function parse(text: string): PackageJson {
  const json = readJson(text);
  return Object.fromEntries(json.keys.map((key) => [key, json.get(key)]));
}

/** A range in place of a spec that means something only in the repository; else undefined. */
async function portableSpec(input: PackInput, name: string, spec: string) {
  const folder = FOLDER_SPEC.exec(spec)?.[1];
  if (folder === undefined) {
    if (!isInherited(spec)) return undefined;
    const published = await publishedSpec(name, spec, input.workspace);
    if (published !== undefined) return published;
  } else {
    if (spec.startsWith('file:') && !files.isOutside(folder)) return undefined;
    const sibling = parse((await files.readText(input, `${folder}/package.json`)) ?? '{}');
    if (typeof sibling.name === 'string' && typeof sibling.version === 'string')
      return `${sibling.name === name ? '' : `npm:${sibling.name}@`}^${sibling.version}`;
  }
  const cause = `it asks for ${name} as "${spec}", for which the repository has no version`;
  throw new NotServed(cause, FIX_MANIFEST);
}

/** The manifest as publishing would write it, and the dependencies that were in its workspace. */
async function publishedManifest(input: PackInput, written: PackageJson, version: string) {
  const { publishConfig } = written;
  const overrides = Object.entries(isMapping(publishConfig) ? publishConfig : {});
  const manifest: PackageJson = {
    ...written,
    ...Object.fromEntries(overrides.filter(([key]) => OVERRIDABLE.test(key))),
    version,
  };
  // A tag has no node_modules, so these are installed like any other dependency.
  delete manifest.bundleDependencies;
  delete manifest.bundledDependencies;
  const siblings: string[] = [];
  for (const key of DEPENDENCY_FIELDS.filter((one) => written[one])) {
    const specs = new Map(specsOf(written[key]));
    for (const [name, spec] of specs) {
      const portable = await portableSpec(input, name, spec);
      specs.set(name, portable ?? spec);
      if (portable !== undefined && !spec.startsWith('catalog:')) siblings.push(name);
    }
    manifest[key] = Object.fromEntries(specs);
  }
  return { manifest, siblings };
}

/** Why the tag's files are not the package, if a build has to make it. */
function whyUnbuilt(manifest: PackageJson, paths: string[]): string | undefined {
  const { publishConfig, files: listed } = manifest;
  if (isMapping(publishConfig) && typeof publishConfig.directory === 'string')
    return `it is published from the folder ${publishConfig.directory}, which a build fills`;
  const missing = [...entryPoints(manifest, paths)].find(([, isPresent]) => !isPresent)?.[0];
  if (missing !== undefined)
    return `its entry point ${missing} is not among the tag's packed files`;
  const hasCode = paths.some(
    (path) => !/^(?:package\.json$|readme|licen|copying|change)/i.test(path),
  );
  const isEmpty = Array.isArray(listed) && listed.length > 0 && !hasCode;
  return isEmpty ? 'the tag has none of the "files" that package.json lists' : undefined;
}

async function packTag(
  input: PackInput,
  text: string,
  declaredName: string,
): Promise<PackedRelease> {
  const [name, version] = [checkedName(declaredName), semanticVersion(input.release)];
  const written = parse(text);
  const { manifest, siblings } = await publishedManifest(input, written, version);
  const bins = Object.values(
    binsOf(
      manifest,
      input.files.map(({ path }) => path),
    ),
  );
  const required = [manifest.main, manifest.browser, ...bins].filter(
    (one) => typeof one === 'string',
  );
  const listed = Array.isArray(manifest.files) ? manifest.files.map(String) : undefined;
  const isSame = isDeepStrictEqual(manifest, written);
  const packed = files.withFiles(
    packedFiles(input.files, listed, required),
    files.textFile('package.json', isSame ? text : `${JSON.stringify(manifest, null, 2)}\n`),
  );
  const paths = packed.map(({ path }) => path);
  const metadata = metadataOf(manifest, paths, siblings);
  const cause = whyUnbuilt(manifest, paths);
  if (cause) {
    const fix =
      'Build it, run "npm pack" ("pnpm pack" or "yarn pack" in their workspaces), and attach the' +
      " .tgz to the tag's release on GitHub: gh release upload TAG NAME-VERSION.tgz.";
    throw new NotServed(cause, fix);
  }
  const path = tarballPath(name, version);
  return {
    name,
    version,
    metadata,
    archives: [{ format: 'tar.gz', path, files: files.inFolder('package', packed) }],
  };
}

export async function pack(input: PackInput): Promise<PackedRelease | null> {
  const text = await files.readManifestText(input, 'package.json');
  const { name, private: isPrivate, main, exports, bin } = parse(text);
  if (typeof name !== 'string' || name === '') return null;
  if (!isPrivate) return packTag(input, text, name);
  // Organizations mark libraries private to keep them off the public registry. Applications and
  // tooling have the mark too, and are nobody's problem.
  if (!(main ?? exports ?? bin)) return null;
  return packTag(input, text, name).catch((error: unknown) => {
    if (error instanceof NotServed) return null;
    throw error;
  });
}

async function pathsIn(snapshot: Snapshot, folder: string): Promise<string[]> {
  const listing = await snapshot.list(folder);
  const inner = (listing.kind === 'found' ? listing.value : []).map(async ({ name, kind }) => {
    const path = posix.join(folder, name);
    return kind === 'folder' ? pathsIn(snapshot, path) : [path];
  });
  return (await Promise.all(inner)).flat();
}

/** An attached tarball is served as it is, so it must be what publishing would have made. */
export async function packAsset({
  release,
  snapshot,
  fileName,
}: AssetInput): Promise<PackedRelease> {
  const [name, version] = [checkedName(release.declaredName ?? ''), semanticVersion(release)];
  const fix = `Build it, pack it with the repository's own package manager, and attach that as ${tarballName(name, version)}.`;
  const refuse = (cause: string) => new NotServed(`the attached ${fileName} ${cause}`, fix);
  const file = await snapshot?.file('package.json');
  if (!snapshot || file?.kind !== 'found') throw refuse('holds no package.json');
  const manifest = parse(decodeText(await file.value.bytes()));
  if (manifest.name !== name || String(manifest.version).replace(/\+.*/, '') !== version)
    throw refuse(`holds ${String(manifest.name)}@${String(manifest.version)}`);
  const specs = DEPENDENCY_FIELDS.flatMap((key) => specsOf(manifest[key]));
  const local = specs.find(([, spec]) => isInherited(spec) || /^(?:link:|file:\.\.)/.test(spec));
  if (local) throw refuse(`still asks for ${local[0]} as "${local[1]}"`);
  const paths = await pathsIn(snapshot, '');
  const entries = entryPoints(manifest, paths);
  if (entries.size > 0 && ![...entries.values()].includes(true))
    throw refuse('holds none of its entry points');
  return {
    name,
    version,
    metadata: metadataOf(manifest, paths, []),
    archives: [{ format: 'asset', path: tarballPath(name, version) }],
  };
}
