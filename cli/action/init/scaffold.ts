import { lstat, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, relative, resolve, sep } from 'node:path';
import { readConfig } from '../../../registry/config.js';
import { nullIfMissing, TagshelfError, UsageError } from '../../../registry/errors.js';
import { parseSource, type SourceSpec } from '../../../registry/source-notation.js';
import { withoutCredentials } from '../../../registry/urls.js';
import {
  configText,
  copiedPaths,
  SECRET_SCANNING_PATH,
  secretScanningText,
  WORKFLOW_PATH,
  workflowText,
} from './templates.js';

const ACTION = /^\w[\w-]*\/[\w.-]+(\/[\w.-]+)*@\w[\w.+/-]*$/;
const PLAIN_PATH = /^[\p{L}\p{N}_. /-]+$/u;

function checkedAction(action: string | undefined): string {
  if (action !== undefined && ACTION.test(action)) return action;
  const cause = action === undefined ? '--action is missing' : `"${action}" is not an action`;
  throw new UsageError(
    `${cause}. Give --action OWNER/REPO@REF: the GitHub repository that holds Tagshelf, and a commit or tag of it.`,
  );
}

/** The data folder as the workflow names it, from the root of the repository. */
function checkedFolder(root: string, data: string): string {
  const folder = relative(root, resolve(root, data)).replaceAll(sep, '/');
  if (PLAIN_PATH.test(folder) && folder.split('/')[0] !== '..') return folder;
  throw new UsageError(
    `The workflow cannot use "${data}" as its data folder. Give --data a plainly named folder inside this one.`,
  );
}

function checkedSource(notation: string): SourceSpec {
  const source = parseSource(notation);
  if (withoutCredentials(notation) === notation) return source;
  throw new UsageError(
    `${source.id} has credentials in it, which would be committed. Remove them.`,
  );
}

async function exists(path: string): Promise<boolean> {
  return (await lstat(path).catch(nullIfMissing)) !== null;
}

/** Writes all of the files or none, and never over another. */
async function writeNew(root: string, files: Map<string, string>): Promise<void> {
  const written: string[] = [];
  try {
    for (const path of files.keys()) await mkdir(dirname(resolve(root, path)), { recursive: true });
    for (const [path, text] of files) {
      await writeFile(resolve(root, path), text, { flag: 'wx' });
      written.push(path);
    }
  } catch (error) {
    await Promise.all(written.map((path) => rm(resolve(root, path))));
    throw error;
  }
}

function notesOn(action: string, sources: SourceSpec[]): string[] {
  const notes = sources
    .filter((source) => source.kind === 'dir')
    .map((source) => `${source.id} is a local folder, which the workflow's runner must have too.`);
  if (/@[0-9a-f]{40}$/.test(action)) return notes;
  return [...notes, `${action} can be moved. A full commit id after the @ cannot.`];
}

/** Makes the folder `root` a registry's repository. */
export async function scaffold(
  root: string,
  notations: string[],
  options: { data: string; action?: string },
) {
  const sources = notations.map(checkedSource);
  const action = checkedAction(options.action);
  const data = checkedFolder(root, options.data);
  const config = `${data}/registry.yml`;
  const taken = (path: string, fix: string) =>
    new TagshelfError(`${path} is already there, so nothing was written. ${fix}`);

  if (await exists(resolve(root, WORKFLOW_PATH)))
    throw taken(WORKFLOW_PATH, 'Edit it, or move it away.');
  const files = new Map([
    [config, configText(sources)],
    [WORKFLOW_PATH, await workflowText(action, data)],
  ]);
  // Someone who has tried a crawl by hand has the settings already, and lacks only the workflow.
  const kept = (await exists(resolve(root, config))) ? [config] : [];
  if (kept.length > 0) {
    const listed = (await readConfig(resolve(root, data))).sources.map(
      (source) => parseSource(source).id,
    );
    const lacking = sources.find((source) => !listed.includes(source.id));
    if (lacking) throw taken(config, `Add ${lacking.id} to its sources, or move it away.`);
    files.delete(config);
  }
  const notes = notesOn(action, sources);
  if (await exists(resolve(root, SECRET_SCANNING_PATH))) {
    kept.push(SECRET_SCANNING_PATH);
    const present = await readFile(resolve(root, SECRET_SCANNING_PATH), 'utf8');
    const lacking = copiedPaths(data).filter((path) => !present.includes(path));
    if (lacking.length > 0)
      notes.push(
        `Add '${lacking.join("', '")}' to paths-ignore in ${SECRET_SCANNING_PATH}, or one README with a secret blocks every release.`,
      );
  } else files.set(SECRET_SCANNING_PATH, secretScanningText(data));
  await writeNew(root, files);
  return { written: [...files.keys()], kept, notes };
}
