import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import * as z from 'zod';
import { readIfPresent, writeAtomically } from '../../registry/files.js';
import { withoutCredentials } from '../../registry/urls.js';

/** What makes a request conditional: RFC 9110, section 8.8. */
export interface Validators {
  etag?: string;
  lastModified?: string;
}

export function conditionalHeaders({ etag, lastModified }: Validators): Record<string, string> {
  if (etag) return { 'if-none-match': etag };
  return lastModified ? { 'if-modified-since': lastModified } : {};
}

export function validatorsOf({ headers }: IncomingMessage): Validators {
  const lastModified = headers['last-modified'];
  // A date has whole seconds: it cannot vouch for a file written in the second that it was sent.
  const isReliable = Date.parse(lastModified ?? '') < Date.parse(headers.date ?? '');
  return { etag: headers.etag, lastModified: isReliable ? lastModified : undefined };
}

interface Saved<T> {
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
