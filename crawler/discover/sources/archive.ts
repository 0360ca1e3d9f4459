import { pathToFileURL } from 'node:url';
import { namedByUrl } from '../../../registry/archive-name.js';
import { isSafeName } from '../../../registry/names.js';
import { problemOf } from '../../../registry/problems.js';
import type { Source } from '../context.js';
import { singleArchive, singleRelease } from '../lists/archive-candidate.js';
import { Archives } from '../lists/archives.js';
import { locate, downloaderFor } from '../lists/fetch-list.js';

/** One release. Its name is in its manifest, so even listing it takes the download. */
export const archive: Source = async ({ location }, context, known) => {
  const place = locate(location, context.cwd);
  const url = (typeof place === 'string' ? pathToFileURL(place) : place).href;
  const archives = new Archives(context, downloaderFor(context), known);
  const summary = await archives.summary(url);

  const declared = summary.kind === 'found' ? summary.value.declaredName?.toLowerCase() : undefined;
  // The first name stays, or new files under a new name would not show as a moved release.
  const name =
    known[0]?.name ??
    (declared && isSafeName(declared) ? declared : namedByUrl(url).name.toLowerCase());
  const offers = singleRelease(url, summary);
  if (offers.kind === 'invalid')
    return { candidates: [], problems: [problemOf(offers.fault, name)] };

  const candidate = singleArchive(name, url, archives);
  const remote = { ...candidate.remote, offers: () => Promise.resolve(offers) };
  return { candidates: [{ ...candidate, remote }] };
};
