import * as z from 'zod';
import type { Entry } from '../../../registry/snapshot.js';
import { parsedFileSchema, type ParsedFile } from './parsed-file.js';

const entrySchema = z.object({
  name: z.string(),
  kind: z.enum(['file', 'folder', 'link', 'submodule']),
  id: z.string(),
  size: z.int(),
});

/** The part of an interface file that spares later crawls from fetching the same objects. */
const seenSchema = z.object({
  system: z.string(),
  readerVersion: z.int(),
  folders: z.record(z.string(), z.array(entrySchema)),
  files: z.record(z.string(), parsedFileSchema),
});

export type SeenObjects = z.infer<typeof seenSchema>;

/** What is known of one package's folders and source files, by object id. */
export interface ObjectMemory {
  folders: Map<string, Promise<Entry[]>>;
  files: Map<string, Promise<ParsedFile>>;
}

function seenIn(interfaceText: string): SeenObjects | undefined {
  try {
    return z.object({ seen: seenSchema }).parse(JSON.parse(interfaceText)).seen;
  } catch {
    return undefined;
  }
}

/** A damaged file, or one of other readers, only means that more is fetched. */
export function recall(
  interfaceTexts: string[],
  system: string,
  readerVersion: number,
): ObjectMemory {
  const memory: ObjectMemory = { folders: new Map(), files: new Map() };
  for (const seen of interfaceTexts.map(seenIn)) {
    if (seen?.system !== system || seen.readerVersion !== readerVersion) continue;
    for (const [id, entries] of Object.entries(seen.folders)) {
      memory.folders.set(id, Promise.resolve(entries));
    }
    for (const [key, file] of Object.entries(seen.files)) {
      memory.files.set(key, Promise.resolve(file));
    }
  }
  return memory;
}
