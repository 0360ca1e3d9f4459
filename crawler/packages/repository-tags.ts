import { READER_VERSION } from '../../ecosystems/index.js';
import { contentId } from '../../registry/object-id.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import type { Tag, TagOffers, Wanted } from '../discover/source.js';
import { countReleases, unaccountedTags, type PlacedTag, type TagRecord } from './placed-tags.js';
import type { TagRule } from './tag-rule.js';

/** Opens commits, answering in the order asked. */
export type OpenCommits = (
  wanted: Wanted[],
) => Promise<({ date: string | null; snapshot: Snapshot } | 'absent' | 'not-a-commit')[]>;

/** Enough to fill shared requests, and few enough that their folders fit in memory. */
const TAGS_AT_ONCE = 500;
/** More tags share many of their folders, which are then cheaper by id than by path. */
const FEW_TAGS = 5;
/** No tag of this name can be a release, so it stands for the default branch. */
const HEAD = 'HEAD';

/** The tags of one repository, and which packages each of them releases. */
export class RepositoryTags {
  /** The tags that the index does not account for, as far as they have been placed. */
  readonly placed = new Map<string, PlacedTag>();
  /** Whether the tags that the index has may release more members than it lists. */
  isPartial: boolean;
  readonly #candidates: Tag[];
  readonly #ruleId: string;
  readonly #placedNow = new Set<string>();
  #headDirectory: string | null | undefined;

  constructor(
    readonly offers: TagOffers,
    readonly rule: TagRule,
    /** Its packages in the index. */
    private readonly known: Package[],
    record: TagRecord | undefined,
  ) {
    const { tags, bareTags, folders } = rule.settings;
    const mapping = folders.length > 0 ? ` ${contentId(JSON.stringify(folders)).slice(0, 8)}` : '';
    const ruleId = `${tags}${bareTags ? '' : ' no-bare'}${mapping}`;
    this.#ruleId = `${ruleId} ${READER_VERSION}`;

    // Among dotted versions, a bare number is a date or a build, and would pass for the latest.
    const hasDotted = tags === 'auto' && offers.tags.some(({ name }) => /\d\.\d/.test(name));
    this.#candidates = offers.tags.filter(
      ({ name }) => rule.mayBeRelease(name) && !(hasDotted && /^\d+$/.test(name)),
    );

    if (record?.rule === this.#ruleId && record.tags.length > 0) {
      const targets = new Map(this.#candidates.map(({ name, target }) => [name, target]));
      if (offers.head !== null) targets.set(HEAD, offers.head);
      for (const [tag, one] of record.tags)
        if (targets.get(tag) === one.target) this.placed.set(tag, one);
    }
    // New readers alone do not make it so: they have the packages that they concern reread.
    const isSameRule = record?.rule.replace(/ \d+$/, '') === ruleId;
    const releases = countReleases(known);
    this.isPartial =
      this.#canHaveMembers && releases > 0 && !(isSameRule && record.releases === releases);
  }

  get #canHaveMembers(): boolean {
    const { tags, folders } = this.rule.settings;
    return tags === 'auto' || folders.length > 0;
  }

  /** The tags that have to be opened. With `again`, also those that an earlier crawl placed. */
  pending(again = false): Tag[] {
    if (again)
      return this.#candidates.filter(
        ({ name }) => this.#canHaveMembers && !this.#placedNow.has(name),
      );
    const pins = new Map<string | null, string | null>();
    for (const { versions } of this.known)
      for (const { tag, commit } of versions) pins.set(tag, commit);
    return this.#candidates.filter(
      ({ name, target }) => pins.get(name) !== target && !this.placed.has(name),
    );
  }

  /**
   * For a repository with no release: the folder of its package on the default branch. Null if it
   * has none, and undefined if the branch has to be opened to tell.
   */
  get headDirectory(): string | null | undefined {
    if (this.#headDirectory !== undefined) return this.#headDirectory;
    const { head } = this.offers;
    const hasReleases =
      countReleases(this.known) > 0 ||
      [...this.placed.values()].some(({ releases }) => releases.length > 0);
    if (hasReleases || this.placed.has(HEAD)) return null;
    if (head === null || this.rule.settings.tags === 'v') return '';
    const own = this.known.find(({ member }) => !member);
    return own?.described?.commit === head ? (own.unreleased?.directory ?? '') : undefined;
  }

  wanted(tags: Tag[]): Wanted[] {
    return tags.map(({ name: tag, target }) => {
      const folders = tags.length <= FEW_TAGS ? this.rule.likelyFolders(tag) : [];
      return { tag, target, version: null, folders };
    });
  }

  /** Throws `Unavailable`, but keeps what it has placed by then. */
  async place(open: OpenCommits, again = false): Promise<void> {
    const tags = this.pending(again);
    const commits = tags.filter(({ notCommit }) => !notCommit);
    const opened = await open(this.wanted(commits));
    const byTag = new Map(commits.map((tag, at) => [tag, opened[at]]));
    for (let start = 0; start < tags.length; start += TAGS_AT_ONCE) {
      const placing = tags.slice(start, start + TAGS_AT_ONCE).map(async (tag) => {
        const { name, target } = tag;
        const commit = byTag.get(tag) ?? 'not-a-commit';
        // A tag that was placed before, and has lost its commit, stays as the index has it.
        if (commit === 'absent' && again) return;
        if (commit === 'absent') throw new Unavailable(`${name} changed while it was being read`);
        const placed =
          commit === 'not-a-commit'
            ? { date: null, releases: [], refusal: commit }
            : { date: commit.date, ...(await this.rule.place(commit.snapshot, name)) };
        this.placed.set(name, { target, ...placed });
        this.#placedNow.add(name);
      });
      await Promise.allSettled(placing);
      await Promise.all(placing);
    }
    if (again) this.isPartial = false;
    if (this.headDirectory === undefined) await this.#placeHead(open);
  }

  async #placeHead(open: OpenCommits): Promise<void> {
    const target = this.offers.head ?? '';
    const [commit = 'absent'] = await open([{ tag: null, target, version: null }]);
    if (commit === 'absent')
      throw new Unavailable('its default branch changed while it was being read');
    this.#headDirectory =
      commit === 'not-a-commit' ? null : await this.rule.mainDirectory(commit.snapshot);
    if (this.#headDirectory === null) this.placed.set(HEAD, { target, date: null, releases: [] });
  }

  /** Frees what was read to place the tags, since a crawl holds thousands of repositories. */
  forgetFiles(): void {
    this.rule.forget();
    for (const { releases } of this.placed.values())
      for (const one of releases) one.siblings = undefined;
  }

  /** What the next crawl needs to know, given the repository's packages in the next index. */
  record(packages: Package[]): TagRecord | undefined {
    const tags = unaccountedTags(this.placed, packages);
    if (tags.length === 0 && !this.#canHaveMembers) return undefined;
    return { rule: this.#ruleId, releases: this.isPartial ? null : countReleases(packages), tags };
  }
}
