import { Eleventy } from '@11ty/eleventy';
import { relative } from 'node:path';
import type { Page } from '../pages/page.js';
import type { Draft } from './site-folder.js';

/** Eleventy wraps what went wrong, such as a full disk, in errors of its own. */
function rootCause(error: unknown): unknown {
  const inner =
    error instanceof Error && ('originalError' in error ? error.originalError : error.cause);
  return inner ? rootCause(inner) : error;
}

/**
 * Has Eleventy put pages in their layout and write them. It holds all that it wrote in memory,
 * so a large site is given to it a batch at a time.
 */
export async function writePages(draft: Draft, pages: Page[], layout: (page: Page) => string) {
  const byAddress = new Map(pages.map((page) => [`/${page.address}`, page]));
  const template = {
    data: {
      addresses: [...byAddress.keys()],
      pagination: { data: 'addresses', size: 1, alias: 'address' },
      permalink: ({ address }: { address: string }) => address.replace(/\/$/, '/index.html'),
      eleventyExcludeFromCollections: true,
    },
    render({ address }: { address: string }) {
      const page = byAddress.get(address);
      const html = page ? layout(page) : '';
      draft.bytes += Buffer.byteLength(html);
      return html;
    },
  };
  // An empty input folder and no config file keep the user's own Eleventy project out of it.
  const eleventy = new Eleventy(relative('.', draft.scratch), relative('.', draft.folder), {
    configPath: false,
    quietMode: true,
    config(config) {
      config.setUseGitIgnore(false);
      config.setTemplateFormats(['11ty.js']);
      config.addTemplate('pages.11ty.js', template);
    },
  });
  eleventy.disableLogger();
  try {
    await eleventy.write();
  } catch (error) {
    throw rootCause(error);
  } finally {
    // Eleventy's own listeners outlive it, and would keep the pages alive through the template.
    byAddress.clear();
  }
}
