import { posix } from 'node:path';
import {
  declaresVersion,
  ecosystemOf,
  packageReader,
  spellVersion,
  WorkspaceReader,
  type Member,
  type PackageIdentity,
} from '../../ecosystems/index.js';
import { append } from '../../registry/maps.js';
import type { Package, Release } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { plainVersion, splitTag } from '../../registry/tags.js';
import { parseVersion } from '../../registry/versions.js';
import { findByLabel, isNamedLike, isNoLabel, nameIn } from './labels.js';
import type { Placement, TagPlacement } from './placed-tags.js';
import { foldersFor, type TagFolders } from './tag-folders.js';

export interface TagSettings {
  tags: 'auto' | 'v';
  /** Whether `1.2` counts, as well as `v1.2`. */
  bareTags: boolean;
  /** The operator's, for this repository. */
  folders: TagFolders;
}

/** What a tag with no label can mean at one commit. */
interface Layout {
  /** The package that has the repository's name: a member, or the root with or without a manifest. */
  main: Member | typeof BARE_ROOT | null;
  /** Those that are published. */
  members: Member[];
}

const BARE_ROOT = { directory: '', chosen: null };
const NOTHING: TagPlacement = { releases: [] };

/** `-test` is not among them: `serde_test` and its like are published. */
const ANCILLARY_ENDING =
  /(?:^|[-_/])(?:tests|testing|testsuite|bench(?:es|marks?)?|examples?|fuzz)$/i;

const sharesTags = ({ chosen }: Member) =>
  ecosystemOf(chosen.name)?.workspaces?.sharesTags === true;
const isPrivate = ({ chosen }: Member) => chosen.manifest?.isPrivate === true;
const isPackage = (root: Member) => !isPrivate(root) && !root.chosen.manifest?.isWorkspaceOnly;

function placementOf(
  member: NonNullable<Layout['main']>,
  written: string,
  more: Partial<Placement>,
): Placement[] {
  const { directory, chosen } = member;
  const version = spellVersion(chosen?.name, written);
  if (version === null) return [];
  return [
    { version, directory, manifest: chosen?.name ?? null, declaredName: nameIn(member), ...more },
  ];
}

const orMalformed = (releases: Placement[]): TagPlacement =>
  releases.length > 0 ? { releases } : { releases, refusal: 'malformed' };

/** Decides which packages a tag releases. docs/publishing.md gives the rule. */
export class TagRule {
  #workspace?: WorkspaceReader;
  #knownLabels?: Map<string, Release[]>;

  constructor(
    readonly settings: TagSettings,
    readonly repository: Omit<PackageIdentity, 'version'>,
    /** The packages that the repository has in the index. */
    private readonly known: Package[],
  ) {}

  get workspace(): WorkspaceReader {
    return (this.#workspace ??= new WorkspaceReader(this.repository));
  }

  /** Frees the manifests that it has read. */
  forget(): void {
    this.#workspace = undefined;
  }

  isMapped(tag: string): boolean {
    return foldersFor(tag, this.settings.folders) !== undefined;
  }

  /** Whether the tag's commit is worth opening. */
  mayBeRelease(tag: string): boolean {
    const { tags, bareTags, folders } = this.settings;
    const mapped = foldersFor(tag, folders);
    if (mapped) return mapped.folders.length > 0;
    if (tags === 'v') return plainVersion(tag, bareTags) !== null;
    return (bareTags || !/^\d/.test(tag)) && splitTag(tag).length > 0;
  }

  async place(snapshot: Snapshot, tag: string): Promise<TagPlacement> {
    const mapped = await this.#placeMapped(snapshot, tag);
    if (mapped) return mapped;
    if (this.settings.tags === 'v') {
      const version = plainVersion(tag, this.settings.bareTags);
      if (version === null) return { releases: [], refusal: 'unplaced' };
      return { releases: [{ version, directory: '', manifest: null }] };
    }
    const splits = splitTag(tag);
    let fallback: TagPlacement | undefined;
    for (const { label, version } of splits) {
      const placed = await this.#placeSplit(snapshot, label, version);
      if (placed && placed.releases.length > 0) return placed;
      fallback ??= placed;
    }
    const isReleaseLike = splits.some(
      ({ version }) => (parseVersion(version)?.numbers.length ?? 0) > 1,
    );
    return fallback ?? (isReleaseLike ? { releases: [], refusal: 'unplaced' } : NOTHING);
  }

  /** The folder of the package that has the repository's name; null if there is none. */
  async mainDirectory(snapshot: Snapshot): Promise<string | null> {
    if (this.settings.tags === 'v') return '';
    return (await this.layoutOf(snapshot)).main?.directory ?? null;
  }

  async layoutOf(snapshot: Snapshot): Promise<Layout> {
    const { workspace } = this;
    const root = await workspace.memberAt(snapshot, '');
    const found = (await workspace.likelyMembers(snapshot)).filter((one) => !one.isAncillary);
    const all = await Promise.all(
      found.map(async (one) => ({ ...one, chosen: await workspace.withVersion(snapshot, one) })),
    );
    const members = all.filter((one) => !isPrivate(one));
    const named = all.find((one) => isNamedLike(one, this.repository));
    const groupsMembers = root?.chosen.manifest?.hasMembers === true && all.length > 0;
    const hasNoMembers = !named && members.length === 0 && !groupsMembers;
    if (hasNoMembers || (root ? isPackage(root) : await this.#hasOwnModules(snapshot, all))) {
      return { main: root ?? BARE_ROOT, members };
    }
    const [only, second] = members.length > 0 ? members : all;
    const main = named ?? (second ? undefined : only);
    return { main: main ?? (this.#isInIndex(root) ? (root ?? BARE_ROOT) : null), members };
  }

  async #hasOwnModules(snapshot: Snapshot, members: Member[]): Promise<boolean> {
    const siblings = members.map(({ directory }) => directory);
    const read = packageReader([], this.workspace);
    const { contents } = await read(snapshot, { ...this.repository, version: null, siblings });
    return contents.modules.length > 0;
  }

  /** A root that is no package by this rule stays one if `tags: v` has listed it. */
  #isInIndex(root: Member | null): boolean {
    const release = this.known.find(({ member }) => !member)?.versions[0];
    if (!release || release.directory !== undefined) return false;
    return (
      release.manifest === (root?.chosen.name ?? null) && release.declaredName === nameIn(root)
    );
  }

  /** Undefined if the label names no package. */
  async #placeSplit(
    snapshot: Snapshot,
    label: string,
    version: string,
  ): Promise<TagPlacement | undefined> {
    if (label === '')
      return (
        (await this.#placeBySuffix(snapshot, version)) ?? this.#placeUnlabelled(snapshot, version)
      );
    if (isNoLabel(label, this.repository)) {
      const { main, members } = await this.layoutOf(snapshot);
      // A package's declared name is a label all the same, and releases that package alone.
      const member = [...(main ? [main] : []), ...members].find((one) => nameIn(one) === label);
      if (!member) return this.#placeUnlabelled(snapshot, version);
      return orMalformed(
        placementOf(member, version, { isMain: member === main, siblings: members }),
      );
    }
    const likely = await this.#likelyMember(snapshot, label);
    if (likely) return orMalformed(placementOf(likely, version, {}));
    const root = await this.workspace.memberAt(snapshot, '');
    // Maven names the tag of a whole workspace after its root, as in `tide-parent-1.2`.
    if (root?.chosen.manifest?.isWorkspaceOnly && nameIn(root) === label)
      return this.#placeUnlabelled(snapshot, version);
    const siblings = await this.workspace.allMembers(snapshot);
    const member = findByLabel(label, root && isPackage(root) ? [root, ...siblings] : siblings);
    return member && orMalformed(placementOf(member, version, { siblings }));
  }

  /** Of each package's highest release, those whose tag has this label. */
  #releasesLabelled(label: string): Release[] {
    if (!this.#knownLabels) {
      this.#knownLabels = new Map();
      for (const release of this.known.flatMap(({ versions }) => versions.slice(0, 1)))
        for (const split of splitTag(release.tag ?? ''))
          append(this.#knownLabels, split.label, release);
    }
    return this.#knownLabels.get(label) ?? [];
  }

  /** The folders that the last tag of this kind released. */
  likelyFolders(tag: string): string[] {
    return splitTag(tag)
      .flatMap(({ label }) => this.#releasesLabelled(label))
      .flatMap(({ directory }) => directory ?? []);
  }

  /** Spares the search of the whole repository, where a path or an earlier release leads to the member. */
  async #likelyMember(snapshot: Snapshot, label: string): Promise<Member | null> {
    const earlier = this.#releasesLabelled(label).at(-1);
    if (earlier?.declaredName !== undefined) {
      const member = await this.workspace.memberAt(snapshot, earlier.directory ?? '');
      if (member && isPackage(member) && nameIn(member) === earlier.declaredName) return member;
    }
    if (!label.includes('/') || label.startsWith('@')) return null;
    // Go's tags name folders at any depth, and its manifests declare the path too.
    const member = await this.workspace.memberAt(snapshot, label);
    return `${nameIn(member) ?? ''}/`.includes(`/${label}/`) ? member : null;
  }

  /** `v1.2.3-NAME`, where a manifest declares NAME. */
  async #placeBySuffix(snapshot: Snapshot, written: string): Promise<TagPlacement | undefined> {
    if (!/-[a-z@]/i.test(written)) return undefined;
    const root = await this.workspace.memberAt(snapshot, '');
    const siblings = await this.workspace.likelyMembers(snapshot);
    const [match] = [...siblings, ...(root ? [root] : [])]
      .map((member) => ({ member, suffix: `-${nameIn(member) ?? '\0'}` }))
      .filter(({ suffix }) => written.endsWith(suffix))
      .sort((a, b) => b.suffix.length - a.suffix.length);
    if (!match) return undefined;
    const version = written.slice(0, -match.suffix.length);
    return orMalformed(placementOf(match.member, version, { siblings }));
  }

  async #placeUnlabelled(snapshot: Snapshot, written: string): Promise<TagPlacement> {
    const { main, members: siblings } = await this.layoutOf(snapshot);
    const hasVersion = ({ chosen: { name, manifest } }: Member) => {
      const version = spellVersion(name, written);
      return manifest && version !== null ? declaresVersion(name, manifest, version) : null;
    };
    const others = siblings
      .filter((one) => one !== main)
      .filter(
        (one) => sharesTags(one) || (hasVersion(one) && !ANCILLARY_ENDING.test(one.directory)),
      )
      .flatMap((one) => placementOf(one, written, { isShared: true, siblings }));
    // Lerna, for one, raises only the members that have changed.
    const isLeftBehind =
      main?.chosen &&
      main.directory !== '' &&
      others.length > 0 &&
      hasVersion(main) === false &&
      !sharesTags(main);
    const own = main && !isLeftBehind ? placementOf(main, written, { isMain: true, siblings }) : [];
    const releases = [...own, ...others];
    if (releases.length > 0 || main) return orMalformed(releases);
    return siblings.length > 0 ? { releases, refusal: 'unplaced' } : NOTHING;
  }

  /** Undefined if the operator has not mapped the tag, or its commit has none of those folders. */
  async #placeMapped(snapshot: Snapshot, tag: string): Promise<TagPlacement | undefined> {
    const mapped = foldersFor(tag, this.settings.folders);
    if (!mapped) return undefined;
    const lists = mapped.folders.map(async (folder): Promise<NonNullable<Layout['main']>[]> => {
      if (posix.basename(folder) === '*') {
        const members = await this.workspace.allMembers(snapshot);
        return members.filter(
          (one) => posix.dirname(one.directory) === posix.dirname(folder) && !isPrivate(one),
        );
      }
      if ((await snapshot.list(folder)).kind === 'absent') return [];
      return [
        (await this.workspace.memberAt(snapshot, folder)) ?? { directory: folder, chosen: null },
      ];
    });
    const members = new Map((await Promise.all(lists)).flat().map((one) => [one.directory, one]));
    if (members.size === 0) return undefined;
    return orMalformed(
      [...members.values()].flatMap((one) => placementOf(one, mapped.version, {})),
    );
  }
}
