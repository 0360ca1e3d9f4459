// A release's notes are its GitHub release's, else its section of the changelog, else its tag's message.
import type { ContentStore } from '../../../registry/content-store.js';
import { orUnknown, RateLimited } from '../../../registry/outcome.js';
import type { Release } from '../../../registry/schema.js';
import { clip } from '../../../registry/text.js';
import { isPrerelease } from '../../../registry/versions.js';
import type { Wanted } from '../../discover/source.js';
import type { Claim } from '../../packages/claims.js';
import { highestFirst, wantedOf } from '../../packages/plan.js';
import type { NotesFields, ReadResult } from '../read-result.js';
import type { RepositoryFiles } from '../repository-files.js';
import { copyNotes, offersWithNewNotes } from './copy-notes.js';
import { NotesInGit, type WantedRelease } from './notes-in-git.js';

/** How long after a release the default branch is watched for its section of the changelog. */
const WATCHED_MS = 14 * 86_400_000;
/** In characters: GitHub's own limit for a release. */
const MAX_NOTES = 125_000;

export interface NotesContext {
  files: RepositoryFiles;
  content: ContentStore;
  /** The commit of the default branch. */
  head: string | null;
  onUnread(reason: string): void;
}

interface Subject {
  release: WantedRelease;
  notes: Release['notes'];
  seen: NonNullable<Release['notesSeen']>;
  /** Its own commit and tag are to be looked at. */
  isOpen: boolean;
  isOffered: boolean;
}

/** GitHub makes a draft of a release whose tag is deleted. That, or a move, leaves its notes as they were. */
function offeredAtPin({ offers }: ReadResult): (release: Wanted) => boolean {
  const keyOf = ({ tag, target }: Wanted) => `${tag ?? ''} ${target}`;
  const offered = new Set(offers.releases.map(keyOf));
  return (release) => offered.has(keyOf(release));
}

const isFromIndex = ({ source }: Claim) => source.startsWith('index:');
const hasWrittenNotes = ({ notes }: Subject) => notes !== undefined && notes.from !== 'tag';

/** Whether the listing of tags showed the tag's GitHub release to be new, edited or gone. */
function isEdited({ candidate }: Claim, tag: string | null, seen: Release['notesSeen']): boolean {
  const updatedAt = tag === null ? undefined : candidate.remote.releases?.updatedAt(tag);
  return updatedAt !== undefined && updatedAt !== (seen?.release ?? null);
}

/** Whether notes may have been written since the last crawl. Telling costs no request. */
export function hasLateNotes(claim: Claim, result: ReadResult, head: string | null): boolean {
  if (isFromIndex(claim)) return offersWithNewNotes(claim, result).length > 0;
  const due = (claim.previous?.versions ?? []).filter(({ tag, notesSeen }) => {
    const hasMoved = head !== null && (notesSeen?.head ?? head) !== head;
    return hasMoved || isEdited(claim, tag, notesSeen);
  });
  return due.length > 0 && due.map(wantedOf).some(offeredAtPin(result));
}

/** The releases being read, and those of the index that this crawl has not read, highest first. */
function subjectsOf(
  claim: Claim,
  result: ReadResult,
  reading: WantedRelease[],
  context: NotesContext,
) {
  const known = new Map(claim.previous?.versions.map((release) => [release.version, release]));
  const isOffered = offeredAtPin(result);
  const opened = new Set(reading.map(({ version }) => version));
  const others = [...known.values()]
    .filter(({ version }) => !opened.has(version) && !result.read.has(version))
    .map((one) => ({ ...wantedOf(one), version: one.version }))
    .filter(isOffered);
  return [...reading, ...others].sort(highestFirst).map((release): Subject => {
    const { version, target } = release;
    const indexed = known.get(version)?.accepted === target ? undefined : known.get(version);
    const { notes, notesSeen } = result.notes.get(version) ?? indexed ?? {};
    const isOpen = opened.has(version);
    const isLost = isOpen && notes === indexed?.notes && !context.content.has(notes?.id ?? '');
    return {
      release,
      notes: isLost ? undefined : notes,
      seen: { ...notesSeen },
      isOpen,
      isOffered: isOffered(release),
    };
  });
}

async function takeHostedNotes(subject: Subject, claim: Claim, context: NotesContext) {
  const { releases } = claim.candidate.remote;
  const { tag } = subject.release;
  if (!releases || tag === null || !subject.isOffered) return;
  if (!subject.isOpen && !isEdited(claim, tag, subject.seen)) return;
  const listedAt = releases.updatedAt(tag);
  const hosted = await orUnknown(releases.read(tag, context.files.rank));
  if (hosted && 'kind' in hosted) {
    // The release is published without them. One that is listed is asked for in the next crawl.
    if (listedAt) context.onUnread(`the notes of ${tag}: ${hosted.reason}`);
    else if (hosted.limited) throw new RateLimited(hosted.reason);
    return;
  }
  subject.seen.release = listedAt ?? hosted?.updatedAt;
  const text = hosted?.notes.trim();
  if (text) subject.notes = { id: context.content.keep(text), from: 'release' };
  else if (subject.notes?.from === 'release')
    Object.assign(subject, { notes: undefined, isOpen: true });
}

/** One changelog, the newest at hand, has most sections, and those written after their tags too. */
async function takeNotesInGit(subjects: Subject[], git: NotesInGit, hosted: Promise<unknown>) {
  const newest = subjects.find(({ isOpen }) => isOpen);
  const readSections = async () => {
    const [commit] = await git.open(newest ? [newest.release] : []);
    return Promise.all(
      subjects.map(({ release }) => git.section(commit?.changelog, release.version)),
    );
  };
  const [sections] = await Promise.all([readSections(), hosted]);
  for (const [at, subject] of subjects.entries()) {
    // The changelog of a backport is older than the one that gave the others their notes.
    const isNewer = newest === subjects[0] && subject.notes?.from !== 'release';
    if (isNewer || !hasWrittenNotes(subject)) subject.notes = sections[at] ?? subject.notes;
  }
  const lacking = subjects.filter((subject) => subject.isOpen && !hasWrittenNotes(subject));
  const own = await git.ofOwnCommits(lacking.map(({ release }) => release));
  for (const [at, subject] of lacking.entries()) subject.notes = own[at] ?? subject.notes;
}

/** Where a changelog is kept up but lacks the latest release, its section may follow on the branch. */
async function watchBranch(subjects: Subject[], git: NotesInGit, head: string | null) {
  const [latest, before] = subjects.filter(
    ({ release, isOffered }) => isOffered && !isPrerelease(release.version),
  );
  const watched = latest?.seen.head;
  for (const { seen } of subjects) seen.head = undefined;
  if (!latest || hasWrittenNotes(latest) || head === null) return;
  const { release } = latest;
  if (watched === undefined) {
    const [own] = await git.open(latest.isOpen ? [release] : []);
    if (!own?.changelog) return;
    if (before && !(await git.section(own.changelog, before.release.version))) return;
  }
  latest.seen.head = head;
  if (head === (watched ?? release.target)) return;
  const [[own], [tip]] = await Promise.all([git.open([release]), git.open([release], head)]);
  latest.notes = (await git.section(tip?.changelog, release.version)) ?? latest.notes;
  const isRecent = Date.parse(tip?.date ?? '') - Date.parse(own?.date ?? '') < WATCHED_MS;
  if (hasWrittenNotes(latest) || !isRecent) latest.seen.head = undefined;
}

/** By version: the notes of the releases that are `wanted`, and any written since the last crawl. */
export async function readNotes(
  claim: Claim,
  result: ReadResult,
  wanted: Wanted[],
  context: NotesContext,
): Promise<ReadResult['notes']> {
  const reading = wanted.filter((one): one is WantedRelease => one.version !== null);
  if (reading.length === 0 && !hasLateNotes(claim, result, context.head)) return result.notes;
  if (isFromIndex(claim)) return copyNotes(claim, result, reading, context);
  const subjects = subjectsOf(claim, result, reading, context);
  const names = [claim.name, claim.candidate.repository?.url.split('/').at(-1) ?? ''];
  const keep = (text: string) => context.content.keep(clip(text, MAX_NOTES));
  const git = new NotesInGit(context.files, keep, names);
  const hosted = Promise.all(subjects.map((subject) => takeHostedNotes(subject, claim, context)));
  await Promise.all([hosted, takeNotesInGit(subjects, git, hosted)]);
  await watchBranch(subjects, git, context.head);
  const fields = subjects.map(({ release, notes, seen }): [string, NotesFields] => [
    release.version,
    { notes, notesSeen: (seen.release ?? seen.head) ? seen : undefined },
  ]);
  return new Map([...result.notes, ...fields]);
}
