import { providersAmong, type Providers } from '../../ecosystems/index.js';
import { TagshelfError } from '../../registry/errors.js';
import { isSameOrigin } from '../../registry/identity.js';
import { currentContents } from '../../registry/lookup.js';
import { getOrMake } from '../../registry/maps.js';
import { isSafeName, nearest } from '../../registry/names.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Contents, Dependency, Package } from '../../registry/schema.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import { count } from '../../registry/text.js';
import type { Lockfile, PinnedEntry } from '../project/lock.js';
import { readSettings } from '../project/settings.js';
import type { Session } from '../session.js';
import { configuredSources, isOnDisk, noSourceError, type OpenedSource } from './configured.js';
import { openCrawled } from './crawled.js';
import { causeOf, openIndex } from './open-index.js';

export interface IndexEntry {
  pkg: Package;
  source: OpenedSource;
}

/** Why a package's entry is only a placeholder; undefined if it is sound. */
export function damageOf({ pkg, source }: IndexEntry): string | undefined {
  const cause = source.damaged?.get(pkg.name);
  return cause && `its entry in ${source.id} is damaged (${cause})`;
}

/** Whether a package has been in this folder of its repository; undefined is the root. */
export const wasEverIn = ({ versions }: Package, directory: string | undefined) =>
  versions.length === 0 ? !directory : versions.some((release) => release.directory === directory);

function warnOfDamage(session: Session, { id, damaged }: OpenedSource): void {
  const [first, ...others] = damaged ?? [];
  if (!first) return;
  const more = others.length > 0 ? ` and ${count(others.length, 'other')}` : '';
  session.warn(
    `${id} has a damaged entry for ${first[0]} (${first[1]})${more}. The rest is used; tell its operator.`,
  );
}

/** The packages of all sources. The first source to have a name keeps it. */
export class MergedIndex {
  readonly listed: IndexEntry[] = [];
  readonly #byName = new Map<string, IndexEntry>();
  readonly #providersBySource = new Map<OpenedSource, Providers>();
  #providers?: Providers;

  constructor(
    readonly sources: OpenedSource[],
    /** Why each of the other sources could not be read, by its id. */
    readonly unavailable = new Map<string, string>(),
  ) {
    for (const source of sources) {
      const own = source.packages
        .filter(({ name }) => isSafeName(name) && !this.#byName.has(name))
        .map((pkg) => ({ pkg, source }));
      for (const listed of own) this.#byName.set(listed.pkg.name, listed);
      for (const listed of own) {
        const free = listed.pkg.formerNames.filter((name) => !this.#byName.has(name));
        for (const name of free) this.#byName.set(name, listed);
        this.listed.push(listed);
      }
    }
  }

  /** Those that lists and searches show. */
  get live(): IndexEntry[] {
    return this.listed.filter(({ pkg }) => pkg.status !== 'missing');
  }

  get providers(): Providers {
    return (this.#providers ??= providersAmong(this.listed.map(({ pkg }) => pkg)));
  }

  /** By name or former name. */
  find(name: string): IndexEntry | undefined {
    return this.#byName.get(name);
  }

  /**
   * Finds a locked package in the source that it came from, even after a rename. Other sources count
   * only if that one is no longer configured. `isOtherRepository` means that only the name matches.
   */
  findLocked(
    name: string,
    entry: PinnedEntry,
  ): (IndexEntry & { isOtherRepository?: boolean }) | undefined {
    const source = this.sources.find(({ id }) => id === entry.source);
    if (!source) return this.find(name);
    const { url, repositoryId: id = null } = entry;
    const hasName = (one: Package) => one.name === name || one.formerNames.includes(name);
    const siblings = source.packages.filter(
      ({ repository }) => id !== null && repository?.id === id,
    );
    const pkg =
      siblings.find(hasName) ??
      siblings.find((one) => wasEverIn(one, entry.directory)) ??
      source.packages.find(hasName);
    if (!pkg) return undefined;
    const was = { repository: { url, id }, source: source.id };
    const is = { repository: pkg.repository, source: source.id };
    const isComparable = source.isCrawled === true && entry.commit !== null;
    return { pkg, source, isOtherRepository: isComparable && !isSameOrigin(was, is, new Set()) };
  }

  /** By name or former name, else by the name in its manifest, which must then be unique. */
  lookUp(name: string): IndexEntry | undefined {
    const declares = (contents?: Contents) => contents?.declaredName?.toLowerCase() === name;
    const listed = this.find(name);
    if (listed) return listed;
    const today = this.live.filter(({ pkg }) => declares(currentContents(pkg)));
    const all =
      today.length > 0 ? today : this.listed.filter(({ pkg }) => pkg.versions.some(declares));
    const [first, ...rivals] = all.filter(({ source }) => source === all[0]?.source);
    if (!first || rivals.length === 0) return first;
    const names = [first, ...rivals].map(({ pkg }) => pkg.name).join(', ');
    throw new TagshelfError(`several packages call themselves "${name}". Write one of ${names}.`);
  }

  get(name: string): IndexEntry {
    const listed = this.lookUp(name);
    if (listed) return listed;
    if (this.sources.length === 0) throw noSourceError();
    throw new TagshelfError(`no source has a package "${name}". ${this.#hintFor(name)}`);
  }

  #hintFor(name: string): string {
    const providers = this.providersOfModule(name).map(({ pkg }) => `"${pkg.name}"`);
    if (providers.length > 0)
      return `That is a module of ${providers.join(' and ')}: name the package.`;
    if (/^v?\d+(\.\d+)*$/.test(name)) return `For a version, write NAME@${name}.`;
    const names = this.live.flatMap(({ pkg }) =>
      [pkg.name, currentContents(pkg)?.declaredName ?? []].flat(),
    );
    const meant = this.providerOfName(name) ?? nearest(name, names);
    if (meant) return `Did you mean "${meant}"?`;
    const folder = /^[^@].*\//.test(name) ? ' There is no folder of that name either.' : '';
    return `Try "tagshelf search ${name}".${folder}`;
  }

  /** The packages whose latest release has this module, and its name there. */
  providersOfModule(module: string): (IndexEntry & { matches: string[] })[] {
    return this.live.flatMap((listed) => {
      // Some module systems import a module through its package's name.
      const matches = (currentContents(listed.pkg)?.modules ?? []).filter((name) =>
        [name, `${listed.pkg.name}/${name}`].some(
          (form) => form.toLowerCase() === module.toLowerCase(),
        ),
      );
      return matches.length > 0 ? { ...listed, matches } : [];
    });
  }

  /** The package whose repository or manifest has this name. */
  providerOfName(name: string): string | null {
    return this.providers.ofDependency({ name, range: '*', declared: '', package: null }, null, '');
  }

  /** The package that meets a dependency. Within one source, `from`, its index has decided that. */
  providerOf(
    dependency: Dependency,
    { manifest, ecosystem }: Contents,
    dependent: string,
    from?: OpenedSource,
  ) {
    // The first release wrote no `ecosystem`, and linked a name to any package that had it.
    const isDoubtful = from && manifest !== null && !ecosystem && dependency.package !== null;
    const linked = isDoubtful
      ? this.#providersIn(from).ofDependency(dependency, manifest, dependent)
      : dependency.package;
    const given = from && this.find(linked ?? '');
    if (given) return given.pkg.name;
    if (from && this.sources.length === 1) return null;
    const found = this.find(this.providers.ofDependency(dependency, manifest, dependent) ?? '');
    return found && found.source !== from ? found.pkg.name : null;
  }

  #providersIn(source: OpenedSource): Providers {
    return getOrMake(this.#providersBySource, source, () => providersAmong(source.packages));
  }

  /** Throws if a source is down, since a later source would otherwise get its names. */
  requireAllSources(): this {
    const [failure] = this.unavailable.values();
    if (failure) throw new TagshelfError(failure);
    return this;
  }
}

function adviceOn({ sources }: Session, spec: SourceSpec | undefined): string {
  const where = sources ? '' : ' in tagshelf.json';
  return spec && isOnDisk(spec)
    ? `Correct its path${where}.`
    : `Try again later, or correct its URL${where}.`;
}

export async function openSources(
  session: Session,
  specs: SourceSpec[],
  lock?: Lockfile | null,
): Promise<MergedIndex> {
  const results = await Promise.allSettled(
    specs.map((spec) =>
      spec.kind === 'index' ? openIndex(session, spec) : openCrawled(session, spec, lock),
    ),
  );
  session.signal.throwIfAborted();
  const opened: OpenedSource[] = [];
  const unavailable = new Map<string, string>();
  for (const [at, result] of results.entries()) {
    if (result.status === 'fulfilled') {
      opened.push(result.value);
      continue;
    }
    const error: unknown = result.reason;
    if (!(error instanceof Unavailable || error instanceof TagshelfError)) throw error;
    const id = specs[at]?.id ?? '';
    const cause = causeOf(error).replace(`${id}: `, '');
    // A cause of several sentences has its own advice.
    const advice = /\. [A-Z]/.test(cause) ? '' : ` ${adviceOn(session, specs[at])}`;
    unavailable.set(id, `could not read the source ${id}: ${cause}.${advice}`);
  }
  for (const source of opened) warnOfDamage(session, source);
  return new MergedIndex(opened, unavailable);
}

/** For commands that change nothing, and so can go on with the sources that answer. */
export async function openAvailableSources(session: Session): Promise<MergedIndex> {
  const specs = configuredSources(session, await readSettings(session));
  if (specs.length === 0) throw noSourceError();
  const index = await openSources(session, specs);
  const failures = [...index.unavailable.values()];
  if (index.sources.length === 0) throw new TagshelfError(failures.join(' '));
  for (const failure of failures) session.warn(failure);
  return index;
}
