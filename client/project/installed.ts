import { lstat, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { nullIfMissing } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import { isSafeName } from '../../registry/names.js';
import { RECEIPTS_FILE } from '../../registry/receipts.js';
import { decodeText } from '../../registry/text.js';
import { digestOf, filesIn, shownPath, type PackageFile } from '../store/package-files.js';
import { sortedObject } from './json-file.js';

const receiptSchema = z.object({
  /** Its lock entry's `identityOf`. */
  identity: z.string(),
  label: z.string(),
  /** Of the files as they were written; null for a link. */
  digest: z.string().nullable(),
  /** A short hash and the path of each of those files. The first release wrote none. */
  files: z.array(z.string()).optional(),
  /** The folders inside it that module names start from. */
  roots: z.array(z.string()),
  /** Other paths by which its modules are imported, each with its folder. The first release wrote none. */
  links: z.record(z.string(), z.string()).optional(),
});

const receiptsSchema = z.object({
  formatVersion: z.literal(1),
  packages: z.record(z.string().refine(isSafeName), receiptSchema),
});

/** What was put in one folder. The lock cannot tell, since a `git pull` may have replaced it. */
export type Receipt = z.infer<typeof receiptSchema>;

export const receiptsFile = (packagesFolder: string) => join(packagesFolder, RECEIPTS_FILE);

/** Without its receipt a folder counts as the user's own, so losing this file loses no work. */
export async function readReceipts(packagesFolder: string): Promise<Map<string, Receipt>> {
  const bytes = await readIfPresent(receiptsFile(packagesFolder));
  try {
    const json: unknown = bytes && JSON.parse(decodeText(bytes));
    return new Map(Object.entries(receiptsSchema.parse(json).packages));
  } catch {
    return new Map();
  }
}

export function formatReceipts(receipts: Map<string, Receipt>): string {
  return `${JSON.stringify({ formatVersion: 1, packages: sortedObject(receipts) }, null, 2)}\n`;
}

/** What Finder, Explorer and Dolphin leave in a folder that they show. */
const LITTER = /(^|\/)(\.DS_Store|\._[^/]+|Thumbs\.db|desktop\.ini|\.directory)$/i;

const withoutLitter = (files: PackageFile[]) => files.filter(({ path }) => !LITTER.test(path));

export const hasDigest = (files: PackageFile[], digest?: string | null) =>
  digestOf(files) === digest || digestOf(withoutLitter(files)) === digest;

export const fingerprintsOf = (files: PackageFile[]) =>
  withoutLitter(files).map((file) => `${digestOf([file]).slice(0, 16)} ${shownPath(file.path)}`);

/** The paths that were changed, added or removed; none if the receipt does not list its files. */
export function editedFiles(files: PackageFile[], receipt: Receipt | undefined): string[] {
  if (!receipt?.files) return [];
  const [before, now] = [new Set(receipt.files), new Set(fingerprintsOf(files))];
  const changed = [...before, ...now].filter((one) => before.has(one) !== now.has(one));
  return [...new Set(changed.map((one) => one.slice(one.indexOf(' ') + 1)))].sort();
}

export type PathContents =
  | { kind: 'nothing' }
  | { kind: 'link'; target: string | null }
  | { kind: 'folder'; files: PackageFile[] }
  | { kind: 'file' };

/** What is at the path where a package goes. */
export async function contentsAt(path: string): Promise<PathContents> {
  const stats = await lstat(path).catch(nullIfMissing);
  if (!stats) return { kind: 'nothing' };
  if (stats.isSymbolicLink())
    return { kind: 'link', target: await realpath(path).catch(() => null) };
  if (!stats.isDirectory()) return { kind: 'file' };
  const files = filesIn(path);
  return withoutLitter(files).length === 0 ? { kind: 'nothing' } : { kind: 'folder', files };
}

/** Whether replacing it could lose something of the user's. */
export function hasUsersWork(contents: PathContents, receipt: Receipt | undefined): boolean {
  if (contents.kind === 'link') return receipt?.digest !== null;
  if (contents.kind !== 'folder') return contents.kind === 'file';
  if (hasDigest(contents.files, receipt?.digest)) return false;
  return !receipt?.files || editedFiles(contents.files, receipt).length > 0;
}
