import test from 'ava';
import {
  findInstallObstacle,
  findSnapshotObstacle,
  selectPackageFiles,
} from '../../dist/transport/index.js';
import { snapshotOf } from '../ecosystems/snapshot.js';
import { link } from '../support/repository.js';

/** `a -> b` is a link, and anything else a file. */
const entryOf = (text) => {
  const [path, linkTarget] = text.split(' -> ');
  return { path, linkTarget };
};

for (const [files, expected] of [
  [['a/b', 'a/up -> ../c', 'c', 'self -> .', 'deep -> self/a/up'], null],
  [['a -> b', 'b -> a', 'c -> gone/too', 'd -> lib\\x'], null],
  [['tools/python -> /usr/bin/python3'], 'escaping-link tools/python'],
  [['a/é -> ../../x'], 'escaping-link a/é'],
  [['a/here -> ..', 'out -> a/here/..'], 'escaping-link out'],
  [['a -> .', 'b -> A/..'], 'escaping-link b'],
  [['a -> ..\\x'], 'escaping-link a'],
  [['a -> C:\\x'], 'escaping-link a'],
  [['hooks -> .git/hooks'], 'escaping-link hooks'],
  [['sub/.GIT/config'], 'unsafe-path sub/.GIT/config'],
  [['git~1/config'], 'unsafe-path git~1/config'],
  [['.g\u200cit/config'], 'unsafe-path .g\u200cit/config'],
  [['../x'], 'unsafe-path ../x'],
  [['a -> b', 'a/file'], 'duplicate-path a'],
  [['a', 'a'], 'duplicate-path a'],
]) {
  test(`${files.join(', ')}: ${expected ?? 'installable'}`, (t) => {
    const obstacle = findInstallObstacle(files.map(entryOf));
    t.is(obstacle && `${obstacle.kind} ${obstacle.path}`, expected);
  });
}

// The member is `m`, beside `LICENSE` and `docs/a`.
for (const [files, expected] of [
  [['m/a', 'm/in -> a', 'mm/b', 'out -> /etc', '.git/x'], 'a, in -> a'],
  [['m/L -> ../LICENSE', 'm/again -> L'], 'L = LICENSE, again = LICENSE'],
  [['m/a', 'm/back -> ../m/a'], 'a, back = m/a'],
  [['m/d -> ../docs', 'docs/L -> ../LICENSE'], 'd/L = LICENSE, d/a = docs/a'],
  [['m/a', 'm/root -> ..', 'm/none -> ../gone'], 'a, without none, without root'],
  [
    ['m/d -> ../docs', 'docs/m -> ../m', 'docs/self -> .'],
    'd/a = docs/a, without d/m, without d/self',
  ],
  [['m/out -> ../../x'], 'escaping-link out'],
  [['m/d -> ../docs', 'docs/out -> /etc'], 'escaping-link d/out'],
  [['m/d -> ../docs', 'docs/.git/x'], 'unsafe-path d/.git/x'],
  [['m -> docs'], 'no-folder m'],
]) {
  test(`a member among ${files.join(', ')}: ${expected}`, (t) => {
    const result = selectPackageFiles(['LICENSE', 'docs/a', ...files].map(entryOf), 'm');
    if (result.kind) return t.is(`${result.kind} ${result.path}`, expected);
    const described = result.files.map(({ path, entry }) => {
      if (entry.linkTarget) return `${path} -> ${entry.linkTarget}`;
      return entry.path === `m/${path}` ? `${path}` : `${path} = ${entry.path}`;
    });
    const dropped = result.droppedLinks.map((path) => `without ${path}`);
    t.is([...described.sort(), ...dropped.sort()].join(', '), expected);
  });
}

test('links cannot multiply a member past the limits', (t) => {
  const level = (at) => ['a', 'b'].map((name) => `d${at}/${name} -> ../d${at + 1}`);
  const files = [
    'm/d -> ../d0',
    ...Array.from({ length: 30 }, (_, at) => level(at)).flat(),
    'd30/x',
  ];
  t.like(selectPackageFiles(files.map(entryOf), 'm'), { kind: 'too-large' });
  const large = [
    { path: 'big', size: 2 ** 27 },
    ...['m/a', 'm/b'].map((one) => entryOf(`${one} -> ../big`)),
  ];
  t.like(selectPackageFiles(large, 'm'), { kind: 'too-large' });
});

test('a snapshot is judged as its files would be, within a number of folders', async (t) => {
  const judge = async (files, ...rest) =>
    (await findSnapshotObstacle(snapshotOf(files), ...rest))?.path;
  const deep = { 'a/b/python': link('/usr/bin/python3'), 'm/x': '' };
  t.is(await judge(deep), 'a/b/python');
  t.is(await judge(deep, 'a'), 'b/python');
  t.is(await judge(deep, 'm'), undefined);
  t.is(await judge(deep, '', 3), undefined);
  t.is(await judge({ ...deep, 'm/tools': link('../a') }, 'm'), 'tools/b/python');
  t.is(await judge({ 'a/b/c/x': '', up: link('a/b/c/..') }, '', 2), undefined);
  t.is(await judge({ 'a/.GIT/config': '' }), 'a/.GIT/config');
});
