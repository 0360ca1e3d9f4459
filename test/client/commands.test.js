import test from 'ava';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crawl } from '../../dist/crawler/crawl.js';
import { makeSampleRepositories } from '../../dist/sample/repositories.js';
import { buildSite } from '../../dist/site/build-site.js';
import { serveSite } from '../../dist/site/serve.js';
import { mainScript, run, tagshelf } from '../support/command.js';
import { projectRoot, tempFolder, writeFiles } from '../support/folders.js';
import { startGitHub } from '../support/github/index.js';
import { testWith } from '../support/programs.js';
import { serve } from '../transport/http/server.js';
import { cachedWorld, world } from './world.js';

const withGuile = testWith('guile');

const PROGRAM = `(import (scheme base) (scheme write) (planner))
(write (plan "2026-05-04" '((paint 4) (launch 1 paint))))`;

withGuile('Guile runs a program on libraries installed from the published sample', async (t) => {
  const root = tempFolder(t, { 'app/main.scm': PROGRAM });
  const [repositories, data, out, cwd] = ['repos', 'data', 'site', 'app'].map((name) =>
    join(root, name),
  );
  await makeSampleRepositories(repositories);
  const github = await startGitHub(t);
  for (const name of readdirSync(repositories)) {
    github.add(`sample/${name.replace(/\.git$/, '')}`, join(repositories, name));
  }
  const { apiUrl, token } = github;
  await crawl({ data, sources: ['github-org::sample'], apiUrl, token });
  await buildSite({ data, out });
  const site = await serveSite({ out, port: 0 });
  t.teardown(() => site.close());

  const env = { XDG_CACHE_HOME: join(root, 'cache') };
  const command = async (...args) => {
    const { code, stdout, stderr } = await tagshelf(args, { cwd, env });
    t.is(code, 0, stderr);
    return stdout;
  };
  await command('source', 'add', `index:${site.url}`);
  t.regex(await command('search', 'plan'), /^planner .*\[plan\b/);
  await command('install', 'planner');
  t.regex(await command('list'), /^planner 0.2.0\n├── calendar .*\n│ {3}└── strings /);
  const GUILE_LOAD_PATH = (await command('path')).trim();
  const guile = await run('guile', ['--r7rs', '--no-auto-compile', 'main.scm'], {
    cwd,
    env: { GUILE_LOAD_PATH },
  });
  const plan = '((paint "2026-05-04" "2026-05-07") (launch "2026-05-08" "2026-05-08"))';
  t.is(guile.stdout, plan, guile.stderr);
});

withGuile("the manual's line for Guile loads a library that includes a file", async (t) => {
  const files = {
    'src/sky/moon.sld':
      '(define-library (sky moon) (export phase) (import (scheme base)) (include "phase.scm"))',
    'src/sky/phase.scm': '(define phase 29)',
  };
  const app = cachedWorld(t, { moon: { '1.0': { files } } }).project();
  await app.install(['moon']);
  app.write({ 'main.scm': '(import (scheme base) (scheme write) (sky moon)) (write phase)' });
  const manual = readFileSync(join(projectRoot, 'docs/installing.md'), 'utf8');
  const [line] = /^GUILE_LOAD_PATH=.*/m.exec(manual);
  const script = `tagshelf() { "${process.execPath}" "${mainScript}" "$@"; }; ${line}`;
  const env = { XDG_CACHE_HOME: tempFolder(t) };
  const { stdout, stderr } = await run('sh', ['-c', script], { cwd: app.folder, env });
  t.is(stdout, '29', stderr);
});

function commandIn(registry, env = {}) {
  const { folder } = registry.project();
  const all = {
    XDG_CACHE_HOME: join(registry.root, 'xdg'),
    TAGSHELF_SOURCES: `index:${registry.root}`,
    ...env,
  };
  return (args, cwd = folder) => tagshelf(args, { cwd, env: all });
}

test("a package's text cannot control the terminal, and --json keeps it whole", async (t) => {
  const registry = world(t, { tide: { '1.0': { modules: ['sea/tide'] } } });
  const description = 'a\x1b[2J\x9b31m\u202eb\nc';
  Object.assign(registry.packages.tide, { description, deprecated: description });
  registry.publish();
  const command = commandIn(registry);
  const runs = [
    ['search', '--module', '(sea tide)', '--json'],
    ['info', 'tide'],
    ['install', 'tide'],
  ];
  const results = await Promise.all(runs.map((args) => command(args)));
  for (const { stdout, stderr } of results) {
    t.regex(stdout, /tide/);
    t.notRegex((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
  }
  t.is(JSON.parse(results[0].stdout)[0].description, description);
});

test('flags beat the environment, and a subfolder finds its project', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  const command = commandIn(registry, {
    TAGSHELF_SOURCES: 'index:a, index:b',
    TAGSHELF_DIR: 'lib',
  });
  const app = registry.project();
  writeFiles(app.folder, { 'tagshelf.json': '{"sources": ["index:c"]}', 'src/main': '' });
  t.is((await command(['source', 'list'])).stdout, 'index:a\nindex:b\n');
  const installed = await command(
    ['install', 'tide', '--source', 'index:../..'],
    join(app.folder, 'src'),
  );
  t.like(installed, { code: 0, stdout: '+ tide 1.0\n1 package installed.\n' });
  t.regex(installed.stderr, /\[1\/1\] tide/);
  t.true(app.has('lib/tide/version'));
});

test('Ctrl-C during parallel downloads leaves the project empty', async (t) => {
  const registry = world(t, { tide: { '1.0': {} }, moon: { '1.0': {} } });
  let waiting = 0;
  // Neither request is answered, so the second comes only if they run side by side.
  const server = await serve(t, { '*': () => ++waiting === 2 && running.child.kill('SIGINT') });
  for (const pkg of Object.values(registry.packages))
    pkg.repository.url = `${server.url}/${pkg.name}`;
  registry.publish();
  const running = commandIn(registry)(['install', 'tide', 'moon']);
  t.is((await running).code, 130);
  t.deepEqual(registry.project().state(), []);
});

test('a pin is found in the history of a server that gives only what refs name', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  registry.repositories.tide.release('v1.0', { version: 'moved' });
  registry.publish();
  writeFiles(registry.root, {
    'repos/tide/config': '[core]\nbare = true\n',
    gitconfig: '[protocol]\nversion = 0\n',
  });
  const command = commandIn(registry, { GIT_CONFIG_GLOBAL: join(registry.root, 'gitconfig') });
  t.like(await command(['install', 'tide']), { code: 0 });
  t.is(registry.project().read('packages/tide/version'), '1.0');
});
