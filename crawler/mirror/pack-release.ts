import {
  applyGitAttributes,
  servingEcosystem,
  type PackedRelease,
  type WorkspaceReader,
} from '../../ecosystems/index.js';
import { messageOf } from '../../registry/errors.js';
import { invalid, Unavailable, type Found, type Invalid } from '../../registry/outcome.js';
import { fault } from '../../registry/problems.js';
import type { Snapshot } from '../../registry/snapshot.js';
import {
  readReleaseSource,
  UnreadableTree,
  writeTarGz,
  writeZip,
  type RawObjects,
} from '../../transport/index.js';
import type { ArchiveBytes, MirrorItem, MirrorLedger } from './ledger.js';

/** What is left to do for a release that takes its files. */
export function pendingParts(item: MirrorItem, ledger: MirrorLedger) {
  const { mirror, unmirrored } = item.release;
  const lost = ledger.findLost(item);
  const isUndecided = mirror?.native === undefined && !mirror?.fault;
  const isUnreadable = typeof unmirrored?.source === 'string';
  const wantsNative =
    servingEcosystem(item.release)?.archive !== undefined &&
    (ledger.retries ? !mirror?.native : isUndecided && !isUnreadable);
  return {
    source: lost.source || (!mirror?.source && ledger.isWorthTrying(item, 'source')),
    native: lost.native || (wantsNative && ledger.isWorthTrying(item, 'native')),
  };
}

export const needsFiles = (item: MirrorItem, ledger: MirrorLedger) =>
  Object.values(pendingParts(item, ledger)).includes(true);

/** Files that make an ecosystem's rules throw must spoil no other release. */
export async function orFault<T>(pack: () => Promise<T>): Promise<T | Invalid> {
  try {
    return await pack();
  } catch (error) {
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    if (cause instanceof Unavailable) throw cause;
    const message = `Its archive for its own tool could not be made: ${messageOf(cause)}.`;
    return invalid(fault('not-mirrored', message, 'Fix that, and tag a new version.'));
  }
}

export function writeArchives(
  { archives }: PackedRelease,
  original: () => Promise<Uint8Array>,
): Promise<ArchiveBytes[]> {
  return Promise.all(
    archives.map(async (archive) => {
      if (archive.format === 'source') return { bytes: await original() };
      if (archive.format === 'asset') return { path: archive.path, bytes: await original() };
      const { format, path, files, folders } = archive;
      const bytes = format === 'zip' ? writeZip(files) : writeTarGz(files, undefined, folders);
      return { path, bytes: await bytes };
    }),
  );
}

export interface CommitFiles {
  objects: RawObjects;
  snapshot: Snapshot;
  workspaces: WorkspaceReader;
}

/** Makes the archives that a release lacks. Throws `Unavailable` only if git fails. */
export async function packRelease(
  item: MirrorItem,
  { objects, snapshot, workspaces }: CommitFiles,
  ledger: MirrorLedger,
): Promise<void> {
  const { pkg, release } = item;
  const pending = pendingParts(item, ledger);
  const source = await readReleaseSource(objects, release).catch((error: unknown) => {
    if (!(error instanceof UnreadableTree)) throw error;
    if (!release.mirror?.source) ledger.recordGap(item, 'source', error.message);
  });
  if (!source) return;
  let written: Promise<Uint8Array> | undefined;
  const sourceArchive = () => (written ??= source.writeArchive());
  if (pending.source) {
    const bytes = await sourceArchive();
    await (release.mirror?.source
      ? ledger.restore(item, [{ bytes }])
      : ledger.addSource(item, bytes));
  }

  const rules = servingEcosystem(release)?.archive;
  if (!rules || !pending.native) return;
  const packed = await orFault(async (): Promise<Found<PackedRelease> | Invalid | null> => {
    const { directory = '' } = release;
    const files = rules.attributes
      ? await applyGitAttributes(rules.attributes, source.files, snapshot, directory)
      : source.files;
    const workspace = workspaces.workspaceOf(snapshot, directory);
    return rules.pack({ pkg, release, files, snapshot, workspace });
  });
  const made = packed?.kind === 'found' ? await writeArchives(packed.value, sourceArchive) : [];
  if (release.mirror?.native) {
    if (packed?.kind === 'found') await ledger.restore(item, made, packed.value.metadata ?? null);
    return;
  }
  ledger.recordGap(item, 'native', undefined);
  const refusal =
    packed?.kind === 'found'
      ? await ledger.addNative(item, 'native', packed.value, made)
      : packed?.fault;
  ledger.update(item, { fault: refusal ?? undefined });
  if (!release.mirror?.native) ledger.update(item, { native: packed ? undefined : null });
}
