import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { crawl } from '../../../dist/crawler/crawl.js';
import { readJson, tempFolder } from '../../support/folders.js';

/** A data folder that is crawled in process. It has a GitHub only if `options` name one. */
export function registry(t, sources, options = {}) {
  const data = tempFolder(t);
  return {
    data,
    text: () => readFileSync(join(data, 'index.json'), 'utf8'),
    dropCache: () => rmSync(join(data, '.cache'), { recursive: true }),
    async crawl(more) {
      const apiUrl = 'https://github.invalid/api/v3';
      const result = await crawl({ data, sources, apiUrl, ...options, ...more });
      const index = readJson(data, 'index.json');
      const { packages, problems } = index;
      return {
        ...result,
        index,
        named: Object.fromEntries(packages.map((pkg) => [pkg.name, pkg])),
        releases: packages.flatMap((pkg) => pkg.versions.map((each) => label(pkg, each))),
        problems: problems.map((problem) => `${problem.package} ${problem.code}`),
      };
    },
  };
}

function label({ name, status }, { version, withdrawn, movedTo }) {
  const marks = [status === 'missing' && 'missing', withdrawn && 'withdrawn', movedTo && 'moved'];
  return [`${name}@${version}`, ...marks].filter(Boolean).join(' ');
}

export const pkgfile = (version, more = '') => ({
  pkgfile: `(package (version v${version}) ${more})`,
});
