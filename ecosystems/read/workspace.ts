import { posix } from 'node:path';
import { getOrMake } from '../../registry/maps.js';
import type { Entry, Snapshot } from '../../registry/snapshot.js';
import { compareText } from '../../registry/versions.js';
import type { Workspace } from '../contract.js';
import type { PackageIdentity } from '../shared/manifest.js';
import { isAncillary } from '../shared/modules/layout.js';
import { declaredVersion } from '../shared/tidy.js';
import { ecosystemOf } from './formats.js';
import { entriesOf, fetching, packageFiles } from './package-files.js';
import { manifestReader, parseManifest, type ChosenManifest } from './read-manifest.js';
import { readVersionFile } from './version-file.js';

/** A folder that holds a manifest. The root is one too, with the directory `''`. */
export interface Member {
  directory: string;
  /** Without what it inherits. */
  chosen: ChosenManifest;
  /** Named like tests or documentation, so that only a tag with its name releases it. */
  isAncillary: boolean;
}

const MAX_DEPTH = 4;
/** Where nothing says that there are members, each level costs requests for little. */
const SHALLOW_DEPTH = 2;
const MAX_SUBFOLDERS = 2000;
const GROUPING_FOLDER = /^(?:packages|crates|pkgs)$/i;
const GROUPING_NAME = /[-_/](?:parent|root|workspace|monorepo)$/i;
/** Inside a member, these hold its own code and what is built from it. */
const OWN_FOLDER = /^(?:src|lib|source|dist|build|target|assets|static|public|templates?)$/i;
const FIXTURES =
  /^(?:_*fixtures?_*|testdata|__tests__|e2e|playgrounds?|demos?|fuzz|benches|spec|deps|external)$/i;

const isSkipped = (path: string) => isAncillary(path) || FIXTURES.test(posix.basename(path));
const subfolders = (entries: Entry[]) =>
  entries
    .filter(({ kind, name }) => kind === 'folder' && !name.startsWith('.'))
    .slice(0, MAX_SUBFOLDERS);

/** Finds the manifests of one repository's commits. A folder that they share is searched once. */
export class WorkspaceReader {
  readonly #readManifest = manifestReader();
  readonly #byFolder = new Map<string, Promise<Member[]>>();
  readonly #byCommit = new WeakMap<Snapshot, Promise<Member[]>>();
  readonly #sharedFiles = new Map<string, Promise<unknown>>();

  constructor(private readonly repository: Omit<PackageIdentity, 'version'>) {}

  async memberAt(snapshot: Snapshot, directory: string): Promise<Member | null> {
    // Of several manifests of one format, the one named like its folder wins.
    const name = posix.basename(directory);
    const names = directory ? { packageName: name, repositoryName: name } : {};
    const identity = { ...this.repository, ...names, version: null };
    const entries = await entriesOf(snapshot, directory);
    const chosen = await this.#readManifest(snapshot, identity, entries, directory);
    if (!chosen) return null;
    if (directory || !chosen.manifest || !this.#namesGroup(chosen.manifest.name ?? '')) {
      return { directory, chosen, isAncillary: false };
    }
    const manifest = { ...chosen.manifest, hasMembers: true, isWorkspaceOnly: true };
    return { directory, chosen: { ...chosen, manifest }, isAncillary: false };
  }

  /** As `memberAt`, but a version may have a subfolder of its own. */
  async memberAtVersion(snapshot: Snapshot, directory: string, version: string | null) {
    const member = await this.memberAt(snapshot, directory);
    const format = member?.chosen.format;
    const folder = version === null ? undefined : format?.folderOfVersion?.(version);
    const nested = folder ? await this.memberAt(snapshot, posix.join(directory, folder)) : null;
    return nested && nested.chosen.format === format ? nested : member;
  }

  /** `tide-parent` in the repository `tide`. Most formats have no other way to say so. */
  #namesGroup(name: string): boolean {
    const ending = GROUPING_NAME.exec(name)?.[0].slice(1).toLowerCase();
    return ending !== undefined && !this.repository.repositoryName.toLowerCase().includes(ending);
  }

  /** Every member but the root, without tests, examples, fixtures and vendored code. */
  allMembers(snapshot: Snapshot): Promise<Member[]> {
    const members = this.#byCommit.get(snapshot) ?? this.#search(snapshot, MAX_DEPTH, () => true);
    this.#byCommit.set(snapshot, members);
    return members;
  }

  /** As `allMembers`, but a root that names no members has them looked for only where they usually are. */
  async likelyMembers(snapshot: Snapshot): Promise<Member[]> {
    const root = await this.memberAt(snapshot, '');
    if (!root) return this.#search(snapshot, SHALLOW_DEPTH, () => true);
    const {
      hasMembers,
      isPrivate,
      name = this.repository.packageName,
      dependencies = [],
    } = root.chosen.manifest ?? {};
    if (hasMembers || isPrivate) return this.allMembers(snapshot);
    const own = posix.basename(name);
    const isLikely = (folder: string) =>
      GROUPING_FOLDER.test(folder) ||
      folder.startsWith(`${own}-`) ||
      folder.startsWith(`${own}_`) ||
      dependencies.some((one) => !one.dev && !one.platform && one.name === folder);
    return this.#search(snapshot, SHALLOW_DEPTH, isLikely);
  }

  /** A member's manifest with what it takes from its workspace. */
  async withInherited(snapshot: Snapshot, { directory, chosen }: Member): Promise<ChosenManifest> {
    const { name, format, manifest } = chosen;
    if (!manifest?.inherits) return chosen;
    const file = await snapshot.file(posix.join(directory, name));
    if (file.kind === 'absent') return chosen;
    const workspace = this.workspaceOf(snapshot, directory);
    const parsed = await parseManifest(
      file.value,
      (text) => format.readInWorkspace?.(text, workspace) ?? null,
    );
    return parsed ? { name, format, ...parsed } : chosen;
  }

  /** As `withInherited`, and with a version that stands in another file. Only placing a tag needs that. */
  async withVersion(snapshot: Snapshot, member: Member): Promise<ChosenManifest> {
    const chosen = await this.withInherited(snapshot, member);
    const { manifest } = chosen;
    if (!manifest?.versionFiles || manifest.version !== undefined) return chosen;
    const version = await readVersionFile(snapshot, member.directory, manifest.versionFiles);
    return { ...chosen, manifest: { ...manifest, version } };
  }

  async #search(snapshot: Snapshot, depth: number, enters: (name: string) => boolean) {
    const folders = subfolders(await entriesOf(snapshot, '')).filter(
      ({ name }) => !isSkipped(name) && enters(name),
    );
    const [root, found] = await Promise.all([
      this.memberAt(snapshot, ''),
      Promise.all(folders.map(({ name, id }) => this.#membersIn(snapshot, name, id, depth))),
    ]);
    const rootEcosystem = root && ecosystemOf(root.chosen.name);
    return found.flat().filter(({ directory, chosen }) => {
      const ecosystem = ecosystemOf(chosen.name);
      const rootManifest = ecosystem === rootEcosystem ? root?.chosen.manifest : undefined;
      return ecosystem?.workspaces?.isMember?.(directory, rootManifest) ?? true;
    });
  }

  #membersIn(snapshot: Snapshot, folder: string, id: string, depth: number): Promise<Member[]> {
    return getOrMake(this.#byFolder, `${id} ${depth} ${folder}`, async () => {
      const member = await this.memberAt(snapshot, folder);
      // packages/test is a package where its neighbours are, but nothing under it is.
      if (isSkipped(folder)) return member ? [{ ...member, isAncillary: true }] : [];
      const inner = depth > 1 ? subfolders(await entriesOf(snapshot, folder)) : [];
      const isGrouping = GROUPING_FOLDER.test(posix.basename(folder));
      const below = await Promise.all(
        inner
          .filter(({ name }) => !member || !OWN_FOLDER.test(name))
          .map((entry) => ({ path: `${folder}/${entry.name}`, entry }))
          .filter(({ path }) => isGrouping || !isSkipped(path))
          .sort((a, b) => compareText(a.path, b.path))
          .map(({ path, entry }) => this.#membersIn(snapshot, path, entry.id, depth - 1)),
      );
      return [...(member ? [member] : []), ...below.flat()];
    });
  }

  workspaceOf(snapshot: Snapshot, directory: string): Workspace {
    const files = packageFiles(snapshot, directory);
    const levels = directory === '' ? 0 : directory.split('/').length;
    return {
      readUpwards: async <T>(fileName: string, parse: (text: string) => T) => {
        const paths = Array.from({ length: levels + 1 }, (_, up) => '../'.repeat(up) + fileName);
        const values = await Promise.all(
          paths.map(async (path) => {
            const file = await fetching(snapshot.file(posix.join(directory, path)));
            if (file.kind === 'absent') return null;
            const key = `${file.value.id} ${path}`;
            return (await getOrMake(this.#sharedFiles, key, () =>
              files.read(path, parse),
            )) as T | null;
          }),
        );
        return values.filter((value) => value !== null);
      },
      versionOf: async (name) => {
        const root = await fetching(this.memberAt(snapshot, ''));
        const members = [...(root ? [root] : []), ...(await fetching(this.allMembers(snapshot)))];
        const manifest = members.find(({ chosen }) => chosen.manifest?.name === name)?.chosen
          .manifest;
        return (manifest && declaredVersion(manifest)) ?? undefined;
      },
    };
  }
}
