import pLimit from 'p-limit';
import { hasOutdatedReading } from '../../ecosystems/index.js';
import { contentIdsOf, packagesByName } from '../../registry/lookup.js';
import type { Outcome } from '../../registry/outcome.js';
import type { Index, Package, Problem } from '../../registry/schema.js';
import { compareText } from '../../registry/versions.js';
import type { Offers } from '../discover/source.js';
import type { Claim, Claims, RepositoryClaim } from '../packages/claims.js';
import { refuseRepeatedNames } from '../packages/member-names.js';
import {
  formatTagRecords,
  readTagRecords,
  recordKey,
  type TagRecord,
} from '../packages/placed-tags.js';
import type { CrawlRun } from '../run.js';
import type { ReadResult } from './read-result.js';
import { RepositoryReader, type ReaderContext } from './repository-reader.js';

/** Enough to fill shared requests, and few enough that their files fit in memory. */
const REPOSITORIES_AT_ONCE = 200;

/** The claims, with each repository's members among them, and what was learnt of each. */
export interface ReadPackages extends Omit<Claims, 'claims'> {
  seen: Map<Claim, Outcome<ReadResult>>;
  /** The names of the repositories whose tags were placed. */
  placed: Set<string>;
  unread: { subject: string; reason: string }[];
  /** The packages that a refresh could not reach, and that a later crawl is to reread. */
  unrefreshed: Set<Package>;
  /** The next `tags.json`, given the next index. Undefined if it has not changed. */
  tagsFile(next: Package[], listedWhole: boolean): string | undefined;
}

/** A refresh that a quota cut short is finished, not begun again, or short quotas would never end it. */
function isRefreshUnderWay(checked: ReadonlyMap<RepositoryClaim, Outcome<Offers>>): boolean {
  return [...checked].some(
    ([{ previous, members }, { kind }]) =>
      kind === 'found' && [previous, ...members].some((pkg) => pkg?.rereadInterrupted),
  );
}

/** The packages that could not be read or, unless one repository was asked for, listed. */
function uncheckedPackages(
  { seen, unclaimed }: Pick<ReadPackages, 'seen' | 'unclaimed'>,
  { options }: CrawlRun,
): Package[] {
  const unlisted = options.only === undefined ? unclaimed : [];
  return [
    ...[...seen].flatMap(([{ previous }, { kind }]) => (kind === 'unknown' && previous) || []),
    ...unlisted.flatMap(({ previous, gone }) => (gone ? [] : previous)),
  ];
}

function readerContext(
  claims: Claims,
  refresh: boolean,
  { settings, data }: CrawlRun,
): ReaderContext {
  const { content } = data;
  const { isExcluded } = settings;
  const holders = {
    byName: packagesByName(data.previous?.packages.filter(({ name }) => !isExcluded(name)) ?? []),
    gone: new Set(claims.unclaimed.flatMap(({ previous, gone }) => (gone ? [previous] : []))),
    isExcluded,
  };
  const needsRereading = (pkg: Package) =>
    refresh || hasOutdatedReading(pkg) || contentIdsOf(pkg).some((id) => !content.has(id));
  return { settings, content, holders, needsRereading };
}

/** What members' names gave in the last crawl, for a repository that this one could not read. */
function earlierRefusals({ candidate }: RepositoryClaim, previous: Index | null) {
  const url = candidate.repository?.url;
  const isOwn = ({ code, message }: Problem) =>
    /^(?:name-taken|bad-name)$/.test(code) && message.includes(`in ${url ?? ''} `);
  return {
    problems: previous?.problems.filter(isOwn) ?? [],
    claimants: (previous?.packages ?? []).flatMap((pkg) =>
      (pkg.claimants ?? []).filter((one) => one.url === url).map((one) => [pkg, one] as const),
    ),
  };
}

function gather(
  claims: Claims,
  previous: Index | null,
  readers: RepositoryReader[],
): Omit<ReadPackages, 'tagsFile' | 'unrefreshed'> {
  const problems: Problem[] = [...claims.problems];
  const claimants = new Map(claims.claimants);
  const troubled = previous && {
    ...previous,
    packages: previous.packages.filter((pkg) => pkg.member && pkg.claimants),
  };
  for (const reader of readers) {
    const found = reader.found ?? earlierRefusals(reader.repository, troubled);
    problems.push(...found.problems);
    for (const [pkg, claimant] of found.claimants) {
      const others = claimants.get(pkg)?.filter(({ name }) => name !== claimant.name) ?? [];
      claimants.set(pkg, [...others, claimant]);
    }
  }
  const states = readers.flatMap(({ packages }) => packages);
  const refused = refuseRepeatedNames(states.map(({ claim }) => claim));
  problems.push(...refused.values());
  const seen = new Map<Claim, Outcome<ReadResult>>();
  for (const { claim, outcome } of states) {
    if (!refused.has(claim)) seen.set(claim, outcome);
    else if (claim.previous && !claim.takeover)
      seen.set({ ...claim, name: claim.previous.name }, outcome);
  }
  const continued = new Set([...seen.keys()].map(({ previous }) => previous));
  return {
    seen,
    unclaimed: claims.unclaimed.filter(({ previous }) => !continued.has(previous)),
    claimants,
    problems,
    placed: new Set(readers.flatMap(({ found, repository }) => (found ? repository.name : []))),
    unread: readers
      .flatMap(({ unread }) => unread)
      .sort((a, b) => compareText(a.subject, b.subject)),
  };
}

/** Reads what is new in every repository, and only then rereads, so a short quota goes to what is new. */
export async function readPackages(
  claims: Claims,
  checked: ReadonlyMap<RepositoryClaim, Outcome<Offers>>,
  run: CrawlRun,
): Promise<ReadPackages> {
  const refresh = run.options.refresh === true && !isRefreshUnderWay(checked);
  const context = readerContext(claims, refresh, run);
  const records = await readTagRecords(run.options.data);
  const readers = [...checked].map(
    ([repository, offers]) =>
      new RepositoryReader(repository, offers, records.get(recordKey(repository)), context),
  );
  for (const step of ['read', 'reread'] as const) {
    const due = readers.filter((reader) => reader.isDue(step));
    let done = 0;
    await pLimit(REPOSITORIES_AT_ONCE).map(due, async (reader, rank) => {
      await reader.read(step, rank);
      run.onProgress({ kind: 'step', step, done: ++done, total: due.length });
    });
  }
  const gathered = gather(claims, run.data.previous, readers);
  return {
    ...gathered,
    unrefreshed: new Set(refresh ? uncheckedPackages(gathered, run) : []),
    tagsFile(next, listedWhole) {
      const text = formatTagRecords(nextTagRecords(readers, next, records, !listedWhole));
      return text === formatTagRecords(records) ? undefined : text;
    },
  };
}

/** What the next crawl needs to know of each repository's tags. Records of unlisted ones stay if `keepsOthers`. */
function nextTagRecords(
  readers: RepositoryReader[],
  next: Package[],
  previous: ReadonlyMap<string, TagRecord>,
  keepsOthers: boolean,
): Map<string, TagRecord> {
  const byName = new Map(next.map((pkg) => [pkg.name, pkg]));
  const records = new Map(keepsOthers ? previous : []);
  for (const { repository, tags, packages } of readers) {
    const key = recordKey(repository);
    const own = packages
      .flatMap(({ claim }) =>
        [claim.name, claim.previous?.name ?? claim.name].flatMap((name) => byName.get(name) ?? []),
      )
      .filter((pkg) => pkg.repository?.url === repository.candidate.repository?.url);
    const record = tags ? tags.record([...new Set(own)]) : previous.get(key);
    if (record) records.set(key, record);
    else records.delete(key);
  }
  return records;
}
