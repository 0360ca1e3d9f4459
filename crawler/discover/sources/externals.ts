import { limits } from '../../../registry/limits.js';
import { packagesByName } from '../../../registry/lookup.js';
import { Unavailable } from '../../../registry/outcome.js';
import { problemOf } from '../../../registry/problems.js';
import type { Snapshot } from '../../../registry/snapshot.js';
import { decodeText } from '../../../registry/text.js';
import { repositoryName } from '../../../registry/urls.js';
import { remembering, treeSnapshot } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { singleArchive } from '../lists/archive-candidate.js';
import { Archives } from '../lists/archives.js';
import { badExternal, isHousekeeping, parseExternal } from '../lists/externals-file.js';
import { downloaderFor } from '../lists/fetch-list.js';
import { listedRepository } from '../lists/listed-repository.js';
import { hasFullName } from '../names.js';
import type { Listing, Remote } from '../source.js';

/** A repository in which each file is named for a package and holds its URL. */
export const externals: Source = async ({ location: listedBy }, context, known) => {
  const { only } = context;
  const isWanted = (url: string | undefined) => only === undefined || hasFullName(url, only);
  // Reading the list costs several requests, so a new entry waits for a whole crawl.
  if (only !== undefined && !known.some(({ repository }) => isWanted(repository?.url)))
    return { candidates: [] };
  const list = await context.repository(repositoryName(listedBy), listedBy);
  if (!list) throw new Unavailable('the repository is private. Set includePrivate to read it');
  const entries = await readEntries(list.remote, listedBy).finally(() => list.remote.close());

  if (!entries && known.length > 0) throw new Unavailable('the repository has no default branch');

  const web = downloaderFor(context);
  const archives = new Archives(context, web, known, listedBy);
  const knownByName = packagesByName(known);
  const parts = await Promise.all(
    (entries ?? []).map(async ({ file, entry }): Promise<Listing> => {
      const name = file.toLowerCase();
      if (!isWanted(entry.kind === 'found' ? entry.value.url : undefined))
        return { candidates: [] };
      if (entry.kind === 'invalid') {
        return { candidates: [], problems: [problemOf(entry.fault, name)] };
      }
      const { url, isArchive } = entry.value;
      if (isArchive) return { candidates: [singleArchive(name, url, archives)] };
      return listedRepository({ name, url, listedBy, known: knownByName.get(name) }, web, context);
    }),
  );
  return {
    candidates: parts.flatMap((part) => part.candidates),
    problems: parts.flatMap((part) => part.problems ?? []),
  };
};

async function readEntries(remote: Remote, listedBy: string) {
  const offers = await remote.offers();
  if (offers.kind === 'invalid') throw new Unavailable(offers.fault.message);
  if (offers.kind === 'absent') throw new Unavailable('there is no such repository');
  const head = offers.value.kind === 'tags' ? offers.value.head : null;
  if (!head) return null;
  const [checkout] = await remote.open([{ target: head, tag: null, version: null }], 0);
  if (checkout?.kind !== 'found' || !('objects' in checkout.value)) {
    throw new Unavailable('its default branch could not be read');
  }
  const objects = remembering(checkout.value.objects);
  const snapshot = treeSnapshot(objects, checkout.value.tree);
  const files = (await objects.tree(checkout.value.tree)).filter(
    ({ name, kind }) => (kind === 'file' || kind === 'link') && !isHousekeeping(name),
  );
  return Promise.all(
    files.map(async ({ name }) => ({
      file: name,
      entry: await readEntry(snapshot, name, listedBy),
    })),
  );
}

async function readEntry(snapshot: Snapshot, name: string, listedBy: string) {
  const file = await snapshot.file(name);
  if (file.kind === 'absent') return badExternal('Its file is a link that leads to no file.');
  if (file.value.size > limits.fileBytes) return badExternal('Its file is larger than 1 MB.');
  return parseExternal(decodeText(await file.value.bytes()), listedBy);
}
