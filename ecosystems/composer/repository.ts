// https://getcomposer.org/doc/05-repositories.md#composer
import { toJson } from '../../registry/text.js';
import type { NativeRegistry, ServedRelease, ToolCommands } from '../native-registry.js';
import { registryName, shellWord, withoutWithdrawn } from '../shared/registries/served.js';
import type { ComposerMetadata } from './archive.js';

const metadataOf = (served: ServedRelease) => served.metadata as ComposerMetadata;

/** Composer shows no message, only the name of a replacement. */
function abandonment({ pkg, name }: ServedRelease, { packages }: NativeRegistry) {
  if (pkg.deprecated === undefined) return {};
  const named = pkg.deprecated.match(/[\w.-]+\/[\w.-]*\w/g);
  return { abandoned: named?.find((other) => other !== name && packages.has(other)) ?? true };
}

function versionEntry(served: ServedRelease, registry: NativeRegistry) {
  const { name, release, archives } = served;
  const [dist] = archives.map(({ path, sha1 }) => ({
    type: 'zip',
    url: registry.url + path,
    // Composer's cache goes by this, and an accepted moved tag changes the commit.
    reference: sha1,
    shasum: sha1,
  }));
  return {
    name,
    ...metadataOf(served),
    ...abandonment(served, registry),
    dist,
    time: release.date,
  };
}

/**
 * Composer has no yank, so a withdrawn release is not listed. A lock file leads straight to its
 * archive. A name stays even with no release, which keeps Composer from asking Packagist for it.
 */
export function composerRepository(registry: NativeRegistry): [string, string][] {
  const root = {
    packages: [],
    'metadata-url': `${registry.url}composer/p2/%package%.json`,
    'available-packages': [...registry.packages.keys()].sort(),
  };
  return [
    ['composer/packages.json', toJson(root)],
    ...[...registry.packages].map(([name, releases]): [string, string] => {
      const entries = withoutWithdrawn(releases).map((served) => versionEntry(served, registry));
      return [`composer/p2/${name}.json`, toJson({ packages: { [name]: entries } })];
    }),
  ];
}

export function composerCommands(served: ServedRelease, { url }: NativeRegistry): ToolCommands {
  const pinned = served.release.prerelease ? `:${served.version}` : '';
  const setUp = [
    `composer config repositories.${registryName(url)} composer ${shellWord(`${url}composer`)}`,
    // Composer refuses plain HTTP otherwise, even on loopback.
    ...(url.startsWith('http:') ? ['composer config secure-http false'] : []),
  ];
  return {
    tool: 'Composer',
    setUp: setUp.join('\n'),
    install: `composer require ${shellWord(served.name + pinned)}`,
  };
}
