// DATA/site: the operator's own pages, styles and files.
import { fork } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { UsageError } from '../../registry/errors.js';
import type { Index } from '../../registry/schema.js';
import { compareText } from '../../registry/versions.js';
import { fileOf } from '../catalogue/site-paths.js';
import type { SiteDraft } from '../output/site-folder.js';
import type { Page } from '../pages/page.js';
import type { TemplateJob, TemplateOutput, TemplateResult } from './run-templates.js';

const FORMATS = ['md', 'liquid', 'njk'];
/** What Eleventy reads but does not publish: https://www.11ty.dev/docs/data-cascade/ */
const ELEVENTY_INPUT = /^(_includes|_data)\/|\.11tydata\.\w+$/;

export interface OperatorSite {
  folder: string;
  /** Paths from `folder`, and from the root of the site too. */
  copies: string[];
  outputs: TemplateOutput[];
  css: string | undefined;
}

/** Hidden files are an editor's or git's, but for https://www.rfc-editor.org/rfc/rfc8615 */
export function filesUnder(folder: string, prefix = ''): string[] {
  const stats = statSync(join(folder, prefix), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.isFile() && prefix ? [prefix] : [];
  return readdirSync(join(folder, prefix))
    .filter((name) => name === '.well-known' || !/^\.|^node_modules$|~$/.test(name))
    .sort()
    .flatMap((name) => filesUnder(folder, prefix ? `${prefix}/${name}` : name));
}

async function runTemplates(folder: string, job: TemplateJob, signal?: AbortSignal) {
  const script = new URL('./run-templates.js', import.meta.url);
  const child = fork(script, {
    cwd: folder,
    execArgv: [],
    serialization: 'advanced',
    stdio: 'ignore',
    signal,
  });
  const result = await new Promise<TemplateResult>((resolve, reject) => {
    child.once('message', resolve).on('error', reject).send(job);
    child.once('exit', () =>
      resolve({ failure: 'Eleventy stopped before it had rendered the templates' }),
    );
  }).finally(() => {
    child.kill();
    signal?.throwIfAborted();
  });
  if ('failure' in result) throw new UsageError(`${folder}: ${result.failure}`);
  return result.outputs.sort((a, b) => compareText(a.source, b.source));
}

/** Templates get `index` as `registry`. */
export async function readOperatorSite(
  data: string,
  index: Index,
  signal?: AbortSignal,
): Promise<OperatorSite> {
  const folder = join(data, 'site');
  const files = filesUnder(folder).filter((path) => !ELEVENTY_INPUT.test(path));
  const copies = files.filter((path) => !FORMATS.includes(extname(path).slice(1).toLowerCase()));
  const outputs =
    copies.length < files.length
      ? await runTemplates(folder, { formats: FORMATS, index: JSON.stringify(index) }, signal)
      : [];
  const css = copies.includes('style.css')
    ? readFileSync(join(folder, 'style.css'), 'utf8')
    : undefined;
  return { folder, copies, outputs, css };
}

/**
 * The catalogue owns each of its folders whole, as the next package may need any name in one.
 * Only `assets/` is shared. Case is ignored, as some disks ignore it.
 */
function refuseClashes(
  { folder, copies, outputs }: OperatorSite,
  catalogueFiles: Iterable<string>,
): void {
  const claimOf = (file: string) =>
    file
      .toLowerCase()
      .split('/', file.startsWith('assets/') ? 2 : 1)
      .join('/');
  const reserved = new Set([
    'packages',
    'api',
    'badges',
    'content',
    'mirror',
    'assets',
    ...Array.from(catalogueFiles, claimOf),
  ]);
  const sources = new Map<string, string>();
  for (const { source, file } of [
    ...copies.map((path) => ({ source: path, file: path })),
    ...outputs,
  ]) {
    const other = sources.get(file.toLowerCase());
    const cause =
      (/^\.\.(\/|$)/.test(file) && 'that is outside the site') ||
      (reserved.has(claimOf(file)) && `the catalogue uses /${claimOf(file)}`) ||
      (other && `so is ${join(folder, other)}`);
    if (cause) {
      throw new UsageError(
        `${join(folder, source)} would be published as /${file}, but ${cause}. Rename it, or give a page another "permalink".`,
      );
    }
    sources.set(file.toLowerCase(), source);
  }
}

/** Call it once the catalogue's own files are in the draft. `pages` are those of its templates. */
export function publishOperatorSite(
  draft: SiteDraft,
  site: OperatorSite,
  pages: Page[],
  layout: (page: Page) => string,
): void {
  refuseClashes(site, draft.files);
  for (const file of site.copies) draft.write(file, readFileSync(join(site.folder, file)));
  for (const { file, content, page } of site.outputs) if (!page) draft.write(file, content);
  for (const page of pages) draft.write(fileOf(page.path), layout(page));
}
