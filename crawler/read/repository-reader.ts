import type { ContentStore } from '../../registry/content-store.js';
import { found, orUnknown, type Outcome, type Unknown } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import { rootReleases } from '../../registry/tags.js';
import { compareVersions, pickLatest } from '../../registry/versions.js';
import type { Offers } from '../discover/source.js';
import type { Claim, RepositoryClaim } from '../packages/claims.js';
import {
  findPackages,
  identityOf,
  repositoryTags,
  type FoundPackages,
} from '../packages/find-packages.js';
import { memberClaim, type NameHolders } from '../packages/member-names.js';
import type { TagRecord } from '../packages/placed-tags.js';
import { highestFirst } from '../packages/plan.js';
import type { RepositoryTags } from '../packages/repository-tags.js';
import type { Settings } from '../settings.js';
import { hasLateNotes, readNotes } from './notes/read-notes.js';
import { allWanted, pendingReads, readPackage, type PendingReads } from './read-package.js';
import type { ReadResult } from './read-result.js';
import { readReadme } from './readme.js';
import { RepositoryFiles } from './repository-files.js';

export type ReadPass = 'read' | 'reread';

export interface ReaderContext {
  settings: Settings;
  content: ContentStore;
  holders: NameHolders;
  needsRereading: (pkg: Package) => boolean;
}

interface PackageState {
  claim: Claim;
  outcome: Outcome<ReadResult>;
}

/** Every folder that the package has had. */
function foldersOf({ claim, outcome }: PackageState): string[] {
  const offered = outcome.kind === 'found' ? outcome.value.offers.releases : [];
  return [...(claim.previous?.versions ?? []), ...offered].flatMap((one) => one.directory || []);
}

/** Finds and reads the packages of one repository, or the one package of any other candidate. */
export class RepositoryReader {
  readonly tags: RepositoryTags | undefined;
  /** Until it is known which packages there are, those of the index. */
  packages: PackageState[] = [];
  /** Undefined while its tags are not all placed. */
  found: FoundPackages | undefined;
  readonly unread: { subject: string; reason: string }[] = [];

  constructor(
    readonly repository: RepositoryClaim,
    private readonly offers: Outcome<Offers>,
    record: TagRecord | undefined,
    private readonly context: ReaderContext,
  ) {
    const reason =
      offers.kind === 'found'
        ? offers.value.incomplete
        : offers.kind === 'unknown'
          ? offers.reason
          : undefined;
    if (reason !== undefined) this.unread.push({ subject: repository.name, reason });
    if (offers.kind !== 'found') this.#keepKnown(offers);
    else if (offers.value.kind === 'tags')
      this.tags = repositoryTags(repository, offers.value, context.settings, record);
    const hasUnplacedTags =
      this.tags && (this.tags.pending().length > 0 || this.tags.headDirectory === undefined);
    if (offers.kind === 'found' && !hasUnplacedTags) this.packages = this.#find();
  }

  get #head(): string | null {
    const { offers } = this;
    return offers.kind === 'found' && offers.value.kind === 'tags' ? offers.value.head : null;
  }

  isDue(pass: ReadPass): boolean {
    if (this.offers.kind !== 'found') return false;
    const results = this.packages.flatMap(({ claim, outcome }) =>
      outcome.kind === 'found' ? [{ claim, result: outcome.value }] : [],
    );
    if (pass === 'reread') {
      return (
        this.found !== undefined &&
        (this.tags?.isPartial === true || results.some(({ result }) => result.reread === 'due'))
      );
    }
    return (
      !this.found ||
      results.some(
        ({ claim, result }) =>
          allWanted(pendingReads(claim, result, this.context.settings, false)).length > 0 ||
          (result.reread !== 'due' && hasLateNotes(claim, result, this.#head)),
      )
    );
  }

  async read(pass: ReadPass, rank: number): Promise<void> {
    const { remote } = this.repository.candidate;
    const files = new RepositoryFiles(remote, rank);
    try {
      const done = await orUnknown(this.#read(pass, files));
      if (!done) return;
      this.unread.push({ subject: this.repository.name, reason: done.reason });
      if (pass === 'read' && !this.found) this.#keepKnown(done);
      else this.packages = this.packages.map((state) => this.#failed(state, pass, done));
    } finally {
      this.tags?.forgetFiles();
      await remote.close();
    }
  }

  async #read(pass: ReadPass, files: RepositoryFiles): Promise<undefined> {
    const { settings } = this.context;
    if (this.tags && pass === 'read') await this.#prefetchReadme(this.tags, files);
    await this.tags?.place(files.openCommits, pass === 'reread');
    const before = new Map(this.packages.map((state) => [state.claim.name, state]));
    const next = this.#find(before);
    if (pass === 'read') this.packages = next;
    const work = next.map((state) => {
      const { claim, outcome } = state;
      if (outcome.kind !== 'found') return { state };
      const reread = pass === 'reread' && outcome.value.reread === 'due';
      const result = outcome.value;
      return { state, due: { result, pending: pendingReads(claim, result, settings, reread) } };
    });
    await files.open(work.flatMap(({ due }) => (due ? allWanted(due.pending) : [])));

    const allFolders = [...new Set(next.flatMap(foldersOf))];
    this.packages = await Promise.all(
      work.map(async ({ state, due }): Promise<PackageState> => {
        if (!due) return state;
        const { claim } = state;
        const own = new Set(foldersOf(state));
        const siblings = allFolders.filter((folder) => !own.has(folder));
        const outcome = await orUnknown(this.#readPackage(claim, due, siblings, files));
        if (outcome.kind === 'found') return { claim, outcome };
        this.unread.push({ subject: claim.name, reason: outcome.reason });
        const earlier = pass === 'reread' ? before.get(claim.name) : undefined;
        return earlier ? this.#failed(earlier, pass, outcome) : { claim, outcome };
      }),
    );
    return undefined;
  }

  async #readPackage(
    claim: Claim,
    { result, pending }: { result: ReadResult; pending: PendingReads },
    siblings: string[],
    files: RepositoryFiles,
  ) {
    const { content } = this.context;
    const [contents, notes] = await Promise.all([
      readPackage(claim, result, pending, {
        identity: { ...identityOf(claim), siblings },
        isMember: claim.candidate.member === true,
        hasLicense: Boolean(claim.candidate.about.license),
        findsMembers: this.tags?.rule.settings.tags === 'auto',
        workspace: this.tags?.rule.workspace,
        files,
        content,
      }),
      readNotes(claim, result, pending.releases, {
        files,
        content,
        head: this.#head,
        onUnread: (reason) => this.unread.push({ subject: claim.name, reason }),
      }),
    ]);
    const reread = pending.reread ? 'done' : contents.reread;
    return found<ReadResult>({ ...contents, notes, reread });
  }

  /** Most new tags release the root, whose README then shares a request with its manifest. */
  async #prefetchReadme(tags: RepositoryTags, files: RepositoryFiles): Promise<void> {
    const pending = tags.pending().filter(({ notCommit }) => !notCommit);
    const commits = await files.openCommits(tags.wanted(pending));
    const highest = pickLatest(rootReleases(pending).sort(highestFirst));
    const { previous, members } = this.repository;
    if (
      !highest ||
      members.length > 0 ||
      compareVersions(highest.version, previous?.latest ?? '0') <= 0
    )
      return;
    const commit = commits[pending.findIndex(({ name }) => name === highest.tag)];
    // A failure shows again if the README turns out to be needed.
    if (typeof commit === 'object') readReadme(commit.snapshot).catch(() => undefined);
  }

  #find(before = new Map<string, PackageState>()): PackageState[] {
    const { repository, offers, tags, context } = this;
    if (tags) this.found = findPackages(repository, tags, context.holders);
    else if (offers.kind === 'found' && offers.value.kind === 'releases') {
      const { releases, held = [], problems = [] } = offers.value;
      const packages = [{ claim: repository, offers: { releases, held, problems, branch: null } }];
      this.found = { packages, problems: [], claimants: [] };
    }
    return (this.found?.packages ?? []).map(({ claim, offers: now }) => {
      const earlier = before.get(claim.name)?.outcome;
      if (earlier)
        return {
          claim,
          outcome: earlier.kind === 'found' ? found({ ...earlier.value, offers: now }) : earlier,
        };
      const reread = claim.previous && context.needsRereading(claim.previous) ? 'due' : 'no';
      const nothingRead = { read: new Map(), notes: new Map(), description: null };
      return { claim, outcome: found({ ...nothingRead, offers: now, reread }) };
    });
  }

  #keepKnown(outcome: Exclude<Outcome<never>, { kind: 'found' }>): void {
    const { repository } = this;
    const members = repository.members.map((pkg) => memberClaim(repository, pkg.name, pkg));
    const claims: Claim[] = repository.nameRefusal ? members : [repository, ...members];
    this.packages = claims.map((claim) => ({ claim, outcome }));
  }

  /** A failed reread costs a package nothing that the first pass gave it. */
  #failed(state: PackageState, pass: ReadPass, failure: Unknown): PackageState {
    const { claim, outcome } = state;
    if (outcome.kind !== 'found') return state;
    if (pass === 'read') return { claim, outcome: failure };
    const isInterrupted = failure.limited && outcome.value.reread === 'due';
    return isInterrupted
      ? { claim, outcome: found({ ...outcome.value, reread: 'interrupted' }) }
      : state;
  }
}
