import test from 'ava';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { storedPath } from '../../../dist/registry/mirror.js';
import { tagshelf } from '../../support/command.js';
import { projectRoot, readJson, writeFiles } from '../../support/folders.js';
import { faults } from '../../support/github/index.js';
import { Repository } from '../../support/repository.js';
import { releaseIn, startRegistry } from './support/registry.js';
import { git } from './support/runner.js';
import { offlineNpm } from './support/services.js';

test('the generated workflow sets Tagshelf up and publishes, and then has nothing to do', async (t) => {
  const registry = await startRegistry(t, { crawled: false });
  // A licence is read with a library that is loaded late.
  registry.tide.release('v1.0', {
    'README.md': '# Tide',
    'package.json': '{ "name": "tide", "license": "MIT" }',
  });
  let workflow;
  await registry.push('Start', async (cwd) => {
    const options = ['--action', 'acme/tagshelf@v1', '--data', 'my data'];
    await tagshelf(['init', 'github-org::acme', ...options], { cwd });
    workflow = readFileSync(join(cwd, '.github/workflows/crawl.yml'), 'utf8');
    writeFiles(cwd, {
      'my data/site/.well-known/security.txt': 'Contact: us',
      '.gitignore': 'content\n*.tar.gz\n',
    });
  });
  const npm = offlineNpm(t);
  const fromSource = { workflow, actionPath: projectRoot, env: npm.env };

  const first = await registry.run(fromSource);
  t.is(first.code, 0, first.log);
  t.deepEqual(first.outputs, {
    changed: 'true',
    packages: '1',
    'new-releases': '1',
    complete: 'true',
    built: 'true',
    overdue: 'false',
  });
  t.deepEqual(registry.subjects(), ['Publish tide@1.0', 'Start']);
  t.deepEqual(readJson(first.deployed, 'index.json'), registry.committed('my data/index.json'));
  const sitemap = readFileSync(join(first.deployed, 'sitemap.xml'), 'utf8');
  t.true(sitemap.includes(`${registry.pages.url}/packages/tide/`));
  const files = git(registry.remote, 'ls-tree', '-r', '--name-only', 'main');
  t.notRegex(files, /cache|_site/);
  t.regex(files, /^my data\/content\//m, 'whatever .gitignore says');
  const { source } = releaseIn(registry.committed('my data/index.json'), '1.0').mirror;
  t.true(files.includes(`my data/${storedPath(source)}`));
  t.true(existsSync(join(first.deployed, storedPath(source))));
  t.false((first.log + first.summary).includes(registry.host.token));
  t.true(existsSync(join(registry.pages.folder, '.well-known/security.txt')));
  t.is(npm.installs(), 2, "the crawl's libraries, then the site's");
  const buildCache = join(first.workspace, 'my data/.cache/site');
  t.true(existsSync(buildCache));

  const second = await registry.run(fromSource);
  t.false(existsSync(buildCache), 'only a build restores it');
  t.is(npm.installs(), 2);
  t.like(second, { code: 0, outputs: { changed: 'false', 'new-releases': '0' } });
  t.is(registry.subjects().length, 2);
  t.is(second.deployed, undefined);
  t.true(existsSync(join(registry.pages.folder, 'index.html')));
});

test('a workflow that the first release wrote gets a site on every run', async (t) => {
  const registry = await startRegistry(t);
  const workflow = readFileSync(join(projectRoot, 'test/fixtures/workflow-1/crawl.yml'), 'utf8');
  for (const changed of ['true', 'false']) {
    registry.tide.tag('v1.1');
    const buildsPages = changed === 'false';
    const { code, log, outputs, deployed } = await registry.run({ workflow, buildsPages });
    t.is(code, 0, log);
    t.is(outputs.changed, changed);
    t.truthy(releaseIn(readJson(deployed, 'index.json'), '1.1'));
  }
  t.true(existsSync(join(registry.pages.folder, 'index.html')));
  t.deepEqual(registry.subjects(), ['Publish tide@1.1', 'Start']);
});

test('a new tag is committed by name, and its problem cannot command the runner', async (t) => {
  const registry = await startRegistry(t);
  const version = '2.0 ##[error]x\n::add-mask::y <img src=z>';
  registry.tide.release('v1.1', { 'package.json': JSON.stringify({ name: 'tide', version }) });
  const { code, log, summary, deployed } = await registry.run();
  t.is(code, 0, log);
  t.is(registry.subjects()[0], 'Publish tide@1.1');
  t.truthy(releaseIn(readJson(deployed, 'index.json'), '1.1'));
  t.deepEqual(log.match(/^\s*::\S*|##\[/gm), ['::warning']);
  t.regex(summary, /tide@1\.1.*version-mismatch/s);
  t.false(summary.includes('<img'));
});

test('exit 3 still commits and deploys, with a warning', async (t) => {
  const registry = await startRegistry(t);
  registry.tide.release('v1.1', { 'README.md': 'New' });
  registry.host.add('acme/moon', Repository.of({ 'v1.0': { 'README.md': 'Moon' } }));
  registry.host.intercept = () =>
    faults.partial(({ repository, field }) => repository === 'acme/moon' && field === 'object', {
      type: 'FORBIDDEN',
    });
  const { code, log, outputs, deployed, summary } = await registry.run();
  t.is(code, 0, log);
  t.is(outputs.complete, 'false');
  t.regex(log, /^::warning title=Incomplete crawl::/m);
  t.regex(summary, /Not checked.*moon/s);
  t.is(registry.subjects()[0], 'Publish tide@1.1');
  t.truthy(releaseIn(readJson(deployed, 'index.json'), '1.1'));
});

test('exit 1 commits and deploys nothing, until the operator allows the removals', async (t) => {
  const registry = await startRegistry(t);
  registry.host.remove('acme/tide');
  const refused = await registry.run();
  t.is(refused.code, 1);
  t.is(refused.deployed, undefined);
  t.regex(refused.log, /^::error title=Crawl failed::.*allow-removals/m);
  t.regex(refused.summary, /live site stays as it was/);
  t.deepEqual(registry.subjects(), ['Start']);

  const allowed = await registry.run({ inputs: { 'allow-removals': true, refresh: true } });
  t.is(allowed.code, 0, allowed.log);
  t.is(registry.subjects()[0], 'Record the disappearance of tide');
});

test('a run on demand accepts a moved tag, but only on the default branch', async (t) => {
  const registry = await startRegistry(t);
  const moved = registry.tide.release('v1.0', { 'README.md': 'Moved' });
  await registry.push('Notice', registry.crawlIn);
  const inputs = { accept: ' tide@1.0, ' };
  t.is((await registry.run({ inputs, ref: 'refs/heads/draft' })).log, '');

  const hostile = await registry.run({ inputs: { accept: '"$(touch${IFS}owned)"' } });
  t.not(hostile.code, 0);
  t.false(existsSync(join(hostile.workspace, 'owned')));

  const { code, log } = await registry.run({ inputs });
  t.is(code, 0, log);
  t.is(registry.subjects()[0], 'Accept tide@1.0');
  t.is(releaseIn(registry.committed('data/index.json'), '1.0').commit, moved);
});

test('a registry that has been quiet for 30 days commits a record of its check', async (t) => {
  const registry = await startRegistry(t);
  await registry.push('Age', (clone) => {
    const index = readFileSync(join(clone, 'data/index.json'), 'utf8');
    const aged = index.replace(/"updatedAt": "[^"]*"/, '"updatedAt": "2020-01-01T00:00:00Z"');
    writeFiles(clone, { 'data/index.json': aged });
  });
  const { code, log } = await registry.run();
  t.is(code, 0, log);
  t.is(registry.subjects()[0], 'Record a check of the registry');
  t.is(git(registry.remote, 'diff', '--name-only', 'main~', 'main'), 'data/last-check.json');
});

test('a dispatch event checks one repository, and the registry never lists itself', async (t) => {
  const registry = await startRegistry(t);
  const { host, tide } = registry;
  for (const name of ['moon', 'registry', '.github'])
    host.add(`acme/${name}`, Repository.of({ 'v1.0': { 'README.md': name } }));
  tide.release('v1.1', { 'README.md': 'New' });
  host.requests = [];
  await registry.run({ payload: { only: 'acme/tide' } });
  t.true(host.requests.length <= 5);
  await registry.run({ inputs: { only: 'acme/registry' } });
  await registry.run();
  t.deepEqual(registry.subjects(), ['Publish moon@1.0', 'Publish tide@1.1', 'Start']);
});

test("the action's deadline ends a crawl that hangs", async (t) => {
  const registry = await startRegistry(t);
  registry.host.intercept = () => faults.hang();
  const workflow = registry.workflow.replace('commit: true', '$&\n          deadline: 0.2');
  const { code, outputs, summary } = await registry.run({ workflow });
  t.like({ code, outputs }, { code: 0, outputs: { complete: 'false' } });
  t.regex(summary, /the deadline passed/);
});
