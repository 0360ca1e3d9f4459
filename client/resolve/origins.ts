import { isSafeName } from '../../registry/names.js';
import type { Contents, Release } from '../../registry/schema.js';
import { isArchiveUrl } from '../../registry/source-notation.js';
import { repositoryName } from '../../registry/urls.js';
import { isLinked, type Locked, type Pinned, type Requirement } from '../project/lock.js';
import type { Session } from '../session.js';
import { repositoryIdOf, type Catalogue } from '../sources/catalogue.js';
import { isRefName, type Wish } from '../spec.js';
import { routeTo } from '../store/route.js';
import { trustedUrl } from '../trust.js';
import { answersTo, choiceOf, requirementsOf, type Origin } from './choice.js';
import { listedOrigin, withLocked, type Previous } from './listed-origin.js';
import type { MetBefore } from './recall-lock.js';
import { namedPlace, unlistedReader, type Repository } from './unlisted.js';

export interface Request {
  catalogue: Catalogue;
  wishes: Map<string, Wish>;
  manifest: Contents;
  trust: string[];
  previous: Map<string, Previous>;
  metBefore?: MetBefore;
}

/** Every package that one solve may draw on. It grows as refs and trusted URLs are fetched. */
export class Origins {
  readonly read;
  readonly #known = new Map<string, Origin>();
  /** The name under which each trusted URL is installed. */
  readonly #trusted = new Map<string, string>();

  constructor(
    private readonly session: Session,
    private readonly request: Request,
  ) {
    this.read = unlistedReader(session, (contents, asker) => this.requirementsIn(contents, asker));
  }

  of(name: string): Origin {
    const origin = this.#known.get(name) ?? this.#fromSources(name);
    this.#known.set(name, origin);
    return origin;
  }

  override(name: string, entry: Locked): void {
    const choices = [choiceOf(entry)];
    this.#known.set(name, { choices, withdrawn: [], repository: null, isOverride: true });
  }

  /** The lock's entry, if it came from there and this run may not move it, or has nowhere to. */
  async #keptFrom(name: string, from: Repository | null): Promise<Pinned | undefined> {
    const { entry, isKept } = this.request.previous.get(name) ?? {};
    if (!entry || isLinked(entry)) return undefined;
    if (!from) return entry;
    // A source's package stays the same one when its repository is renamed or moved.
    const isSame = entry.url === from.url || (from.source !== null && entry.source === from.source);
    return isKept && isSame
      ? this.read.relinked(name, from, { ...entry, url: from.url })
      : undefined;
  }

  async addArchive(name: string, url: string): Promise<Pinned> {
    const kept = await this.#keptFrom(name, namedPlace(url));
    const entry = kept ?? (await this.read.archive(name, url));
    this.#known.set(name, { choices: [choiceOf(entry)], withdrawn: [], repository: null });
    return entry;
  }

  async addRepository(name: string, url: string): Promise<void> {
    const repository = namedPlace(url);
    const entry = await this.#keptFrom(name, repository);
    const tags = entry && this.session.offline ? [] : await this.read.releases(name, repository);
    const choices = withLocked(tags, entry && { entry, isKept: true });
    this.#known.set(name, { choices, withdrawn: [], repository });
  }

  /** Makes a branch, tag or commit a choice. Null if there is no such ref. */
  async addRef(name: string, ref: string): Promise<Pinned | null> {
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
    return [...choices, ...withdrawn].some(({ entry }) => answersTo(entry, ref));
  }

  /** For contents that no source has linked: a manifest's, or those of a branch or folder. */
  requirementsIn(contents: Contents, asker: string, withDev = false): Requirement[] {
    const { catalogue } = this.request;
    const declared = requirementsOf(
      contents,
      (dependency) => catalogue.providerOf(dependency, contents, asker),
      withDev,
    );
    const imported = contents.imports?.map((module) => catalogue.providers.ofModule(module, asker));
    const implied = [...new Set(imported)].flatMap((name) =>
      name ? { name, range: '*', package: name } : [],
    );
    return this.#linkedAsBefore(asker, [...declared, ...implied]);
  }

  #linkedAsBefore(asker: string, requirements: Requirement[]): Requirement[] {
    const { metBefore, previous } = this.request;
    if (!metBefore || (asker !== '' && !previous.has(asker))) return requirements;
    return requirements.map((one) => ({ ...one, package: metBefore(asker, one) ?? one.package }));
  }

  /** The name under which a requirement is met, counting what the project names by URL or path. */
  providerOf(requirement: Requirement): string | null {
    const { catalogue, wishes, previous } = this.request;
    const { name, url, package: linked } = requirement;
    if (previous.get(linked ?? '')?.isDetached) return linked;
    const listed = catalogue.find(linked ?? '');
    if (listed) return listed.pkg.name;
    const names = [linked ?? '', name, repositoryName(url ?? '')].map((one) => one.toLowerCase());
    const named = names.find((one) => (wishes.get(one)?.kind ?? 'listed') !== 'listed');
    const trusted = this.#trusted.get(this.#trustedUrlOf(requirement) ?? '');
    return named ?? trusted ?? null;
  }

  /** Takes in a dependency that no source has, if its URL is trusted. False if nothing was added. */
  async addTrusted(requirement: Requirement): Promise<boolean> {
    const url = this.#trustedUrlOf(requirement);
    if (url === null || this.providerOf(requirement) !== null) return false;
    // A manifest must not be able to take over a name that a source has.
    const name = [requirement.name, repositoryName(url)]
      .map((one) => one.toLowerCase())
      .find((one) => isSafeName(one) && !this.request.catalogue.find(one) && !this.#known.has(one));
    if (!name) return false;
    this.#trusted.set(url, name);
    if (isArchiveUrl(url)) await this.addArchive(name, url);
    else await this.addRepository(name, url);
    if (this.of(name).choices.length === 0 && !requirement.ref) await this.addRef(name, 'HEAD');
    return true;
  }

  #trustedUrlOf({ url }: Requirement): string | null {
    return url === undefined ? null : trustedUrl(url, this.request.trust);
  }

  #fromSources(name: string): Origin {
    const { catalogue, trust } = this.request;
    const previous = this.request.previous.get(name);
    if (previous?.isDetached)
      return { choices: withLocked([], previous), withdrawn: [], repository: null };
    const listed = catalogue.get(name);
    const { source, pkg } = listed;
    const url = pkg.repository?.url;
    const route = url ? routeTo(this.session, url, source, trust) : null;
    // A crawl with no token may not learn the id that the lock has.
    const entry = previous && !isLinked(previous.entry) ? previous.entry : undefined;
    const repositoryId =
      repositoryIdOf(listed) ??
      (entry?.source === source.id && entry.url === url ? entry.repositoryId : undefined);
    const repository = url && route ? { source: source.id, url, repositoryId, route } : null;
    const needsOf = (release: Release) =>
      this.#linkedAsBefore(
        name,
        requirementsOf(release, (one) => catalogue.providerOf(one, release, pkg.name, source)),
      );
    return { ...listedOrigin(listed, previous, repositoryId, needsOf), repository };
  }
}
