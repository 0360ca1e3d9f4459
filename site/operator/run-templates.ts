// A process of its own, started in DATA/site. Eleventy takes its project from the working folder,
// and caches templates for as long as it runs.
import { Eleventy } from '@11ty/eleventy';
import GithubSlugger from 'github-slugger';
import { fromHtml } from 'hast-util-from-html';
import { toHtml } from 'hast-util-to-html';
import { toString } from 'hast-util-to-string';
import { posix } from 'node:path';
import { visit } from 'unist-util-visit';
import * as z from 'zod';
import { messageOf } from '../../registry/errors.js';
import { rootFrom } from '../catalogue/site-paths.js';
import { styleBlocks } from '../readme/blocks.js';
import { addClass, element } from '../readme/elements.js';
import { highlightCode } from '../readme/highlight.js';
import { escapeValue, restoreInHtml, restoreText } from './escape.js';

export interface TemplateJob {
  formats: string[];
  /** As JSON. */
  index: string;
}

export interface TemplateOutput {
  /** The template, from DATA/site. */
  source: string;
  /** The file to write, from the root of the site. */
  file: string;
  content: string;
  /** Absent for what gets no layout: a whole document, or a file that is not HTML. */
  page?: { title: string; description: string; inNavigation: boolean };
}

export type TemplateResult = { outputs: TemplateOutput[] } | { failure: string };

const OUTPUT = '_site';
const text = z
  .union([z.string(), z.number()])
  .transform((value) => restoreText(String(value)))
  .catch('');
const entrySchema = z.object({
  inputPath: z.string(),
  outputPath: z.string().catch(''),
  content: z.string().catch(''),
  data: z.object({
    title: text,
    description: text,
    eleventyExcludeFromCollections: z.unknown().optional(),
    pagination: z.object({ pageNumber: z.number().optional() }).optional(),
  }),
});

/** Styles it as a README, and makes a link such as `/browse/` work wherever the site is hosted. */
function finishPage(html: string, file: string, title: string) {
  const tree = fromHtml(html, { fragment: true });
  const slugger = new GithubSlugger();
  let heading: string | undefined;
  visit(tree, 'element', (node) => {
    const { properties, tagName } = node;
    for (const name of ['href', 'src', 'action', 'poster']) {
      const url = properties[name];
      if (typeof url === 'string') properties[name] = url.replace(/^\/(?!\/)/, rootFrom(file));
    }
    const [, align] = /^text-align:(\w+)$/.exec(String(properties.style)) ?? [];
    if (align) Object.assign(properties, { align, style: undefined });
    if (!/^h[1-6]$/.test(tagName)) return;
    properties.id ??= slugger.slug(toString(node)) || undefined;
    addClass(node, `level-${tagName.slice(1)}`);
    if (tagName === 'h1') heading ??= toString(node);
  });
  if (heading === undefined && title)
    tree.children.unshift(element('h1', { className: ['level-1'] }, title));
  styleBlocks(tree);
  highlightCode(tree);
  const characterReferences = { useNamedReferences: true };
  return { heading, content: toHtml(tree, { allowDangerousHtml: true, characterReferences }) };
}

function outputOf({
  inputPath,
  outputPath,
  data,
  ...entry
}: z.infer<typeof entrySchema>): TemplateOutput {
  const [source, file] = [
    posix.normalize(inputPath),
    posix.relative(OUTPUT, restoreText(outputPath)),
  ];
  const html = restoreInHtml(entry.content);
  if (!file.endsWith('.html') || /^\s*<(!doctype|html)/i.test(html))
    return { source, file, content: html };
  const { heading, content } = finishPage(html, file, data.title);
  const title = data.title || heading || posix.parse(source).name;
  const inNavigation =
    Boolean(data.title) && !data.eleventyExcludeFromCollections && !data.pagination?.pageNumber;
  return {
    source,
    file,
    content,
    page: { title, description: data.description || title, inNavigation },
  };
}

async function run({ formats, index }: TemplateJob): Promise<TemplateOutput[]> {
  const eleventy = new Eleventy('.', OUTPUT, {
    configPath: false,
    quietMode: true,
    config(config) {
      config.setUseGitIgnore(false);
      config.ignores.add('**/.*').add('**/.*/**');
      config.setTemplateFormats(formats);
      config.setLiquidOptions({ outputEscape: escapeValue });
      // Liquid's own would escape a second time.
      for (const name of ['escape', 'escape_once']) config.addLiquidFilter(name, escapeValue);
      config.setNunjucksEnvironmentOptions({ autoescape: true });
      // Eleventy reserves the name `pkg`, which is the natural one for a package.
      config.setFreezeReservedData(false);
      config.addGlobalData('registry', JSON.parse(index));
      for (const key of [
        'title',
        'description',
        'eleventyExcludeFromCollections',
        'pagination.pageNumber',
      ])
        config.dataFilterSelectors.add(key);
    },
  });
  eleventy.disableLogger();
  const entries = z.array(entrySchema).parse(await eleventy.toJSON());
  return entries.filter(({ outputPath }) => outputPath).map(outputOf);
}

/** Eleventy's own error names the template, and the innermost one the cause. */
function explain(error: unknown): string {
  const messages = [];
  for (
    let at = error;
    at instanceof Error;
    at = 'originalError' in at ? at.originalError : at.cause
  )
    messages.push(at.message.replace(/\s+/g, ' ').trim());
  const [outer = messageOf(error), inner] = messages;
  return inner ? `${outer}: ${inner}` : outer;
}

process.once('message', (job: TemplateJob) => {
  const send = (result: TemplateResult) => process.send?.(result);
  run(job).then(
    (outputs) => send({ outputs }),
    (error: unknown) => send({ failure: explain(error) }),
  );
});
