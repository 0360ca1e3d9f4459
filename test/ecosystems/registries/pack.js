import { ecosystemOf } from '../../../dist/ecosystems/read/formats.js';
import { WorkspaceReader } from '../../../dist/ecosystems/read/workspace.js';
import { repositoryFiles, toolCommands } from '../../../dist/ecosystems/repositories.js';
import { read, snapshotOf, subject } from '../snapshot.js';

export const SITE = 'https://acme.github.io/registry/';

const under = (directory, files) =>
  Object.entries(files)
    .filter(([path]) => !directory || path.startsWith(`${directory}/`))
    .map(([path, file]) => [path.slice(directory ? directory.length + 1 : 0), file]);

/** A release of these files as a crawl would read it. `links` gives dependencies their packages. */
export async function releaseOf(files, { version = '1.0.0', links = {}, ...fields } = {}) {
  const { contents } = await read(Object.fromEntries(under(fields.directory, files)), { version });
  const dependencies = contents.dependencies.map((one) => ({
    ...one,
    package: links[one.name] ?? null,
  }));
  const prerelease = version.includes('-');
  return {
    ...contents,
    version,
    tag: `v${version}`,
    date: null,
    prerelease,
    dependencies,
    ...fields,
  };
}

/** Gives null, `{ fault }`, or the packed release with its `files` as texts by path. */
export async function pack(files, { name = 'tide', deprecated, ...options } = {}) {
  const release = await releaseOf(files, options);
  const pkg = {
    name,
    deprecated,
    versions: [release],
    description: null,
    keywords: [],
    authors: [],
    formerNames: [],
  };
  const snapshot = snapshotOf(files);
  const outcome = await ecosystemOf(release.manifest).archive.pack({
    pkg,
    release,
    snapshot,
    workspace: new WorkspaceReader(subject).workspaceOf(snapshot, release.directory ?? ''),
    files: under(release.directory, files).map(([path, file]) => ({
      path,
      mode: file.mode ? 'link' : 'file',
      bytes: Buffer.from(file.content ?? file),
    })),
  });
  if (outcome?.kind !== 'found') return outcome && { fault: outcome.fault };
  const { archives, metadata } = outcome.value;
  const texts = (archives[0].files ?? []).map(({ path, bytes }) => [
    path.replace(/^(?:.*@)?[^/]*\//, ''),
    Buffer.from(bytes).toString(),
  ]);
  return {
    ...outcome.value,
    pkg,
    release,
    metadata: JSON.parse(JSON.stringify(metadata)),
    archives: archives.map(({ path = 'mirror/a.tar.gz' }) => ({
      path,
      sha1: '01',
      sha256: '02',
      sha512: '03',
    })),
    files: Object.fromEntries(texts),
    paths: texts.map(([path]) => path).sort(),
  };
}

/** The registries' files for some packed releases, and the lines on the first one's page. */
export function siteOf(served, { url = SITE, unserved = [] } = {}) {
  const packages = [...served.map(({ pkg }) => pkg), ...unserved];
  const byRelease = new Map(served.map((one) => [one.release, one]));
  return {
    files: Object.fromEntries(repositoryFiles([], url, served)),
    commands: toolCommands(packages, url, byRelease)(served[0].release),
  };
}
