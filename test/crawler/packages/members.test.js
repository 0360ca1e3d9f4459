import test from 'ava';
import { join } from 'node:path';
import { readContent } from '../../../dist/registry/data-folder.js';
import { faults } from '../../support/github/index.js';
import { Repository } from '../../support/repository.js';
import { crate, npm, startMonorepo, workspace } from './monorepos.js';

const needs = ({ dependencies }) => dependencies.map((one) => [one.name, one.range, one.package]);
const memberAt = (folder, name, version) =>
  workspace({ moon: '1.0.0' }, { [`${folder}/package.json`]: npm(name, version) });

test('a member has its own README, manifest and dependencies, with what it inherits', async (t) => {
  const dependencies = { '@sea/moon': 'workspace:^', salt: 'catalog:' };
  const files = workspace(
    { tide: '1.0.0', moon: '0.4.0' },
    {
      'README.md': '# All of them',
      'pnpm-workspace.yaml': "packages: ['packages/*']\ncatalog:\n  salt: ^2.1.0\n",
      'packages/tide/package.json': npm('@sea/tide', '1.0.0', {
        description: 'Tides',
        dependencies,
      }),
    },
  );
  const { crawl, git, data, pkg, release } = await startMonorepo(t, { '@sea/tide@1.0.0': files });
  git.tag('@sea/moon@0.4.0');
  await crawl();
  t.like(pkg('sea-tide'), { member: true, description: 'Tides', ecosystem: 'npm' });
  t.is(await readContent(data, pkg('sea-tide').readme), '# tide 1.0.0\n');
  const [tide, moon] = [release('sea-tide', '1.0.0'), release('sea-moon', '0.4.0')];
  t.like(tide, {
    commit: moon.commit,
    tree: moon.tree,
    manifest: 'package.json',
    declaredName: '@sea/tide',
  });
  t.deepEqual(needs(tide), [
    ['@sea/moon', '>=0.4.0 <0.5', 'sea-moon'],
    ['salt', '>=2.1.0 <3', null],
  ]);
});

test('a crate inherits its version, licence and ranges', async (t) => {
  const inheriting = (name, more = '') =>
    `[package]\nname = "${name}"\nversion.workspace = true\nlicense.workspace = true\n${more}`;
  const { crawl, pkg, release, listed } = await startMonorepo(t, {
    'v2.0.0': {
      'Cargo.toml': `[workspace]\nmembers = ["*"]\n[workspace.package]\nversion = "2.0.0"\nlicense = "MIT"\n[workspace.dependencies]\nmoon = { path = "moon", version = "2" }`,
      'tide/Cargo.toml': inheriting('tide', '[dependencies]\nmoon.workspace = true'),
      'moon/Cargo.toml': inheriting('moon'),
    },
  });
  await crawl();
  t.deepEqual(listed(), { moon: '2.0.0:moon', tide: '2.0.0:tide' });
  t.is(pkg('tide').license, 'MIT');
  t.deepEqual(needs(release('tide', '2.0.0')), [['moon', '>=2 <3', 'moon']]);
});

test('a member keeps its history when it moves, is renamed and vanishes', async (t) => {
  const { crawl, git, listed, pkg, problems } = await startMonorepo(t, {
    'tide@1.0.0': memberAt('packages/tide', 'tide', '1.0.0'),
  });
  await crawl();
  git.release('tide@1.1.0', memberAt('packages/water', 'tide', '1.1.0'));
  await crawl();
  git.release('wave@2.0.0', memberAt('packages/water', 'wave', '2.0.0'));
  await crawl();
  git.release('moon@1.0.0', workspace({ moon: '1.0.0', sun: '1.0.0' }));
  await crawl();
  t.deepEqual(listed(), {
    'sea-moon': '1.0.0:packages/moon',
    wave: '2.0.0:packages/water 1.1.0:packages/water 1.0.0:packages/tide',
  });
  t.like(pkg('wave'), { formerNames: ['tide'], status: 'active', latest: '2.0.0' });
  t.deepEqual(problems(), []);
});

test('moved tags of a member stay pinned and are one problem, and a deleted one is withdrawn', async (t) => {
  const at = (version) => workspace({ tide: version, moon: '1.0.0' });
  const versions = ['1.0.0', '1.1.0', '1.2.0'];
  const { crawl, git, release, problems, index, accept } = await startMonorepo(
    t,
    Object.fromEntries(versions.map((version) => [`tide@${version}`, at(version)])),
  );
  await crawl();
  const { commit } = release('sea-tide', '1.1.0');
  git.deleteTag('tide@1.2.0');
  git.release('tide@1.0.0', at('1.0.0'));
  const movedTo = git.release('tide@1.1.0', at('1.1.0'));
  await crawl();
  t.like(release('sea-tide', '1.1.0'), { commit, movedTo });
  t.true(release('sea-tide', '1.2.0').withdrawn);
  t.deepEqual(problems(), ['tag-moved sea-tide tide@1.1.0']);
  t.regex(index().problems[0].message, /The same goes for tide@1\.0\.0\.$/);

  await accept(index().problems[0].fix.split(' ').at(-1));
  await crawl();
  t.like(release('sea-tide', '1.1.0'), { commit: movedTo, directory: 'packages/tide' });
  t.deepEqual(problems(), []);
});

test('a repository’s name beats a member’s, but takes none that is published', async (t) => {
  const files = {
    'tide/Cargo.toml': crate('tide', '1.0.0'),
    'moon/Cargo.toml': crate('moon', '1.0.0'),
  };
  const { crawl, add, git, pkg, problems } = await startMonorepo(t, { 'tide-v1.0.0': files });
  git.tag('moon-v1.0.0');
  add('tide', '5.0.0');
  await crawl();
  t.like(pkg('tide'), { latest: '5.0.0', member: undefined });
  t.deepEqual(problems(), ['name-taken tide']);

  add('moon', '5.0.0');
  await crawl();
  t.like(pkg('moon'), { latest: '1.0.0', member: true });
  t.true(problems().some((problem) => problem.endsWith(' moon')));
});

test('a dependency means the crate that left its monorepo, not the releases that stayed', async (t) => {
  const { crawl, github, release } = await startMonorepo(t, {
    'sea_json-v0.5.0': {
      'json/Cargo.toml': crate('sea_json', '0.5.0'),
      'core/Cargo.toml': crate('core', '1.0.0'),
    },
  });
  const host = (name, manifest) =>
    github.add(`acme/lib-${name}`, Repository.of({ 'v1.0.0': { 'Cargo.toml': manifest } }));
  host('json', crate('sea_json', '1.0.0'));
  host('app', crate('app', '1.0.0', '[dependencies]\nsea_json = "1"'));
  await crawl();
  t.is(release('app', '1.0.0').dependencies[0].package, 'json');
});

test('an unmet development dependency is no problem', async (t) => {
  const asking = (kind, version) =>
    workspace(
      { moon: '1.0.0' },
      { 'packages/tide/package.json': npm('tide', version, { [kind]: { '@sea/moon': '^2' } }) },
    );
  const { crawl, git, problems } = await startMonorepo(t, {
    'tide@1.0.0': asking('devDependencies', '1.0.0'),
  });
  git.tag('moon@1.0.0');
  await crawl();
  t.deepEqual(problems(), []);
  git.release('tide@1.1.0', asking('dependencies', '1.1.0'));
  await crawl();
  t.deepEqual(problems(), ['unsatisfied-dependency tide tide@1.1.0']);
});

test('exclude erases one member, and it comes back whole', async (t) => {
  const { crawl, configure, listed } = await startMonorepo(t, {
    'v1.0.0': workspace({ tide: '1.0.0', moon: '1.0.0' }),
  });
  await crawl();
  const whole = listed();
  configure('exclude: [sea-moon]');
  await crawl();
  t.deepEqual(Object.keys(listed()), ['sea-tide']);
  configure('');
  await crawl();
  t.deepEqual(listed(), whole);
  t.is(Object.keys(whole).length, 2);
});

test('members go missing with their repository, and a newcomer of that name takes none', async (t) => {
  const { crawl, github, index, accept, pkg } = await startMonorepo(t, {
    'v1.0.0': workspace({ tide: '1.0.0', moon: '1.0.0' }),
  });
  await crawl();
  github.remove('acme/lib-sea');
  github.add(
    'acme/lib-sea',
    Repository.of({ 'v2.0.0': workspace({ tide: '2.0.0', moon: '2.0.0' }) }),
  );
  await crawl({ allowRemovals: true });
  t.deepEqual(
    index().packages.map(({ status, latest }) => `${status} ${latest}`),
    ['missing 1.0.0', 'missing 1.0.0'],
  );
  await accept('sea-tide');
  await crawl();
  t.like(pkg('sea-tide'), { status: 'active', latest: '2.0.0', versions: { length: 2 } });
  t.like(pkg('sea-moon'), { status: 'missing', latest: '1.0.0' });
});

test('--only finds a member’s new tag in at most 5 requests', async (t) => {
  const { crawl, github, git, pkg, add } = await startMonorepo(t, {
    'tide@1.0.0': workspace({ tide: '1.0.0', moon: '1.0.0' }),
  });
  git.tag('moon@1.0.0');
  add('other', '1.0');
  await crawl();
  git.release('tide@1.1.0', workspace({ tide: '1.1.0', moon: '1.0.0' }));
  github.requests.length = 0;
  await crawl({ only: 'acme/lib-sea' });
  t.deepEqual(
    ['sea-tide', 'sea-moon', 'other'].map((name) => pkg(name).latest),
    ['1.1.0', '1.0.0', '1.0'],
  );
  t.true(github.requests.length <= 5, `${github.requests.length} requests`);
});

test('wherever the quota ends, each member is whole or waits, and the next crawl completes', async (t) => {
  const { crawl, github, git, root } = await startMonorepo(t, {
    'tide@1.0.0': workspace({ tide: '1.0.0', moon: '1.0.0' }),
  });
  git.tag('moon@1.0.0');
  git.release('v2.0.0', workspace({ tide: '2.0.0', moon: '2.0.0' }));
  const full = await crawl();
  const needed = github.requests.length;
  t.true(needed > 3);
  for (let allowed = 2; allowed < needed; allowed++) {
    const data = join(root, `after-${allowed}`);
    let left = allowed;
    github.intercept = () => (left-- > 0 ? undefined : faults.rateLimit(3600));
    const short = await crawl({ data, maxWaitSeconds: 1 });
    t.false(short.complete);
    for (const { versions } of short.index.packages) t.is(versions.length, 2);
    github.intercept = undefined;
    t.deepEqual((await crawl({ data })).index.packages, full.index.packages);
  }
});
