import { UsageError } from '../../registry/errors.js';
import { fault } from '../../registry/problems.js';
import type { Fault } from '../../registry/schema.js';
import { duplicateVersion } from '../../registry/tag-faults.js';
import { selectReleases } from '../../registry/tags.js';
import { versionKey } from '../../registry/versions.js';
import type { LocalRelease } from './local-tags.js';

export const releaseOf = (releases: LocalRelease[], version: string) =>
  releases.find((release) => versionKey(release.version) === versionKey(version));

/**
 * Judges a tag that the author means to make. `commit` is what it would point at, or null if that
 * is still to be committed.
 */
export function checkNextTag(
  tag: string,
  commit: string | null,
  releases: LocalRelease[],
  bareTags: boolean,
): { version: string | null; faults: Fault[] } {
  const { offers, faults } = selectReleases([{ name: tag, target: '' }], [], bareTags);
  const version = offers[0]?.version;
  if (version === undefined) {
    if (faults.length > 0) return { version: null, faults: faults.map((one) => one.fault) };
    throw new UsageError(`"${tag}" is not a release tag. Give --tag one such as v1.2.0.`);
  }
  const rival = releaseOf(releases, version);
  if (!rival || (rival.tag === tag && rival.commit === commit)) return { version, faults: [] };
  if (rival.tag !== tag) return { version, faults: [duplicateVersion(tag, rival.tag)] };
  const moved = fault(
    'tag-moved',
    `The tag ${tag} is already on ${rival.commit.slice(0, 12)}, and a registry that has seen it stays there.`,
    'Give these files a new version.',
  );
  return { version, faults: [moved] };
}
