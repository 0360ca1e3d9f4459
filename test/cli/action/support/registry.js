import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crawl } from '../../../../dist/crawler/crawl.js';
import { projectRoot, tempFolder, writeFiles } from '../../../support/folders.js';
import { startGitHub } from '../../../support/github/index.js';
import { Repository } from '../../../support/repository.js';
import { git, pushChange, runWorkflow } from './runner.js';
import { ActionsCache, startPages } from './services.js';

const ours = readFileSync(join(projectRoot, '.github/workflows/crawl.yml'), 'utf8');

/** An organization with one package, and a bare remote for its registry, crawled once if asked. */
export async function startRegistry(t, { crawled = true, ...github } = {}) {
  const host = await startGitHub(t, github);
  const tide = Repository.of({ 'v1.0': { 'README.md': '# Tide' } });
  host.add('acme/tide', tide);
  const remote = tempFolder(t);
  git(remote, 'init', '--quiet', '--bare', '--initial-branch=main');
  git(remote, 'config', 'receive.autogc', 'false');
  const crawlIn = (clone) =>
    crawl({ data: join(clone, 'data'), apiUrl: host.apiUrl, token: host.token });
  if (crawled) {
    await pushChange(t, remote, 'Start', (clone) =>
      crawlIn(writeFiles(clone, { 'data/registry.yml': 'sources: ["github-org::acme"]\n' })),
    );
  }
  const pages = await startPages(t);
  const cache = new ActionsCache(tempFolder(t));
  const machine = tempFolder(t);
  const run = (options) =>
    runWorkflow({ workflow: ours, remote, host, pages, cache, machine, ...options });
  return {
    host,
    tide,
    remote,
    crawlIn,
    push: (message, change) => pushChange(t, remote, message, change),
    workflow: ours,
    pages,
    cache,
    run,
    subjects: () => git(remote, 'log', '--format=%s', 'main').split('\n'),
    committed: (path) => JSON.parse(git(remote, 'show', `main:${path}`)),
  };
}

export const releaseIn = (index, version) =>
  index.packages.find((pkg) => pkg.name === 'tide').versions.find((r) => r.version === version);
