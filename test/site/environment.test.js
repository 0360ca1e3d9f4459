import test from 'ava';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { tempFolder } from '../support/folders.js';
import { dataFiles, pkg } from './registry.js';

const SITE = new URL('../../dist/site/index.js', import.meta.url).href;

/** Runs in a new process, so that whatever loading a library changes is seen too. */
async function printChanges(site) {
  const { mkdirSync, readdirSync } = await import('node:fs');
  // Node itself wraps process.chdir for its threads, and zod keeps its settings in globals.
  await import('node:worker_threads');
  await import(new URL('../registry/schema.js', site));
  const state = () => ({
    ...process.env,
    listeners: process
      .eventNames()
      .map((name) => `${String(name)} ${process.listenerCount(name)}`)
      .join(),
    ...Object.fromEntries(Object.keys(globalThis).map((name) => [`global ${name}`, true])),
    exitCode: process.exitCode,
    folder: process.cwd(),
    chdir: process.chdir,
    cwd: process.cwd,
  });
  const before = state();
  const changed = new Set();
  const compare = () => {
    const now = state();
    for (const key in { ...before, ...now }) if (before[key] !== now[key]) changed.add(key);
  };
  const { buildSite } = await import(site);
  // A folder where the home page belongs makes Eleventy itself fail.
  const obstruct = () => mkdirSync(`c/${readdirSync('c')[0]}/new/index.html`);
  const results = await Promise.allSettled([
    buildSite({ data: '.', out: 'a' }).finally(compare),
    buildSite({ data: '.', out: 'b' }).finally(compare),
    buildSite({ data: '.', out: 'c', onProgress: obstruct }).finally(compare),
  ]);
  const outcomes = results.map(({ value, reason }) => value?.pages ?? reason.code);
  console.log(JSON.stringify({ changed: [...changed], outcomes }));
}

test("builds, at once or failing, leave the caller's process as it was", async (t) => {
  const cwd = tempFolder(t, dataFiles([pkg('tide', { readme: '# Tide' })]));
  const env = { ...process.env, DEBUG: '', ELEVENTY_ROOT: 'mine' };
  const script = `await (${printChanges})(${JSON.stringify(SITE)})`;
  const args = ['--input-type=module', '--eval', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, env });
  t.deepEqual(JSON.parse(stdout), { changed: [], outcomes: [8, 8, 'EISDIR'] });
});
