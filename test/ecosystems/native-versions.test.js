import test from 'ava';
import { composerRange } from '../../dist/ecosystems/composer/ranges.js';
import { pubRange } from '../../dist/ecosystems/dart/versions.js';
import { spellVersion } from '../../dist/ecosystems/index.js';
import { rockRange } from '../../dist/ecosystems/lua/versions.js';
import { poetryRange, pythonRange } from '../../dist/ecosystems/python/ranges.js';
import { gemRange } from '../../dist/ecosystems/ruby/versions.js';
import { hexRange } from '../../dist/ecosystems/shared/ranges/hex.js';
import { satisfies } from '../../dist/registry/ranges.js';
import { compareVersions, isPrerelease } from '../../dist/registry/versions.js';
import { read } from './snapshot.js';

// Lowest first. A star marks a pre-release.
const ORDERS = {
  'setup.py': `1.2.dev3* 1.2a0.dev1* 1.2a0* 1.2a2.dev1* 1.2a2* 1.2a2.post0.dev1* 1.2a2.post1* 1.2a10*
    1.2b1* 1.2c1* 1.2rc2* 1.2 1.2.post0 1.2.post1.dev1* 1.2.post1 1.2-2 1.2.post10 1.2.0.1 1.2.1 2.dev0* 2`,
  'a.gemspec':
    '1.0.0.beta2* 1.0.0.beta10* 1.0.0.pre* 1.0.0-1* 1.0.0-rc1* 1.0.0.rc.2* 1.0.0 1.0.0.1',
  'a.rockspec':
    '1.2beta1-1* 1.2rc1* 1.2rc1-2* 1.2rc2-1* 1.2.rc-13-0* 1.2 1.2-0 1.2-1 1.2-10 1.2.0.1-1 1.2.1-1',
  'project.clj': '1.2-b2* 1.2-beta10* 1.2-RC1* 1.2-SNAPSHOT* 1.2 1.2-sp 1.2.SP2 1.2-1 1.2-10 1.2.1',
  'composer.json': '1.2-a2* 1.2-ALPHA10* 1.2-beta2.1* 1.2-b.3* 1.2beta10* 1.2-RC1* 1.2',
  'shard.yml': '1.2-alpha* 1.2.beta* 1.2-pre2* 1.2-pre10* 1.2.rc2+a1* 1.2-rc10* 1.2',
  'a.el': '1.2-git* 1.2alpha* 1.2rc1* 1.2pre2* 1.2rc3* 1.2 1.2a 1.2.2 1.2c 1.3',
  'pubspec.yaml': '1.2.0-rc.1* 1.2.0-rc.1+1* 1.2.0 1.2.0+0 1.2.0+1 1.2.0+2 1.2.0+hotfix.10 1.2.1',
};

for (const [file, order] of Object.entries(ORDERS)) {
  test(`versions beside ${file} keep their order, and each is its own`, (t) => {
    let lower = '0';
    for (const written of order.split(/\s+/)) {
      const version = spellVersion(file, written.replace('*', ''));
      t.true(compareVersions(lower, version) < 0, `${lower} < ${version}`);
      t.is(isPrerelease(version), written.endsWith('*'), written);
      t.is(spellVersion(file, version), version, 'spelt twice');
      lower = version;
    }
  });
}

test('what is no version in its ecosystem has no spelling', (t) => {
  t.is(spellVersion('setup.py', '1!2.0'), null);
  t.is(spellVersion('a.rockspec', 'scm-1'), null);
  t.is(spellVersion('package.json', '2.0.0rc1'), null);
});

test("a manifest's version is held against its tag's in one spelling", async (t) => {
  const faultsAt = async (version) => {
    const files = { 'pyproject.toml': '[project]\nname = "tide"\nversion = "2.0.0rc1"' };
    return (await read(files, { version })).contents.faults?.map(({ code }) => code);
  };
  t.is(await faultsAt('2.0.0-rc.1'), undefined);
  t.is(await faultsAt('2.0.0-rc1'), undefined);
  t.deepEqual(await faultsAt('2.0.0'), ['version-mismatch']);
});

for (const [translate, file, constraint, allowed, refused] of [
  [pythonRange, 'setup.py', '~=1.4.5.post1', '1.4.5.post1 1.4.9', '1.4.5 1.5'],
  [pythonRange, 'setup.py', '>1.7', '1.7.0.1 1.7.1', '1.7.0 1.7.post2'],
  [pythonRange, 'setup.py', '==1.7', '1.7.0', '1.7.post0 1.7.1'],
  [pythonRange, 'setup.py', '>=2.0rc1,<3', '2.0rc2 2.9', '2.0b9 3.0a1 3'],
  [
    pythonRange,
    'setup.py',
    '>=2.7,!=3.0.*,!=3.1.*,!=3.2.*,!=3.3.*,!=3.4.*,!=3.5.*,!=3.7.1',
    '2.7 3.6 3.7.2',
    '2.6 3.0 3.5.9 3.7.1',
  ],
  [
    poetryRange,
    'setup.py',
    '^0.3 || ~1.2 || >= 3 < 4 || 5.0',
    '0.3.9 1.2.9 3.5 5.0.0',
    '0.4 1.3 4 5.0.1',
  ],
  [gemRange, 'a.gemspec', '~> 2.0.0.rc1, != 2.0.3', '2.0.0.rc2 2.0.4', '2.0.0.beta 2.0.3 2.1'],
  [gemRange, 'a.gemspec', '~> 1', '1.9', '2'],
  [rockRange, 'a.rockspec', '== 1.2', '1.2 1.2-0 1.2-3', '1.2.1-1 1.2.0.1'],
  [rockRange, 'a.rockspec', '> 1.2, <= 1.3 ~= 1.2.5', '1.2.1-1 1.3-2', '1.2-2 1.2.5-1 1.3.1'],
  [pubRange, 'pubspec.yaml', '>1.2.0<=1.3.0', '1.2.0+1 1.3.0', '1.2.0 1.3.0+1'],
  [composerRange, 'composer.json', '^2.0-beta2', '2.0-b10 2.0-RC1 2.1', '2.0-beta1 2.0-ALPHA3 3'],
  [hexRange, 'mix.exs', '~> 1.2.0 or > 2.0.0 and != 2.1.0', '1.2.9 2.2.0', '1.3.0 2.1.0'],
]) {
  test(`${translate.name} reads ${constraint}`, (t) => {
    const holds = (version) => satisfies(spellVersion(file, version), translate(constraint));
    t.deepEqual(`${allowed} ${refused}`.split(' ').filter(holds), allowed.split(' '));
  });
}

test('a constraint that cannot be translated is never "any"', (t) => {
  for (const translate of [pythonRange, poetryRange, gemRange, rockRange, pubRange, hexRange]) {
    for (const text of ['latest', '>=', ',', '=> 1', '>= 1!2']) t.is(translate(text), null, text);
  }
});

test('a range that names a pre-release also takes it as it was tagged', (t) => {
  t.is(composerRange('2.0.0-RC1'), '=2.0.0-rc.1 || =2.0.0-RC1');
});
