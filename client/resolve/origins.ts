import { latestRelease } from '../../registry/lookup.js';
import { isSafeName } from '../../registry/names.js';
import type { Contents, Dependency, Release } from '../../registry/schema.js';
import { isArchiveUrl } from '../../registry/source-notation.js';
import { repositoryName } from '../../registry/urls.js';
import {
  isLinked,
  type LockEntry,
  type PinnedEntry,
  type LockDependency,
} from '../project/lock.js';
import type { Session } from '../session.js';
import { damageOf, type MergedIndex } from '../sources/merged-index.js';
import { isRefName, type DependencySpec } from '../spec.js';
import { trustedUrl, fetchTargetFor } from '../trust.js';
import {
  matchesRef,
  choiceOf,
  lockDependencies,
  highestFirst,
  withLocked,
  type PackageOrigin,
  type PreviousChoice,
} from './choice.js';
import type { LockedProvider } from './recall-lock.js';
import { namedRepository, unlistedReader, type OriginRepository } from './unlisted.js';

export interface ResolveRequest {
  index: MergedIndex;
  specs: Map<string, DependencySpec>;
  manifest: Contents;
  trust: string[];
  previous: Map<string, PreviousChoice>;
  lockedProvider?: LockedProvider;
  /** Whether the project itself meets a dependency. */
  isOwn?: (dependency: LockDependency) => boolean;
}

/** Every package that one solve may draw on. It grows as refs and trusted URLs are fetched. */
export class PackageOrigins {
  readonly read;
  readonly #known = new Map<string, PackageOrigin>();
  /** The name under which each trusted URL is installed. */
  readonly #trusted = new Map<string, string>();

  constructor(
    private readonly session: Session,
    private readonly request: ResolveRequest,
  ) {
    this.read = unlistedReader(session, this.linkDependencies.bind(this));
  }

  of(name: string): PackageOrigin {
    const origin = this.#known.get(name) ?? this.#fromSources(name);
    this.#known.set(name, origin);
    return origin;
  }

  override(name: string, entry: LockEntry): void {
    const choices = [choiceOf(entry)];
    this.#known.set(name, { choices, withdrawn: [], repository: null, isOverride: true });
  }

  /** The lock's entry, if it came from `from` and is to be kept, or if there is no repository. */
  async #keptFrom(name: string, from: OriginRepository | null): Promise<PinnedEntry | undefined> {
    const { entry, isKept } = this.request.previous.get(name) ?? {};
    if (!entry || isLinked(entry)) return undefined;
    if (!from) return entry;
    // A source's package stays the same one when its repository is renamed or moved.
    const isSame = entry.url === from.url || (from.source !== null && entry.source === from.source);
    return isKept && isSame
      ? this.read.relinked(
          name,
          { ...from, directory: entry.directory },
          { ...entry, url: from.url },
        )
      : undefined;
  }

  async addArchive(name: string, url: string): Promise<PinnedEntry> {
    const kept = await this.#keptFrom(name, namedRepository(url));
    const entry = kept ?? (await this.read.archive(name, url));
    this.#known.set(name, { choices: [choiceOf(entry)], withdrawn: [], repository: null });
    return entry;
  }

  async addRepository(name: string, url: string): Promise<void> {
    const repository = namedRepository(url);
    const entry = await this.#keptFrom(name, repository);
    const tags = entry && this.session.offline ? [] : await this.read.releases(name, repository);
    const choices = withLocked(tags, entry && { entry, isKept: true });
    this.#known.set(name, { choices, withdrawn: [], repository });
  }

  /** Makes a branch, tag or commit a choice. Null if there is no such ref. */
  async addRef(name: string, ref: string): Promise<PinnedEntry | null> {
    const { repository, choices } = this.of(name);
    if (!isRefName(ref)) return null;
    const kept = await this.#keptFrom(name, repository);
    const entry =
      kept?.ref === ref ? kept : repository && (await this.read.ref(name, repository, ref));
    if (entry) choices.push(choiceOf(entry));
    return entry;
  }

  hasRef(name: string, ref: string): boolean {
    const { choices, withdrawn } = this.of(name);
    return [...choices, ...withdrawn].some(({ entry }) => matchesRef(entry, ref));
  }

  /** For contents that no source has linked: a manifest's, or those of a branch or folder. */
  linkDependencies(contents: Contents, dependent: string, withDev = false): LockDependency[] {
    const { index } = this.request;
    const dependencies = contents.dependencies.flatMap((one) =>
      index.providers.split(one, contents.manifest, dependent),
    );
    const declared = lockDependencies(
      { ...contents, dependencies },
      (dependency) => index.providerOf(dependency, contents, dependent),
      withDev,
    );
    const imported = contents.imports?.map((module) => index.providers.ofModule(module, dependent));
    const implied = [...new Set(imported)].flatMap((name) =>
      name ? { name, range: '*', package: name } : [],
    );
    return this.#linkedAsBefore(dependent, [...declared, ...implied]);
  }

  #linkedAsBefore(dependent: string, dependencies: LockDependency[]): LockDependency[] {
    const { lockedProvider, previous } = this.request;
    if (!lockedProvider || (dependent !== '' && !previous.has(dependent))) return dependencies;
    return dependencies.map((one) => ({
      ...one,
      package: lockedProvider(dependent, one) ?? one.package,
    }));
  }

  /** The name under which a dependency is met, counting what the project names by URL or path. */
  providerOf(dependency: LockDependency): string | null {
    const { index, specs, previous } = this.request;
    const { name, url, package: linked } = dependency;
    if (this.request.isOwn?.(dependency)) return null;
    if (previous.get(linked ?? '')?.isDetached) return linked;
    const listed = index.find(linked ?? '');
    if (listed) return listed.pkg.name;
    const names = [linked ?? '', name, repositoryName(url ?? '')].map((one) => one.toLowerCase());
    const named = names.find((one) => (specs.get(one)?.kind ?? 'listed') !== 'listed');
    const trusted = this.#trusted.get(this.#trustedUrlOf(dependency) ?? '');
    return named ?? trusted ?? null;
  }

  /** Takes in a dependency that no source has, if its URL is trusted. False if nothing was added. */
  async addTrusted(dependency: LockDependency): Promise<boolean> {
    const url = this.#trustedUrlOf(dependency);
    if (url === null || this.request.isOwn?.(dependency) || this.providerOf(dependency))
      return false;
    // A manifest must not be able to take over a name that a source has.
    const name = [dependency.name, repositoryName(url)]
      .map((one) => one.toLowerCase())
      .find((one) => isSafeName(one) && !this.request.index.find(one) && !this.#known.has(one));
    if (!name) return false;
    this.#trusted.set(url, name);
    if (isArchiveUrl(url)) await this.addArchive(name, url);
    else await this.addRepository(name, url);
    if (this.of(name).choices.length === 0 && !dependency.ref) await this.addRef(name, 'HEAD');
    return true;
  }

  #trustedUrlOf({ url }: LockDependency): string | null {
    return url === undefined ? null : trustedUrl(url, this.request.trust);
  }

  #fromSources(name: string): PackageOrigin {
    const { index, trust } = this.request;
    const previous = this.request.previous.get(name);
    if (previous?.isDetached)
      return { choices: withLocked([], previous), withdrawn: [], repository: null };
    const listed = index.get(name);
    const { source, pkg } = listed;
    const url = pkg.repository?.url;
    const target = url ? fetchTargetFor(this.session, url, source, trust) : null;
    const entry = previous && !isLinked(previous.entry) ? previous.entry : undefined;
    // A crawl with no token may not learn the id that the lock has.
    const repositoryId =
      (source.isCrawled ? pkg.repository?.id : null) ??
      (entry?.source === source.id && entry.url === url ? entry.repositoryId : undefined);
    // A branch most likely has the package where its latest release had it.
    const { directory } = latestRelease(pkg) ?? pkg.versions[0] ?? {};
    const repository =
      url && target ? { source: source.id, url, repositoryId, directory, target } : null;
    const choicesOf = (releases: Release[]) =>
      releases.flatMap((release) => {
        const { version, commit, tree, directory } = release;
        const tag =
          release.tag && release.tag.replace(/^v/, '') !== version ? release.tag : undefined;
        const from = commit === null ? release.archive : url;
        if (!from) return [];
        const provider = (one: Dependency) => index.providerOf(one, release, pkg.name, source);
        const dependencies = this.#linkedAsBefore(name, lockDependencies(release, provider));
        const place = { source: source.id, url: from, repositoryId };
        return choiceOf({ version, tag, ...place, commit, tree, directory, dependencies });
      });
    const isGone = pkg.status === 'missing';
    const offered = choicesOf(pkg.versions.filter(({ withdrawn }) => !withdrawn && !isGone));
    const withdrawn = choicesOf(pkg.versions.filter(({ withdrawn }) => withdrawn || isGone));
    return {
      // A lock entry from a URL or a folder says nothing of the source's package of that name.
      choices: withLocked(offered.sort(highestFirst), entry?.source ? previous : undefined),
      withdrawn: withdrawn.sort(highestFirst),
      repository,
      whyEmpty: isGone ? (damageOf(listed) ?? 'its repository is gone') : undefined,
    };
  }
}
