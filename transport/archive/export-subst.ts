import { appendFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { limits } from '../../registry/limits.js';
import { gitObjectId } from '../../registry/object-id.js';
import type { ArchiveFile, ArchiveFolder } from './layout.js';
import { bytesOf } from './spool.js';

/*
 * In a file with the attribute `export-subst` (gitattributes(5)), `git archive` expands `%d` and `%D`
 * to the refs that point at the commit just then: "HEAD -> main, tag: v1.0" on the day of a release,
 * and "tag: v1.0" once the branch has moved on. Dropping the branches gives the second on any day.
 */

const REF = String.raw`(?:tag: |HEAD -> )?[\w./+@#-]+`;
const REF_LIST = new RegExp(
  String.raw`(?<=^|[("']|(?<!tag): |= ?)${REF}(?:, ${REF})+(?=[)"'\r]|$)`,
  'gm',
);

function withoutBranches(text: string): string {
  return text.replace(REF_LIST, (list) => {
    const tags = list.split(', ').filter((ref) => ref.startsWith('tag: '));
    // A release's tag has a digit, which tells this list from code such as "(tag: string, more)".
    return tags.some((tag) => /\d/.test(tag)) ? tags.join(', ') : list;
  });
}

interface Rule {
  matches: (path: string) => boolean;
  isSet: boolean;
}

/** Rewrites the files that `git archive` has expanded, in the folder and the spool. True if any. */
export async function dropBranchNames(root: ArchiveFolder, spool: string): Promise<boolean> {
  const { default: picomatch } = await import('picomatch');
  const textOf = async (file: ArchiveFile | ArchiveFolder | undefined) =>
    !file || file instanceof Map || file.target !== undefined || file.size > limits.fileBytes
      ? ''
      : (await buffer(bytesOf(spool, file))).toString('latin1');

  async function rulesIn(folder: ArchiveFolder, prefix: string): Promise<Rule[]> {
    const lines = (await textOf(folder.get('.gitattributes'))).matchAll(
      /^[ \t]*([^\s#]\S{0,200})[ \t](?:.{0,500}[ \t])?([-!]?)export-subst(?!\S)/gm,
    );
    return [...lines].map(([, pattern = '', negation]) => {
      const glob = pattern.includes('/') ? pattern.replace(/^\/(?=.)/, '') : `**/${pattern}`;
      const isMatch = picomatch(glob, {
        dot: true,
        nobrace: true,
        noextglob: true,
        nonegate: true,
      });
      return { matches: (path) => isMatch(path.slice(prefix.length)), isSet: !negation };
    });
  }

  let isChanged = false;
  async function walk(folder: ArchiveFolder, prefix: string, outer: Rule[]): Promise<void> {
    const rules = [...outer, ...(await rulesIn(folder, prefix))];
    for (const [name, node] of folder) {
      if (node instanceof Map) await walk(node, `${prefix}${name}/`, rules);
      // The attributes file may itself be left out of the archive, so the usual name counts too.
      else if (
        rules.findLast((rule) => rule.matches(prefix + name))?.isSet ??
        name === '.git_archival.txt'
      ) {
        const text = await textOf(node);
        const bytes = Buffer.from(withoutBranches(text), 'latin1');
        if (bytes.length === text.length) continue;
        const { size: offset } = await stat(spool);
        await appendFile(spool, bytes);
        folder.set(name, { ...node, id: gitObjectId('blob', bytes), size: bytes.length, offset });
        isChanged = true;
      }
    }
  }
  await walk(root, '', []);
  return isChanged;
}
