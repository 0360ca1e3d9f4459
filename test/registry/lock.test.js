import test from 'ava';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { acquireLock } from '../../dist/registry/lock.js';
import { run } from '../support/command.js';
import { tempFolder } from '../support/folders.js';

/** Holds up every turn of the event loop, so that timers of different lengths fire together. */
function makeBusy(t) {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const timer = setInterval(() => Atomics.wait(cell, 0, 0, 90), 1);
  t.teardown(() => clearInterval(timer));
}

test.serial('on a busy machine, exactly one of those that ask at once gets the lock', async (t) => {
  makeBusy(t);
  const race = async () => {
    const folder = tempFolder(t);
    const results = await Promise.allSettled([1, 2, 3].map(() => acquireLock(folder, 'data')));
    const refusals = results.filter(({ reason }) => /already using data/.test(reason?.message));
    t.is(refusals.length, 2);
    await results.find(({ value }) => value)?.value.release();
    t.deepEqual(readdirSync(folder), []);
  };
  await Promise.all(Array.from({ length: 10 }, race));
});

test('processes that keep asking never hold the lock together', async (t) => {
  const folder = tempFolder(t);
  const script = `
    import { mkdir, rmdir } from 'node:fs/promises';
    import { acquireLock } from '${new URL('../../dist/registry/lock.js', import.meta.url)}';
    for (let turns = 0; turns < 50; ) {
      const lock = await acquireLock('lock', 'data').catch((error) => {
        if (error.name !== 'TagshelfError') throw error;
      });
      if (!lock) continue;
      await mkdir('inside');
      await rmdir('inside');
      lock.confirm();
      await lock.release();
      turns++;
    }`;
  const start = () => run(process.execPath, ['--input-type=module', '-e', script], { cwd: folder });
  for (const ended of await Promise.all([1, 2, 3, 4].map(start)))
    t.like(ended, { code: 0, stderr: '' });
});

test('a rival that only asks is waited for, not taken for the holder', async (t) => {
  // This name comes after that of any process.
  const rival = 'z@00@elsewhere';
  const folder = tempFolder(t, { [rival]: '' });
  const asking = acquireLock(folder, 'data');
  while (readdirSync(folder).length < 2) await Promise.race([asking, nextTurn()]);
  t.true(existsSync(join(folder, rival)));
  rmSync(join(folder, rival));
  await (await asking).release();
  t.deepEqual(readdirSync(folder), []);
});

test('a holder whose ticket was cleared is told before it writes', async (t) => {
  const folder = tempFolder(t);
  const lock = await acquireLock(folder, 'data');
  t.notThrows(() => lock.confirm());
  rmSync(join(folder, readdirSync(folder)[0]));
  t.throws(() => lock.confirm(), { message: /lock on data was lost/ });
  await lock.release();
});
