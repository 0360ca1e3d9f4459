import test from 'ava';
import { execFileSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import * as transport from '../../../dist/transport/index.js';
import { noise } from '../../crawler/mirror/mirrored.js';
import { run } from '../../support/command.js';
import { projectRoot, tempFolder } from '../../support/folders.js';
import { link, Repository } from '../../support/repository.js';

const { hashedObjects, listReleaseTree, readReleaseSource, UnreadableTree } = transport;

const LONG = `${'deep/'.repeat(60)}${'é'.repeat(70)}`;
const FILES = {
  LICENSE: 'MIT',
  'shared/data': 'shared',
  'other/secret': 'not for members',
  'libs/tide/run': { mode: '100755', content: '#!/bin/sh' },
  'libs/tide/old': { mode: '100664', content: 'from an old git' },
  'libs/tide/vendor/module': { mode: '160000', content: 'a submodule' },
  'libs/tide/LICENSE': link('../../LICENSE'),
  'libs/tide/assets': link('../../shared'),
  'libs/tide/start': link('run'),
  'libs/tide/top': link('../..'),
  [`libs/tide/${LONG}`]: 'far',
};

/** The files go through real git, as in a crawl. */
function committed(t, files) {
  const repository = new Repository();
  const commit = repository.release('v1', files);
  const tree = /^tree (\w+)/.exec(repository.objects.get(commit).bytes.toString())[1];
  const objects = transport.openRawObjects(
    repository.writeTo(tempFolder(t)),
    new AbortController().signal,
  );
  t.teardown(objects.close);
  return { objects, tree };
}

async function objectsIn(t, bytes) {
  const archive = await transport.readArchive(Readable.from([bytes]), tempFolder(t));
  return archive.value.rawObjects();
}

const namesIn = (bytes) =>
  execFileSync('tar', ['-tz', '--quoting-style=literal'], { input: bytes })
    .toString()
    .trim()
    .split('\n');

for (const directory of ['', 'libs/tide']) {
  test(`the archive of "${directory}" leads from the root's tree id to its files`, async (t) => {
    const { objects, tree } = committed(t, FILES);
    const bytes = await (await readReleaseSource(objects, { tree, directory })).writeArchive();
    const held = await objectsIn(t, bytes);
    const listed = await listReleaseTree(hashedObjects(held, tree), tree, directory);
    t.deepEqual(listed.entries, (await listReleaseTree(objects, tree, directory)).entries);
    t.deepEqual(listed.submodules, ['libs/tide/vendor/module']);

    const changed = held.map((one) =>
      `${one.bytes}` === 'shared' ? { ...one, bytes: Buffer.from('evil') } : one,
    );
    await t.throwsAsync(readReleaseSource(hashedObjects(changed, tree), { tree, directory }), {
      instanceOf: UnreadableTree,
    });
  });
}

test("a member's archive holds only what it installs", async (t) => {
  const { objects, tree } = committed(t, FILES);
  const source = await readReleaseSource(objects, { tree, directory: 'libs/tide' });
  t.deepEqual(
    namesIn(await source.writeArchive()).sort(),
    ['LICENSE', 'assets/data', LONG, 'old', 'run', 'start'].map((path) => `source/${path}`),
  );
  t.like(source.files[0], { path: 'LICENSE', mode: 'link' });
});

test('a plain tree needs no comment, and one with a link that escapes is still kept', async (t) => {
  const { objects, tree } = committed(t, { a: 'a', 'b/c': link('/etc/passwd') });
  const bytes = await (await readReleaseSource(objects, { tree })).writeArchive();
  t.is(gunzipSync(bytes).toString('latin1', 0, 9), 'source/a\0');
  t.deepEqual(namesIn(bytes), ['source/a', 'source/b/c']);
});

test('too many bytes are refused, and git goes on answering', async (t) => {
  const { objects, tree } = committed(t, { large: noise(300_000) });
  const [{ id }] = (await listReleaseTree(objects, tree)).entries;
  await t.throwsAsync(objects.read([id, id], 500_000), { instanceOf: UnreadableTree });
  await t.throwsAsync(objects.read(['0'.repeat(40)]), { instanceOf: UnreadableTree });
  t.deepEqual(await objects.read([id]), [noise(300_000)]);
});

test('a few trees that stand for a billion files are refused', async (t) => {
  const repository = new Repository();
  let [mode, id] = ['100644', repository.store('blob', '')];
  for (let depth = 0; depth < 9; depth++) {
    const entries = [...'0123456789'].map((name) => [
      Buffer.from(`${mode} ${name}\0`),
      Buffer.from(id, 'hex'),
    ]);
    [mode, id] = ['40000', repository.store('tree', Buffer.concat(entries.flat()))];
  }
  const objects = hashedObjects([...repository.objects.values()], id);
  await t.throwsAsync(listReleaseTree(objects, id), { message: /more than 50,000 files/ });
});

test('archives have these bytes in every time zone, on every Node', async (t) => {
  const script = `
    import { createHash } from 'node:crypto';
    import { writeTarGz, writeZip } from './dist/transport/archive/write.js';
    const file = (path, mode, text) => ({ path, mode, bytes: Buffer.from(text) });
    const small = [file('p/é', 'file', 'tide'), file('p/run', 'executable', ''), file('p/l', 'link', 'run')];
    const large = [file('p/n', 'file', Array.from({ length: 200000 }, (_, n) => n * n).join())];
    for (const bytes of [await writeTarGz(small), await writeTarGz(large), await writeZip(small)])
      console.log(createHash('sha256').update(bytes).digest('hex').slice(0, 16));`;
  for (const TZ of ['Pacific/Kiritimati', 'America/St_Johns']) {
    const args = ['--input-type=module', '-e', script];
    const { stdout, stderr } = await run(process.execPath, args, { cwd: projectRoot, env: { TZ } });
    t.deepEqual(
      stdout.trim().split('\n'),
      ['8e45e801d5f548b1', 'a8c38a1c4eadc957', 'cf91bab85bc797be'],
      stderr,
    );
  }
});
