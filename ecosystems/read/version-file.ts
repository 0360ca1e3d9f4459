import { posix } from 'node:path';
import { limits } from '../../registry/limits.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';

const MAX_FILES = 4;
const WHOLE_FILE = /^v?\d[\w.+-]*$/;
const ASSIGNMENT = /^[ \t]*(?:__version__|version)(?:: ?\w+)?[ \t]*=[ \t]*(["'])(\d[\w.+-]*)\1/gim;

/** A file is the version, or assigns it once, as in `VERSION = "1.2"`. */
function versionIn(text: string): string | undefined {
  if (WHOLE_FILE.test(text.trim())) return text.trim();
  const [only, second] = text.matchAll(ASSIGNMENT);
  return second ? undefined : only?.[2];
}

/** The version in the first of these files that has one as a literal. */
export async function readVersionFile(
  snapshot: Snapshot,
  directory: string,
  paths: string[],
): Promise<string | undefined> {
  const versions = paths.slice(0, MAX_FILES).map(async (path) => {
    const file = await snapshot.file(posix.join(directory, path));
    if (file.kind === 'absent' || file.value.size > limits.fileBytes) return undefined;
    return versionIn(decodeText(await file.value.bytes()));
  });
  return (await Promise.all(versions)).find(Boolean);
}
