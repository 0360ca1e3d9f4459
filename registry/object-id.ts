import { createHash } from 'node:crypto';

/** The id that git gives an object. A content id is the blob id of the content's UTF-8 text. */
export function gitObjectId(type: 'blob' | 'tree', bytes: Uint8Array): string {
  return createHash('sha1').update(`${type} ${bytes.length}\0`).update(bytes).digest('hex');
}

export function contentId(text: string): string {
  return gitObjectId('blob', Buffer.from(text));
}
