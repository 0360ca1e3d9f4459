import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { notesInTagMessage } from '../../../dist/crawler/read/notes/tag-message.js';
import { contentPath } from '../../../dist/registry/data-folder.js';
import { faults } from '../../support/github/index.js';
import { filesOf, startRegistry } from '../../support/registry.js';

const changelog = (sections) =>
  Object.entries(sections).reduce((text, [version, body]) => `${text}## ${version}\n${body}\n`, '');
const tide = (version, sections) => ({
  ...filesOf('tide', version),
  ...(sections && { 'CHANGELOG.md': changelog(sections) }),
});

/** Each release that has notes, as `FROM: TEXT`. */
function notesIn(data, name = 'tide') {
  const read = (path) => readFileSync(join(data, path), 'utf8');
  const { versions } = JSON.parse(read('index.json')).packages.find((one) => one.name === name);
  const noted = versions.filter(({ notes }) => notes);
  return Object.fromEntries(
    noted.map(({ version, notes }) => [version, `${notes.from}: ${read(contentPath(notes.id))}`]),
  );
}

async function start(t) {
  const registry = await startRegistry(t);
  const hosted = registry.add('tide');
  const notes = async (options) => {
    t.deepEqual((await registry.crawl(options)).unread, []);
    return notesIn(options?.data ?? registry.data);
  };
  const isIdle = async () =>
    t.like(await registry.crawl(), { changed: false, spent: { graphql: 2, rest: 0, git: 0 } });
  return { ...registry, hosted, git: hosted.git, notes, isIdle };
}

test("notes are the GitHub release's, else the changelog's, else the tag's", async (t) => {
  const { hosted, git, notes, isIdle, data } = await start(t);
  const said = (message) => ({ annotated: true, message });
  git.release('v0.1.0', tide('0.1.0'), said('Release tide 0.1.0'));
  git.release('v0.2.0', tide('0.2.0'), said('Faster tides'));
  git.release('v0.3.0', tide('0.3.0', { '0.3.0': 'since removed' }), said('Tagged too'));
  for (const version of ['1.0.0', '1.1.0', '1.2.0'])
    git.release(`v${version}`, tide(version, { '1.2.0': 'c', '1.1.0': 'b', '1.0.0': 'a' }));
  hosted.publish('v1.0.0', { notes: 'Announced\r\nhere' });
  hosted.publish('v1.1.0', { notes: 'Secret', draft: true });
  hosted.publish('v1.2.0', { notes: ' ' });
  const inGit = {
    '0.2.0': 'tag: Faster tides',
    '0.3.0': 'changelog: since removed',
    '1.0.0': 'changelog: a',
    '1.1.0': 'changelog: b',
    '1.2.0': 'changelog: c',
  };
  const all = { ...inGit, '1.0.0': 'release: Announced\nhere' };
  t.deepEqual(await notes(), all);
  await isIdle();
  t.deepEqual(await notes({ data: `${data}-2`, token: undefined }), inGit);
  // Without a token, GitHub's releases are unknown and not gone.
  t.deepEqual(await notes({ token: undefined, refresh: true }), all);
  rmSync(join(data, 'content'), { recursive: true });
  t.deepEqual(await notes(), all);
});

test('a GitHub release is followed as it is published, edited and deleted', async (t) => {
  const { hosted, git, notes, isIdle } = await start(t);
  git.release('v1.0', tide('1.0'), { annotated: true, message: 'From the tag' });
  git.release('v2.0', tide('2.0'));
  await notes();
  for (const [fields, expected] of [
    [{ notes: 'First', draft: true }, 'tag: From the tag'],
    [{ draft: false }, 'release: First'],
    [{ notes: '' }, 'tag: From the tag'],
    [{ notes: 'Second' }, 'release: Second'],
  ]) {
    hosted.publish('v1.0', fields);
    t.deepEqual(await notes(), { '1.0': expected });
    await isIdle();
  }
  hosted.releases.length = 0;
  hosted.publish('v2.0', { notes: 'Two' });
  const last = { '1.0': 'tag: From the tag', '2.0': 'release: Two' };
  t.deepEqual(await notes(), last);
  git.deleteTag('v2.0');
  hosted.publish('v2.0', { draft: true });
  t.deepEqual([await notes(), await notes({ refresh: true })], [last, last]);
  await isIdle();
});

test('a section that is written after its tag is picked up', async (t) => {
  const { git, notes, isIdle } = await start(t);
  const old = { '1.0': 'one' };
  git.release('v0.9', tide('0.9'));
  git.release('v1.0', tide('1.0', old));
  git.release('v1.1', tide('1.1', old));
  await notes();
  git.commit({ ...tide('1.1', old), other: '' });
  t.deepEqual(await notes(), { '1.0': 'changelog: one' });
  await isIdle();
  git.commit(tide('1.1', { 1.1: 'late', ...old }));
  t.like(await notes(), { 1.1: 'changelog: late' });
  git.commit(tide('1.1', old));
  await isIdle();

  const fixed = tide('1.2', { 1.1: 'fixed', 0.9: 'nine' });
  git.release('v1.2', fixed);
  git.release('v1.0.1', tide('1.0.1', { '1.0.1': 'backport' }));
  t.like(await notes(), {
    0.9: 'changelog: nine',
    1.1: 'changelog: fixed',
    '1.0.1': 'changelog: backport',
  });
  git.release('v1.0.2', tide('1.0.2', { 1.1: 'outdated' }), { date: '2026-01-01' });
  t.like(await notes(), { 1.1: 'changelog: fixed' });
  // That commit came long after 1.2, whose section is no longer waited for.
  git.commit(fixed);
  await isIdle();
});

test("a member has its own changelog, and the root's only for a shared tag", async (t) => {
  const { git, crawl, data } = await start(t);
  const member = (name, version) => ({
    [`packages/${name}/package.json`]: JSON.stringify({ name, version }),
  });
  const files = (version) => ({
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    'CHANGELOG.md': changelog({ '2.0.0': 'not about moon', '1.0.0': 'all' }),
    'packages/sun/CHANGELOG.md': changelog({ '1.0.0': 'sun alone' }),
    ...member('sun', '1.0.0'),
    ...member('moon', version),
  });
  git.release('v1.0.0', files('1.0.0'));
  git.release('moon@2.0.0', files('2.0.0'));
  await crawl();
  t.deepEqual(notesIn(data, 'sun'), { '1.0.0': 'changelog: sun alone' });
  t.deepEqual(notesIn(data, 'moon'), { '1.0.0': 'changelog: all' });
});

test('a changelog may be part of a documentation site', async (t) => {
  const { git, notes } = await start(t);
  git.release('v1.0', { 'README.rst': 'Tide', 'docs/changes.rst': '1.0\n---\nfirst' });
  t.deepEqual(await notes(), { '1.0': 'changelog: first' });
});

test('notes that cannot be read hold back no release, and come later', async (t) => {
  const { github, hosted, git, crawl, notes, pkg } = await start(t);
  git.release('v1.0', tide('1.0'));
  await crawl();
  git.release('v2.0', tide('2.0', { '2.0': 'two' }));
  hosted.publish('v2.0', { notes: 'Two' });
  github.intercept = () => faults.partial(({ field }) => field === 'release');
  t.regex((await crawl()).unread[0].reason, /notes of v2\.0/);
  t.is(pkg('tide').latest, '2.0');
  github.intercept = undefined;
  t.deepEqual(await notes(), { '2.0': 'release: Two' });
  github.intercept = () => faults.partial(({ field }) => field === 'releases');
  t.false((await crawl()).changed);

  github.intercept = undefined;
  git.release('v3.0', tide('3.0', { '3.0': 'three' }));
  hosted.publish('v3.0', { notes: '' });
  t.like(await crawl({ only: 'acme/lib-tide' }), { spent: { graphql: 2, rest: 0, git: 1 } });
});

test("another index's notes are copied and followed, where it publishes them", async (t) => {
  const { hosted, git, crawl, notes, data } = await start(t);
  git.release('v1.0', tide('1.0'));
  const copy = { data: `${data}-copy`, sources: [`index:${data}`] };
  for (const text of ['First', 'Second']) {
    hosted.publish('v1.0', { notes: text });
    t.deepEqual(await notes(), await notes(copy));
  }
  t.deepEqual(notesIn(copy.data), { '1.0': 'release: Second' });
  rmSync(join(data, 'content'), { recursive: true });
  t.deepEqual(await notes({ ...copy, data: `${data}-bare` }), {});
  t.false((await crawl(copy)).changed);
});

test("a tag's message counts only if it says more than the version", (t) => {
  const notesOf = (message) =>
    notesInTagMessage(message, { tag: 'tide-v1.0.0-rc.1', version: '1.0.0-rc.1' }, ['sea']);
  const signature = '\n-----BEGIN PGP SIGNATURE-----\nabc\n-----END PGP SIGNATURE-----\n';
  for (const message of [
    '',
    'Version 1.0.0-RC1 (2026-01-02)',
    'chore: Release @sea/tide@1.0.0-rc.1',
    '[maven-release-plugin] copy for tag tide-v1.0.0-rc.1',
    `v1.0.0-rc.1${signature}`,
  ])
    t.is(notesOf(message), undefined, message);
  t.is(notesOf(`1.0.0 - bug fix${signature}`), '1.0.0 - bug fix');
  t.is(notesOf('1.0.0 修复错误'), '1.0.0 修复错误');
});
