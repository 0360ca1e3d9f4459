import { providersAmong, type Providers } from '../../ecosystems/index.js';
import { TagshelfError } from '../../registry/errors.js';
import { isSameOrigin } from '../../registry/identity.js';
import { isSafeName, nearest } from '../../registry/names.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Contents, Dependency, Package } from '../../registry/schema.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import { count } from '../../registry/text.js';
import type { Lock, Pinned } from '../project/lock.js';
import type { Session } from '../session.js';
import { isOnDisk, noSource } from './configured.js';
import { openCrawled } from './crawled.js';
import { openLocalIndex } from './local-index.js';
import type { OpenedSource } from './opened.js';
import { causeOf, openRemoteIndex } from './remote-index.js';

export interface Listed {
  pkg: Package;
  source: OpenedSource;
}

/** Why a package's entry is only a placeholder; undefined if it is sound. */
export function damageOf({ pkg, source }: Listed): string | undefined {
  const cause = source.damaged?.get(pkg.name);
  return cause && `its entry in ${source.id} is damaged (${cause})`;
}

/** What a lock records so as to know the repository after a rename. */
export function repositoryIdOf({ pkg, source }: Listed): string | undefined {
  return (source.isCrawled && pkg.repository?.id) || undefined;
}

function warnOfDamage(session: Session, { id, damaged }: OpenedSource): void {
  const [first, ...others] = damaged ?? [];
  if (!first) return;
  const more = others.length > 0 ? ` and ${count(others.length, 'other')}` : '';
  session.warn(
    `${id} has a damaged entry for ${first[0]} (${first[1]})${more}. The rest is used; tell its operator.`,
  );
}

/** The packages of all sources. The first source to have a name keeps it. */
export class Catalogue {
  readonly listed: Listed[] = [];
  readonly #byName = new Map<string, Listed>();
  #providers?: Providers;

  constructor(
    readonly sources: OpenedSource[],
    /** Why each of the other sources could not be read, by its id. */
    readonly down = new Map<string, string>(),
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
  get live(): Listed[] {
    return this.listed.filter(({ pkg }) => pkg.status !== 'missing');
  }

  get providers(): Providers {
    return (this.#providers ??= providersAmong(this.listed.map(({ pkg }) => pkg)));
  }

  /** By name or former name. */
  find(name: string): Listed | undefined {
    return this.#byName.get(name);
  }

  /**
   * In the source that it was locked from, whatever it is called there now; in any source only if
   * that one is no longer configured. `isAnother` marks a repository that merely has its name.
   */
  findLocked(name: string, entry: Pinned): (Listed & { isAnother?: boolean }) | undefined {
    const source = this.sources.find(({ id }) => id === entry.source);
    if (!source) return this.find(name);
    const { url, repositoryId: id = null } = entry;
    const pkg =
      source.packages.find(({ repository }) => id !== null && repository?.id === id) ??
      source.packages.find((one) => one.name === name || one.formerNames.includes(name));
    if (!pkg) return undefined;
    const was = { repository: { url, id }, source: source.id };
    const is = { repository: pkg.repository, source: source.id };
    const isComparable = source.isCrawled === true && entry.commit !== null;
    return { pkg, source, isAnother: isComparable && !isSameOrigin(was, is, new Set()) };
  }

  get(name: string): Listed {
    const listed = this.find(name);
    if (listed) return listed;
    if (this.sources.length === 0) throw noSource();
    const names = this.live.map(({ pkg }) => pkg.name);
    const meant = this.providerOfName(name) ?? nearest(name, names);
    const hint = meant ? `Did you mean "${meant}"?` : `Try "tagshelf search ${name}".`;
    throw new TagshelfError(`no source has a package "${name}". ${hint}`);
  }

  /** The package whose repository or manifest has this name. */
  providerOfName(name: string): string | null {
    return this.providers.ofDependency({ name, range: '*', declared: '', package: null }, null, '');
  }

  /** An index has linked its own packages. Links between sources, or from elsewhere, are made here. */
  providerOf(dependency: Dependency, { manifest }: Contents, asker: string, from?: OpenedSource) {
    const given = from && this.find(dependency.package ?? '');
    if (given) return given.pkg.name;
    if (from && this.sources.length === 1) return null;
    const found = this.find(this.providers.ofDependency(dependency, manifest, asker) ?? '');
    return found && found.source !== from ? found.pkg.name : null;
  }

  /** A source that is down must not hand its names to a later one. */
  mustBeWhole(): this {
    const [failure] = this.down.values();
    if (failure) throw new TagshelfError(failure);
    return this;
  }
}

function openSource(session: Session, spec: SourceSpec, lock?: Lock | null): Promise<OpenedSource> {
  if (spec.kind !== 'index') return openCrawled(session, spec, lock);
  return isOnDisk(spec) ? openLocalIndex(session, spec) : openRemoteIndex(session, spec);
}

export async function openCatalogue(
  session: Session,
  specs: SourceSpec[],
  lock?: Lock | null,
): Promise<Catalogue> {
  const results = await Promise.allSettled(specs.map((spec) => openSource(session, spec, lock)));
  session.signal.throwIfAborted();
  const opened: OpenedSource[] = [];
  const down = new Map<string, string>();
  results.forEach((result, at) => {
    if (result.status === 'fulfilled') return opened.push(result.value);
    const error: unknown = result.reason;
    if (!(error instanceof Unavailable || error instanceof TagshelfError)) throw error;
    const id = specs[at]?.id ?? '';
    return down.set(id, `could not read the source ${id}: ${causeOf(error)}.`);
  });
  for (const source of opened) warnOfDamage(session, source);
  return new Catalogue(opened, down);
}
