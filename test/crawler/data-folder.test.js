import test from 'ava';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, utimesSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mainScript, run } from '../support/command.js';
import { writeFiles } from '../support/folders.js';
import { faults } from '../support/github/index.js';
import { filesOf, SOURCE, startRegistry } from '../support/registry.js';

const contentOf = (data) =>
  readdirSync(join(data, 'content'), { recursive: true })
    .filter((path) => path.length > 2)
    .map((path) => path.slice(3))
    .sort();
const namedBy = (index) => index.packages.map(({ readme }) => readme).sort();

/** A published registry whose packages each have a new release waiting. */
async function dueForUpdate(t, count = 2) {
  const registry = await startRegistry(t);
  const hosted = Array.from({ length: count }, (_, at) => registry.add(`p${at}`, '1.0'));
  await registry.crawl();
  hosted.forEach(({ git }, at) => git.release('v2.0', filesOf(`p${at}`, '2.0')));
  return { ...registry, before: registry.text() };
}

/** Starts the command, and resolves once it hangs in the middle of reading. */
async function stalled({ github, command }) {
  const { promise: reached, resolve } = resolvers();
  github.intercept = ({ query }) =>
    query.includes('...Text') ? (resolve(), faults.hang) : undefined;
  const running = command();
  await reached;
  github.intercept = undefined;
  return { running };
}

function resolvers() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

test('a second crawl is refused while the first lives, and not once it is dead', async (t) => {
  const registry = await dueForUpdate(t);
  const { running } = await stalled(registry);
  await t.throwsAsync(registry.crawl(), {
    message: new RegExp(`process ${running.child.pid}\\) is already using`),
  });
  running.child.kill('SIGKILL');
  await running;
  t.is(registry.text(), registry.before);
  t.true((await registry.crawl()).changed);
  t.deepEqual(readdirSync(join(registry.data, '.cache/scratch')), []);
});

test('a silent lock from another machine does not block', async (t) => {
  const registry = await dueForUpdate(t);
  const ticket = join(registry.data, '.cache/lock', '1@00@elsewhere');
  writeFileSync(ticket, 'held');
  await t.throwsAsync(registry.crawl(), { message: /already using/ });
  utimesSync(ticket, new Date(0), new Date(0));
  t.true((await registry.crawl()).changed);
});

test('crawls that start together take turns or step back', async (t) => {
  const registry = await dueForUpdate(t);
  const results = await Promise.allSettled([1, 2, 3].map(() => registry.crawl()));
  for (const { reason } of results.filter(({ status }) => status === 'rejected'))
    t.regex(reason.message, /already using/);
  t.is(results.filter(({ value }) => value?.changed).length, 1);
  t.deepEqual(contentOf(registry.data), namedBy(registry.index()));
});

test('Ctrl-C stops at once, with no trace and no change', async (t) => {
  const registry = await dueForUpdate(t);
  const { running } = await stalled(registry);
  running.child.kill('SIGINT');
  const { code, stderr } = await running;
  t.is(code, 130);
  t.regex(stderr, /tagshelf: stopped; nothing was changed\.\n$/);
  t.is(registry.text(), registry.before);
  t.deepEqual(readdirSync(join(registry.data, '.cache/lock')), []);
});

for (const [moment, folder] of [
  ['content is being moved in', 'content'],
  ['the index is being replaced', '.'],
]) {
  test(`killed while ${moment}, the folder is whole and the next crawl carries on`, async (t) => {
    const registry = await dueForUpdate(t, 40);
    const running = registry.command();
    const watcher = watch(join(registry.data, folder), () => running.child.kill('SIGKILL'));
    await running;
    watcher.close();
    t.is(new Set(registry.index().packages.map(({ latest }) => latest)).size, 1);
    const stored = contentOf(registry.data);
    t.true(namedBy(registry.index()).every((id) => stored.includes(id)));
    await registry.crawl();
    t.is(registry.pkg('p0').latest, '2.0');
    t.deepEqual(contentOf(registry.data), namedBy(registry.index()));
  });
}

test('when the index cannot be written whole, the old state stays', async (t) => {
  const { root, data, github, text, before } = await dueForUpdate(t, 10);
  const stored = contentOf(data);
  const crawl = [process.execPath, mainScript, 'crawl', SOURCE, '--api-url', github.apiUrl];
  const limited = ['-c', 'trap "" XFSZ; ulimit -f 4; exec "$@"', 'sh', ...crawl];
  const { code, stderr } = await run('sh', limited, {
    cwd: root,
    env: { GITHUB_TOKEN: github.token },
  });
  t.is(code, 1);
  t.regex(stderr, /tagshelf: EFBIG[^\n]*again\.\n$/);
  t.is(text(), before);
  t.deepEqual(contentOf(data), stored);
});

const damages = {
  'cut off': [(text) => text.slice(0, 300), /is damaged/],
  empty: [() => '', /is damaged/],
  'without a pin': [(text) => text.replace(/"tree":"\w+","date"/, '"date"'), /versions\.0\.tree/],
  'of a newer format': [
    (text) => text.replace('"formatVersion": 1', '"formatVersion": 2'),
    /Upgrade/,
  ],
};
for (const [how, [damage, message]] of Object.entries(damages)) {
  test(`an index that is ${how} is left alone`, async (t) => {
    const { data, crawl, text, before } = await dueForUpdate(t);
    writeFileSync(join(data, 'index.json'), damage(before));
    await t.throwsAsync(crawl(), { name: 'TagshelfError', message });
    t.is(text(), damage(before));
  });
}

test('unnamed content is pruned, lost content is read again, and other files stay', async (t) => {
  const { data, crawl, index } = await dueForUpdate(t);
  await crawl();
  t.deepEqual(contentOf(data), namedBy(index()));
  rmSync(join(data, 'content'), { recursive: true });
  t.false((await crawl()).changed);
  t.deepEqual(contentOf(data), namedBy(index()));
  writeFiles(data, { 'content/notes.txt': 'mine' });
  await crawl();
  t.true(existsSync(join(data, 'content/notes.txt')));
});

test('a quiet crawl leaves git nothing to commit', async (t) => {
  const { root, crawl, github } = await dueForUpdate(t);
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8' });
  await crawl();
  git('init', '--quiet');
  git('add', '--all');
  github.find('acme/lib-p0').stars = 50;
  await crawl();
  t.is(git('diff', '--name-only') + git('ls-files', '--others', '--exclude-standard'), '');
  t.notRegex(git('ls-files'), /\.cache/);
});
