import type { Fault } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { selectReleases } from '../../registry/tags.js';
import { compareVersions } from '../../registry/versions.js';
import { remembering, treeSnapshot, type ObjectStore } from '../../transport/index.js';
import { localRemote } from '../discover/git-remote.js';

export interface LocalRelease {
  version: string;
  tag: string;
  commit: string;
  date: string | null;
  snapshot: Snapshot;
}

export interface LocalTags {
  head: { commit: string; snapshot: Snapshot } | null;
  /** Highest first. */
  releases: LocalRelease[];
  faults: { tag?: string; fault: Fault }[];
}

export const noTags: LocalTags = { head: null, releases: [], faults: [] };

/** What a first crawl would take for releases in a repository on this machine. */
export async function localTags(gitDir: string, bareTags: boolean): Promise<LocalTags> {
  const remote = localRemote(gitDir);
  const offers = await remote.offers();
  if (offers.kind === 'invalid') return { ...noTags, faults: [{ fault: offers.fault }] };
  if (offers.kind === 'absent' || offers.value.kind !== 'tags') return noTags;
  const { tags, head } = offers.value;

  // Only opening a tag shows whether it is of a commit.
  const wanted = [
    ...tags.map(({ name, target }) => ({ tag: name, target, version: null })),
    ...(head === null ? [] : [{ tag: null, target: head, version: null }]),
  ];
  const outcomes = wanted.length > 0 ? await remote.open(wanted, 0) : [];
  const opened = new Map(wanted.map(({ tag }, at) => [tag, outcomes[at]]));
  let store: ObjectStore | undefined;
  const filesOf = (tag: string | null) => {
    const outcome = opened.get(tag);
    const checkout = outcome?.kind === 'found' ? outcome.value : null;
    if (!checkout || !('objects' in checkout)) return null;
    store ??= remembering(checkout.objects);
    return { date: checkout.date, snapshot: treeSnapshot(store, checkout.tree) };
  };

  const typed = tags.map((tag) => ({
    ...tag,
    notCommit: opened.get(tag.name)?.kind === 'invalid',
  }));
  const selection = selectReleases(typed, [], bareTags);
  const releases = selection.offers.flatMap(({ version, tag, target }) => {
    const files = filesOf(tag);
    return files && tag !== null ? [{ version, tag, commit: target, ...files }] : [];
  });
  const atHead = filesOf(null);
  return {
    head: head !== null && atHead ? { commit: head, snapshot: atHead.snapshot } : null,
    releases: releases.sort((a, b) => compareVersions(b.version, a.version)),
    faults: selection.faults,
  };
}
