import { isSafeName } from './names.js';
import { decodeText } from './text.js';

/** The client's record of what it installed, in the folder that holds the packages. */
export const RECEIPTS_FILE = '.tagshelf.json';

/** The folders that such a file names; none if it is damaged. */
export function installedNames(bytes: Uint8Array): string[] {
  try {
    const { packages } = JSON.parse(decodeText(bytes)) as { packages: object };
    return Object.keys(packages).filter(isSafeName);
  } catch {
    return [];
  }
}
