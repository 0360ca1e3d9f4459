import * as z from 'zod';
import { parseEntry } from '../../../registry/index-file.js';
import { fault, problemOf } from '../../../registry/problems.js';
import type { Problem } from '../../../registry/schema.js';
import { versionKey } from '../../../registry/versions.js';
import { refusalOf } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { namelessEntryGap, refusedUrl } from '../lists/bad-entry.js';
import { indexedFiles } from '../lists/indexed-files.js';
import { indexedPackage } from '../lists/indexed-package.js';
import { openIndex } from '../lists/open-index.js';
import type { Candidate } from '../source.js';

const named = z.object({ name: z.string().min(1).max(200) });

/** Another Tagshelf index, with its pins and its history of each release. */
export const otherIndex: Source = async ({ id, location }, context, known) => {
  const index = await openIndex(location, context);
  const filesOf = indexedFiles(context, index.listedBy);
  const candidates: Candidate[] = [];
  const problems: Problem[] = [];
  const names: (string | undefined)[] = [];
  const damaged = (name: string, cause: string) => {
    const message = `Its entry in ${id} is damaged (${cause}).`;
    problems.push(problemOf(fault('bad-entry', message, "Tell that index's operator."), name));
  };

  for (const [at, entry] of index.packages.entries()) {
    const name = named.safeParse(entry).data?.name.toLowerCase();
    names.push(name);
    const { pkg, damage } = parseEntry(entry);
    if (!pkg) {
      damaged(name ?? id, name ? damage : `package ${at + 1} has no name`);
      continue;
    }
    if (pkg.status === 'missing') continue;
    const url = pkg.repository?.url;
    const reason = url !== undefined && index.listedBy && refusalOf(url, index.listedBy);
    const versions = new Set(pkg.versions.map(({ version }) => versionKey(version)));
    if (reason) problems.push(problemOf(refusedUrl(url, reason), pkg.name));
    else if (versions.size < pkg.versions.length) damaged(pkg.name, 'it lists a version twice');
    else candidates.push(indexedPackage(pkg, index, filesOf(pkg)));
  }
  const listed = names.filter((name) => name !== undefined);
  const incomplete = listed.length < names.length ? namelessEntryGap(known, listed) : undefined;
  return { candidates, problems, incomplete };
};
