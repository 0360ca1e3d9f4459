import { pinOf } from '../../../registry/lookup.js';
import { versionKey } from '../../../registry/versions.js';
import type { Claim } from '../../packages/claims.js';
import type { Offer } from '../../discover/source.js';
import type { PackageContext } from '../checkout-reader.js';
import type { NotesFields, ReadResult } from '../read-result.js';

/** The offers of another index whose notes are not those that the last crawl saw there. */
export function offersWithNewNotes({ previous }: Claim, { offers }: ReadResult): Offer[] {
  const known = new Map(previous?.versions.map((one) => [versionKey(one.version), one]));
  return offers.releases.filter(({ version, target, notes }) => {
    const release = known.get(versionKey(version));
    return release && pinOf(release) === target && release.notesSeen?.index !== notes?.id;
  });
}

/** By version: the notes that another index has, as far as it publishes their text. */
export async function copyNotes(
  claim: Claim,
  result: ReadResult,
  reading: Pick<Offer, 'version'>[],
  { files, content }: Pick<PackageContext, 'files' | 'content'>,
): Promise<ReadResult['notes']> {
  const due = new Set([...reading, ...offersWithNewNotes(claim, result)].map((one) => one.version));
  const offers = result.offers.releases.filter(({ version }) => due.has(version));
  const opened = await files.open(offers);
  const copies = offers.map(async ({ version, notes }, at): Promise<[string, NotesFields]> => {
    const outcome = opened[at];
    if (!notes || outcome?.kind !== 'found' || !('prepared' in outcome.value))
      return [version, { notes: undefined, notesSeen: undefined }];
    const text = (await content.read(notes.id)) ?? (await outcome.value.prepared.content(notes.id));
    const copy = text === null ? undefined : { ...notes, id: content.keep(text) };
    return [version, { notes: copy, notesSeen: { index: notes.id } }];
  });
  return new Map([...result.notes, ...(await Promise.all(copies))]);
}
