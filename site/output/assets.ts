import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dataPaths } from '../../registry/data-folder.js';
import { UsageError } from '../../registry/errors.js';
import { readIfPresent } from '../../registry/files.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { LANGUAGES } from '../catalogue/languages.js';
import { hasFileView } from '../catalogue/source-links.js';
import { MARK_PATH } from '../components/icons.js';
import { accentShades } from './accent.js';
import type { SiteDraft } from './site-folder.js';

/** Paths from the root. Each ends in a hash of its file, so that no browser keeps an old one. */
export interface SiteAssets {
  style: string;
  script: string;
  worker: string;
  /** Only where there are archives to read. */
  fileView?: string;
  icon: string;
  logo?: string;
  /** The operator's own stylesheet. */
  operatorStyle?: string;
  /** The stylesheets themselves, for the page that cannot know where the root is. */
  css: string;
}

async function bundle(path: string, format: 'iife' | 'esm' = 'iife'): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(import.meta.resolve(path))],
    bundle: true,
    format,
    minify: true,
    write: false,
    target: ['chrome100', 'firefox100', 'safari15.4'],
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  return outputFiles.map(({ text }) => text).join('');
}

const LOGO_FORMATS = ['.svg', '.png', '.jpg', '.jpeg', '.gif', '.webp', '.avif'];

async function readLogo(data: string, logo: string): Promise<Buffer> {
  const invalid = (text: string) => new UsageError(`${dataPaths(data).config}: "logo" ${text}`);
  if (/^(\w+:)?\/\//.test(logo)) {
    throw invalid(
      `must be a file, as pages load nothing from other hosts. Save it in ${data} and give its name.`,
    );
  }
  if (!LOGO_FORMATS.includes(extname(logo).toLowerCase())) {
    throw invalid(`must be an image: ${LOGO_FORMATS.join(', ')}.`);
  }
  const bytes = await readIfPresent(resolve(data, logo));
  if (!bytes) throw invalid(`names ${logo}, which is not there. Give its path from ${data}.`);
  return bytes;
}

const versioned = (path: string, content: string | Buffer) =>
  `${path}?v=${createHash('sha1').update(content).digest('hex').slice(0, 8)}`;

export function addAsset(draft: SiteDraft, name: string, content: string | Buffer): string {
  draft.write(`assets/${name}`, content);
  return versioned(`assets/${name}`, content);
}

/** Each language is a file of its own, which the view loads when it meets one. */
async function writeFileView(draft: SiteDraft): Promise<string> {
  const languages = Object.keys(LANGUAGES).map(async (name) =>
    addAsset(
      draft,
      `languages/${name}.js`,
      await bundle(`highlight.js/lib/languages/${name}`, 'esm'),
    ),
  );
  const [script] = await Promise.all([bundle('../browser/files/main.js', 'esm'), ...languages]);
  return addAsset(draft, 'files.js', script);
}

export async function writeAssets(
  draft: SiteDraft,
  data: string,
  { config, listed }: Catalogue,
  operatorCss?: string,
): Promise<SiteAssets> {
  const add = (name: string, content: string | Buffer) => addAsset(draft, name, content);
  const logo =
    config.logo &&
    add(`logo${extname(config.logo).toLowerCase()}`, await readLogo(data, config.logo));
  const [styles, script, worker] = await Promise.all([
    bundle('../../../site/assets/site.css'),
    bundle('../browser/main.js'),
    bundle('../browser/search/search-worker.js'),
  ]);
  const shades = accentShades(config.accentColor);
  const variables = Object.entries(shades).map(([name, colour]) => `--${name}:${colour}`);
  const css = `${styles.trim()}:root{${variables.join(';')}}`;
  const mark = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="${shades.brand}" fill-rule="evenodd" d="${MARK_PATH}"/></svg>`;
  return {
    css: css + (operatorCss ?? '').replaceAll('</', '<\\/').replace(/\r\n?/g, '\n'),
    operatorStyle: operatorCss && versioned('style.css', operatorCss),
    logo,
    style: add('site.css', css),
    script: add('site.js', script),
    worker: add('search-worker.js', worker),
    fileView: listed.some(hasFileView) ? await writeFileView(draft) : undefined,
    icon: logo || add('icon.svg', mark),
  };
}
