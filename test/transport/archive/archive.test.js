import { execFileSync } from 'node:child_process';
import { chmodSync, linkSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { readArchive } from '../../../dist/transport/archive/archive.js';
import { folderTreeId } from '../../../dist/transport/archive/folder-tree.js';
import { treeSnapshot } from '../../../dist/transport/object-store.js';
import { cleanEnvironment } from '../../support/command.js';
import { tempFolder, writeFiles } from '../../support/folders.js';
import { Repository } from '../../support/repository.js';
import { tarball, tarOf } from './tarball.js';

async function* inPieces(bytes, size = 65_536) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
const read = (t, bytes, size) => readArchive(inPieces(bytes, size), tempFolder(t));
const link = (linkpath) => ({ type: 'SymbolicLink', linkpath });

function gitTree(files) {
  const repository = new Repository();
  return /^tree (\w+)/.exec(repository.objects.get(repository.commit(files)).bytes)[1];
}

test('the tree id is the one git gives, from git archive, from tar and on disk', async (t) => {
  const parent = tempFolder(t);
  const deep = `${'long-folder/'.repeat(12)}${'n'.repeat(120)}`;
  const folder = writeFiles(join(parent, 'tide'), {
    ...{ 'a.b': '1', 'a/b': '2', a0: '3', 'a-': '4', B: '5', empty: '', 'run.sh': 'x' },
    ...{ 'ﬁ.txt': 'low in UTF-8', '🌊.txt': 'low in UTF-16', [deep]: 'deep' },
    large: 'wave'.repeat(100_000),
  });
  chmodSync(join(folder, 'run.sh'), 0o744);
  chmodSync(join(folder, 'B'), 0o655);
  symlinkSync('../a.b', join(folder, 'a/up'));
  symlinkSync(deep, join(folder, 'far'));
  linkSync(join(folder, 'a0'), join(folder, 'hard'));
  mkdirSync(join(folder, 'hollow/inside'), { recursive: true });
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd: folder, env: cleanEnvironment({ COPYFILE_DISABLE: '1' }) });
  run('git', 'init', '-q', '-b', 'main');
  run('git', 'add', '.');
  run('git', '-c', 'user.name=T', '-c', 'user.email=t@example.org', 'commit', '-qm', 'First');
  const tree = run('git', 'rev-parse', 'HEAD^{tree}').toString().trim();

  t.is(await folderTreeId(folder), tree);
  for (const bytes of [
    run('git', 'archive', '--format=tar.gz', '--prefix=tide-1.0/', 'HEAD'),
    run('git', 'archive', '--format=tar', 'HEAD'),
    run('tar', '-czf', '-', '-C', '..', 'tide'),
    run('tar', '--format=pax', '-czf', '-', '.'),
  ]) {
    const { value: archive } = await read(t, bytes, 1000);
    t.is(archive.tree, tree);
    const unpacked = join(tempFolder(t), 'out');
    await archive.unpack(unpacked);
    t.is(await folderTreeId(unpacked), tree);
    t.false(readdirSync(unpacked).includes('.git'));
    const { value: file } = await treeSnapshot(archive.objects, tree).file('far');
    t.is((await file.bytes()).toString(), 'deep');
  }
});

for (const [title, entries, files] of [
  ['a lone file is not a top folder', [['a', '1']], { a: '1' }],
  ['two top folders stay', Object.entries({ 'a/x': '1', 'b/x': '2' }), { 'a/x': '1', 'b/x': '2' }],
  ['only one folder is stripped', [['./top/src/a', '1']], { 'src/a': '1' }],
  ['macOS attributes of the top folder', Object.entries({ '._t': '', 't/a': '1' }), { a: '1' }],
  ['a later entry wins', ['old', 'new'].map((text) => ['t/a', text]), { a: 'new' }],
]) {
  test(`layout: ${title}`, async (t) => {
    t.is((await read(t, gzipSync(tarOf(entries)), 1)).value.tree, gitTree(files));
  });
}

const good = tarball({ a: 'x'.repeat(5000), b: 'y' });
const raw = (entries) => gzipSync(tarOf(Object.entries(entries)));
const manyFiles = () =>
  gzipSync(Buffer.concat(Array(50_001).fill(tarOf([['t/a', '']]).subarray(0, 512))));

for (const [title, bytes, message] of [
  ['a path that climbs', tarball({ '../../x': '' }), /outside its folder/],
  ['a path that climbs on Windows', tarball({ '..\\..\\x': '' }), /outside its folder/],
  ['an absolute path', raw({ '/x': '' }), /outside its folder/],
  ['an absolute link', tarball({ l: link('/x') }), /link that leaves/],
  [
    'a link out of the stripped folder',
    tarball({ l: link('../top/a'), a: '' }),
    /link that leaves/,
  ],
  ['two links that climb together', tarball({ a: link('.'), b: link('a/..') }), /leaves .*"b"/],
  ['the same, in another case', tarball({ a: link('.'), b: link('A/..') }), /leaves .*"b"/],
  ['an entry through a link', tarball({ l: link('d'), 'l/x': '' }), /beneath a link/],
  ['a file over a folder', tarball({ 'd/x': '', d: '' }), /both a file and a folder/],
  ['a hard link out', tarball({ h: { type: 'Link', linkpath: '../x' } }), /outside its folder/],
  ['a hard link to nothing', tarball({ h: { type: 'Link', linkpath: 'top/x' } }), /hard link/],
  ['a pipe', tarball({ p: { type: 'FIFO' } }), /no file, folder or link/],
  ['too many bytes', tarball({ big: { size: 201 * 2 ** 20 } }), /more than 200 MB/],
  ['too many files', manyFiles(), /more than 50,000 files/],
  ['a cut gzip', good.subarray(0, -6), /damaged/],
  ['a cut tar', gzipSync(tarOf([['a', 'x'.repeat(5000)]]).subarray(0, 2048)), /damaged/],
  ['a plain tar cut between entries', tarOf([['a', 'x']]).subarray(0, 1024), /cut short/],
  ['a second layer of gzip', gzipSync(good), /not a \.tar\.gz/],
  ['a web page', Buffer.from('<html>'.repeat(200)), /not a \.tar\.gz/],
  ['nothing', Buffer.alloc(0), /not a \.tar\.gz/],
  ['only folders', tarball({ d: { type: 'Directory' } }), /holds no files/],
]) {
  test(`refuses ${title}`, async (t) => {
    const scratch = tempFolder(t);
    const { fault } = await readArchive(inPieces(bytes), scratch);
    t.is(fault.code, 'bad-archive');
    t.regex(fault.message, message);
    t.deepEqual(readdirSync(scratch), []);
  });
}

test('links that loop or dangle inside the folder are kept', async (t) => {
  t.is((await read(t, tarball({ a: link('b'), b: link('a'), c: link('gone') }))).kind, 'found');
});

test('a failure of the transport is not blamed on the archive', async (t) => {
  async function* broken() {
    yield good.subarray(0, 40);
    throw new Error('reset');
  }
  await t.throwsAsync(readArchive(broken(), tempFolder(t)), { message: 'reset' });
});
