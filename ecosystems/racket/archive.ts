import { posix } from 'node:path';
import type { PackedRelease, PackInput } from '../native-registry.js';
import { inFolder, withLinksFollowed } from '../shared/registries/files.js';
import { NotServed } from '../shared/registries/packer.js';

/** raco installs a whole folder, as it does from git. */
export async function pack(input: PackInput): Promise<PackedRelease> {
  const { pkg, release, files } = input;
  // Its siblings know a member by its folder.
  const name = release.directory
    ? posix.basename(release.directory)
    : pkg.name.replaceAll('.', '-');
  if (!/^\w[\w-]*$/.test(name)) {
    const fix = 'Name its folder with letters, digits, "-" and "_", and tag a new version.';
    throw new NotServed(`"${name}" is not a valid name for a package`, fix);
  }
  const identity = { name, version: release.version, metadata: {} };
  // raco refuses an archive with a link that leads upwards.
  if (files.every(({ mode }) => mode !== 'link'))
    return { ...identity, archives: [{ format: 'source' }] };
  const path = `racket/archives/${name}/${release.version}/${name}.tgz`;
  const copies = inFolder(name, await withLinksFollowed(input));
  return { ...identity, archives: [{ format: 'tar.gz', path, files: copies }] };
}
