import { TextError } from '../../../registry/errors.js';
import { hasBadManifest } from '../../../registry/lookup.js';
import { found, invalid, type Found, type Invalid } from '../../../registry/outcome.js';
import { fault } from '../../../registry/problems.js';
import type { Release } from '../../../registry/schema.js';
import { withoutCredentials } from '../../../registry/urls.js';
import { parseVersion } from '../../../registry/versions.js';
import type { PackedRelease, PackInput } from '../../native-registry.js';
import { oneLine } from '../tidy.js';

/** Leaves one release out of its tool's registry. The message is the cause. */
export class NotServed extends Error {
  override name = 'NotServed';

  constructor(
    cause: string,
    readonly fix: string,
  ) {
    super(cause);
  }
}

/** Gives what `pack` throws as the release's fault. */
export async function packFor<T extends PackedRelease | null>(
  tool: string,
  pack: () => Promise<T>,
): Promise<Found<T> | Invalid> {
  try {
    return found(await pack());
  } catch (error) {
    if (!(error instanceof NotServed || error instanceof TextError)) throw error;
    const fix = error instanceof NotServed ? error.fix : 'Fix the manifest, and tag a new version.';
    const cause = withoutCredentials(oneLine(error.message, 300));
    return invalid(fault('not-mirrored', `${tool} cannot install it: ${cause}`, fix));
  }
}

/** An ecosystem's `pack`. Its code is loaded with the first release that needs it. */
export function packer(
  tool: string,
  load: () => Promise<{ pack: (input: PackInput) => Promise<PackedRelease | null> }>,
) {
  return async (input: PackInput): Promise<Found<PackedRelease> | Invalid | null> => {
    // That is a problem already.
    if (hasBadManifest(input.release)) return null;
    const packed = await packFor(tool, async () => (await load()).pack(input));
    return packed.kind === 'invalid' ? packed : packed.value && found(packed.value);
  };
}

/** The release's version as SemVer writes it, without the build part that no registry tells apart. */
export function semanticVersion({ version }: Release): string {
  const { numbers = [], prerelease = [] } = parseVersion(version) ?? {};
  if (numbers.length > 3 || !numbers.every((part) => Number.isSafeInteger(Number(part))))
    throw new NotServed('its version is not SemVer', 'Tag a version of three numbers.');
  const suffix = prerelease.length > 0 ? `-${prerelease.join('.')}` : '';
  return [...numbers, '0', '0'].slice(0, 3).join('.') + suffix;
}
