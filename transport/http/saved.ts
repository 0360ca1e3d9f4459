import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { readIfPresent, writeAtomically } from '../../registry/files.js';
import { withoutCredentials } from '../../registry/urls.js';
import type { Validators } from './headers.js';

export interface Saved<T> {
  validators: Validators;
  value: T;
}

const validators = z.object({ etag: z.string().optional(), lastModified: z.string().optional() });

/** Where to keep what a URL gave, so that a 304 can stand for it. A damaged file is a miss. */
export function savedDownload<T>(folder: string, url: string, value: z.ZodType<T>) {
  const key = createHash('sha256').update(withoutCredentials(url)).digest('hex');
  const path = join(folder, `${key}.json`);
  return {
    async read(): Promise<Saved<T> | undefined> {
      try {
        const text = (await readIfPresent(path))?.toString() ?? '';
        return z.object({ validators, value }).parse(JSON.parse(text));
      } catch {
        return undefined;
      }
    },
    write: (saved: Saved<T>) => writeAtomically(path, JSON.stringify(saved)),
  };
}
