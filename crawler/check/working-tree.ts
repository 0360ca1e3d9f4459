import { UsageError } from '../../registry/errors.js';
import { fault } from '../../registry/problems.js';
import type { Fault } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { versionKey } from '../../registry/versions.js';
import { nameIn } from '../packages/labels.js';
import { memberName } from '../packages/member-names.js';
import type { Placement } from '../packages/placed-tags.js';
import {
  duplicateVersion,
  isNearMiss,
  meantTag,
  nearMiss,
  unplacedTags,
} from '../packages/tag-faults.js';
import type { TagRule } from '../packages/tag-rule.js';
import type { LocalPackage, LocalRelease, LocalTags } from './local-tags.js';

export interface WorkingPackage extends LocalPackage {
  /** Its folder in the working tree; null if it has left. */
  directory: string | null;
}

/** The packages that have releases and those that the working tree would add, the main one first. */
export async function workingPackages(
  { rule, packages }: LocalTags,
  tree: Snapshot,
  tagged: Placement[],
): Promise<WorkingPackage[]> {
  const { workspace, repository } = rule;
  const main = await rule.mainDirectory(tree);
  const all = await Promise.all(
    packages.map(async (pkg): Promise<WorkingPackage> => {
      if (pkg.isMain && main !== null) return { ...pkg, directory: main };
      const [highest] = pkg.releases;
      const folder = highest?.directory ?? '';
      const name = highest && nameIn(await workspace.memberAt(highest.snapshot, folder));
      const moved = name && (await workspace.allMembers(tree)).find((one) => nameIn(one) === name);
      return {
        ...pkg,
        directory: (moved || (await workspace.memberAt(tree, folder)))?.directory ?? null,
      };
    }),
  );
  const isNew = (folder: string) => all.every(({ directory }) => directory !== folder);
  if (main !== null && isNew(main))
    all.push({ name: repository.packageName, isMain: true, releases: [], directory: main });
  const members = rule.settings.tags === 'auto' ? (await rule.layoutOf(tree)).members : [];
  const places = members.map((one) => ({
    directory: one.directory,
    manifest: one.chosen.name,
    declaredName: nameIn(one),
    version: '0',
  }));
  for (const place of [...places, ...tagged]) {
    if (isNew(place.directory))
      all.push({
        name: memberName(place, repository),
        isMain: false,
        releases: [],
        directory: place.directory,
      });
  }
  return [
    ...all.filter(({ isMain }) => isMain),
    ...all.filter(({ isMain }) => !isMain).sort((a, b) => (a.name < b.name ? -1 : 1)),
  ];
}

/** What a tag that the author means to make would release, or why it would release nothing. */
export async function placeNextTag(
  tag: string,
  tree: Snapshot,
  rule: TagRule,
): Promise<{ releases: Placement[]; faults: Fault[] }> {
  const { releases, refusal } = rule.mayBeRelease(tag)
    ? await rule.place(tree, tag)
    : { releases: [] };
  if (releases.length > 0) return { releases, faults: [] };
  if (refusal === 'unplaced') return { releases, faults: [unplacedTags(tag)] };
  if (refusal ?? isNearMiss(tag))
    return { releases, faults: [{ ...nearMiss(tag), fix: `Name the tag ${meantTag(tag).tag}.` }] };
  throw new UsageError(
    `"${tag}" would release nothing here. Give --tag one such as v1.2.0, or NAME-v1.2.0 for a member.`,
  );
}

export const releaseOf = (releases: LocalRelease[], version: string) =>
  releases.find((release) => versionKey(release.version) === versionKey(version));

/** `commit` is what the new tag would point at, or null if that is still to be committed. */
export function clashOfNextTag(
  tag: string,
  version: string,
  commit: string | null,
  releases: LocalRelease[],
): Fault[] {
  const rival = releaseOf(releases, version);
  if (!rival || rival.commit === commit) return [];
  if (rival.tag !== tag) return [duplicateVersion(tag, rival.tag)];
  const message = `The tag ${tag} is already on ${rival.commit.slice(0, 12)}, and a registry that has seen it stays there.`;
  return [fault('tag-moved', message, 'Give these files a new version.')];
}
