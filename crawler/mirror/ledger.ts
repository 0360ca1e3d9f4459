import { createHash } from 'node:crypto';
import type { PackedRelease } from '../../ecosystems/index.js';
import type { DataUpdate } from '../../registry/data-update.js';
import { archivesOf } from '../../registry/mirror.js';
import type { Fault, Mirror, Package, Release, StoredArchive } from '../../registry/schema.js';
import { toJson } from '../../registry/text.js';
import type { Settings } from '../settings.js';
import { MirrorBudget } from './budget.js';
import { NativeClaims } from './native-claims.js';

/** One release of the next index. The ledger writes its `mirror` and `unmirrored`. */
export interface MirrorItem {
  pkg: Package;
  release: Release;
}

/** An archive that has just been made or downloaded. */
export interface ArchiveBytes {
  path?: string;
  bytes: Uint8Array;
}

type Part = keyof NonNullable<Release['unmirrored']>;

const isLatest = ({ pkg, release }: MirrorItem) => release.version === pkg.latest;

function describe({ path, bytes }: ArchiveBytes): StoredArchive {
  return { path, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
}

const orUndefined = <T extends object>(fields: T) =>
  Object.values(fields).some((value) => value !== undefined) ? fields : undefined;

/** Decides which archives the mirror takes, stores them, and records why it left out the others. */
export class MirrorLedger {
  readonly #budget: MirrorBudget;
  readonly #claims: NativeClaims;
  /** An earlier release has not fitted. No other is tried, or every crawl would fetch a few more. */
  #isFullForEarlier = false;

  constructor(
    packages: Package[],
    settings: Settings,
    private readonly data: Pick<DataUpdate, 'archives' | 'content'>,
    /** Try again what was left out for a reason other than its size. */
    readonly retries: boolean,
  ) {
    this.#budget = new MirrorBudget(settings, packages);
    this.#claims = new NativeClaims(packages);
    for (const pkg of packages) {
      for (const release of pkg.versions.filter(({ withdrawn }) => !withdrawn))
        for (const gap of Object.values(release.unmirrored ?? {}))
          this.#notice({ pkg, release }, gap);
    }
  }

  #notice(item: MirrorItem, gap: number | string | undefined): void {
    if (typeof gap !== 'number' || isLatest(item) || this.#budget.isOverLimit(gap)) return;
    this.#isFullForEarlier ||= !this.#budget.fits(gap, false);
  }

  /** Nothing more is taken of this release, however small. */
  isClosedTo(item: MirrorItem): boolean {
    return item.release.withdrawn === true || (this.#isFullForEarlier && !isLatest(item));
  }

  /** False if an earlier try shows that this one would fail too. */
  isWorthTrying(item: MirrorItem, part: Part): boolean {
    if (this.isClosedTo(item)) return false;
    const gap = item.release.unmirrored?.[part];
    if (typeof gap === 'number') return this.fits(item, gap);
    return gap === undefined || this.retries;
  }

  fits(item: MirrorItem, size: number): boolean {
    return this.#budget.fits(size, isLatest(item));
  }

  /** What the index names and the data folder lacks. */
  findLost({ release: { mirror } }: MirrorItem): { source: boolean; native: boolean } {
    const { archives, content } = this.data;
    const { source, native } = mirror ?? {};
    return {
      source: source !== undefined && !archives.has(source),
      native:
        !!native &&
        !(content.has(native.metadata) && native.archives.every((one) => archives.has(one))),
    };
  }

  update({ release }: MirrorItem, fields: Partial<Mirror>): void {
    release.mirror = orUndefined({ ...release.mirror, ...fields });
  }

  /** `gap` is the size that did not fit, or the reason; undefined once nothing is left out. */
  recordGap(item: MirrorItem, part: Part, gap: number | string | undefined): void {
    item.release.unmirrored = orUndefined({ ...item.release.unmirrored, [part]: gap });
    this.#notice(item, gap);
  }

  async #store(item: MirrorItem, part: Part, made: [StoredArchive, Uint8Array][]) {
    const archives = made.map(([archive]) => archive);
    const cost = this.#budget.costOf(archives);
    const fits = cost === 0 || this.fits(item, cost);
    this.recordGap(item, part, fits ? undefined : cost);
    if (!fits) return false;
    this.#budget.spend(archives);
    for (const [archive, bytes] of made) await this.data.archives.keep(archive, bytes);
    return true;
  }

  /** A lost archive comes back only with the very bytes that were published. */
  async restore({ release }: MirrorItem, made: ArchiveBytes[], metadata?: unknown): Promise<void> {
    // Content that the index does not name is dropped.
    if (metadata !== undefined) this.data.content.keep(toJson(metadata));
    for (const one of made) {
      const { sha256 } = describe(one);
      for (const archive of archivesOf(release).filter((known) => known.sha256 === sha256))
        await this.data.archives.keep(archive, one.bytes);
    }
  }

  async addSource(item: MirrorItem, bytes: Uint8Array): Promise<void> {
    const source = describe({ bytes });
    if (await this.#store(item, 'source', [[source, bytes]])) this.update(item, { source });
  }

  /** Serves the release, or adds archives to one that is served. Gives the fault that forbids it. */
  async addNative(
    item: MirrorItem,
    part: 'native' | 'assets',
    packed: PackedRelease,
    made: ArchiveBytes[],
  ): Promise<Fault | null> {
    const { pkg, release } = item;
    const described = made.map((one): [StoredArchive, Uint8Array] => [describe(one), one.bytes]);
    const archives = described.map(([archive]) => archive);
    const before = release.mirror?.native;
    const version = before ? (before.version ?? release.version) : packed.version;
    const served = { name: before?.name ?? packed.name, version, archives };
    const conflict = this.#claims.findConflict(pkg, release, served);
    if (conflict || !(await this.#store(item, part, described))) return conflict;
    this.#claims.add(pkg, release, served);
    if (before) {
      this.update(item, { native: { ...before, archives: [...before.archives, ...archives] } });
      return null;
    }
    const metadata = this.data.content.keep(toJson(packed.metadata ?? null));
    const native = {
      ...served,
      version: version === release.version ? undefined : version,
      metadata,
    };
    this.update(item, { native, fault: undefined });
    return null;
  }
}
