/* global document, innerWidth */
import { AxeBuilder } from '@axe-core/playwright';
import test from 'ava';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { create } from 'tar';
import { storedPath } from '../../dist/registry/mirror.js';
import { buildSite, serveSite } from '../../dist/site/index.js';
import { writeFiles } from '../support/folders.js';
import { launchBrowser, testWith } from '../support/programs.js';
import { openTab } from './browser.js';
import { dataFiles, filesIn, pkg, release } from './registry.js';
import { MARKUP } from './showcase.js';

const withBrowser = testWith('chromium').serial;
const data = mkdtempSync(join(tmpdir(), 'tagshelf-'));
const LONG = `${'deep/'.repeat(30)}été & ${'x'.repeat(100)}.txt`;
const same = { 'page.html': MARKUP, 'big.txt': 'x\n'.repeat(300_000), [LONG]: 'Far down' };
const lines = (last) => `; Tides\n${'(define a "two\nlines")\n'.repeat(20)}${last}\n`;

function mirrored(version, files) {
  const cwd = join(data, 'trees', version);
  writeFiles(join(cwd, 'source'), { ...same, ...files });
  symlinkSync('page.html', join(cwd, 'source/link'));
  const bytes = create({ cwd, gzip: true, sync: true }, ['source']).read();
  const source = { size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
  writeFiles(data, { [storedPath(source)]: bytes });
  return release(version, { mirror: { source }, exports: { 'src/tide': ['high'] } });
}

let browser, server;

test.before(async () => {
  const versions = [
    mirrored('2.0', { 'src/tide.sld': lines('(high 2)'), 'logo.png': '\0\0', 'new.txt': 'New' }),
    mirrored('1.0', { 'src/tide.sld': lines('(high 1)'), 'logo.png': '\0', 'old.txt': 'Old' }),
  ];
  writeFiles(data, dataFiles([pkg('tide', { versions, formerNames: ['tides'] }), pkg('moon')]));
  await buildSite({ data, out: join(data, 'out') });
  server = await serveSite({ out: join(data, 'out'), port: 0 });
});

test.after.always(async () => {
  await Promise.all([browser?.close(), server.close()]);
  rmSync(data, { recursive: true });
});

async function openView(t, options) {
  const tab = await openTab((browser ??= await launchBrowser()), options);
  t.teardown(() => tab.context.close());
  const shown = async () => (await tab.page.waitForSelector('#files[aria-busy=false]')).innerText();
  const show = async (query) => {
    await tab.page.goto(`${server.url}packages/tide/files/${query}`);
    return shown();
  };
  return { ...tab, show, shown };
}

test('a mirrored package gets one light page for all its files, and links into it', (t) => {
  const site = filesIn(join(data, 'out'));
  t.deepEqual(
    Object.keys(site).filter((path) => path.includes('/files/')),
    ['packages/tide/files/index.html', 'packages/tides/files/index.html'],
  );
  const loaded = [
    'packages/tide/files/index.html',
    ...['site.css', 'site.js', 'files.js', 'languages/scheme.js'].map((name) => `assets/${name}`),
  ];
  t.true(loaded.reduce((sum, path) => sum + gzipSync(site[path]).length, 0) < 50_000);
  t.regex(site['packages/tide/api/index.html'], /files\/\?version=2\.0&amp;path=src\/tide\.sld"/);
  t.regex(site['packages/tide/versions/index.html'], /files\/\?version=2\.0&amp;from=1\.0"/);
});

withBrowser('files are shown as text, and large, binary and absent ones are named', async (t) => {
  const { page, faults, show } = await openView(t);
  for (const [query, text] of [
    ['', '7 files'],
    ['?path=page.html', MARKUP],
    [`?path=${encodeURIComponent(LONG)}`, 'Far down'],
    ['?version=1.0&path=logo.png', 'A binary file of 1 B'],
    ['?path=big.txt', '600.0 KB, too large to show'],
    ['?path=link', 'A symbolic link to page.html'],
    ['?version=2.0&path=old.txt', '2.0 has no such file'],
    ['?version=9', 'there is no archive of version 9'],
  ]) {
    t.true((await show(query)).includes(text), query);
    t.is(await page.locator('#files :is(img, script)').count(), 0);
  }
  await show('?path=src/tide.sld#L3');
  t.is(await page.textContent('.chosen .hljs-string'), 'lines"');
  t.deepEqual(faults, []);
});

withBrowser('the keyboard alone opens a file and compares two releases', async (t) => {
  const { page, show, shown } = await openView(t);
  await show('');
  await page.focus('.tree summary');
  for (const key of ['ArrowDown', 'ArrowRight']) await page.keyboard.press(key);
  await page.waitForSelector('.tree details a');
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await page.waitForURL(/\?version=2\.0&path=src\/tide\.sld$/);
  t.regex(await shown(), /\(high 2\)/);
  await page.goBack();
  await page.waitForSelector('.folder');
  await page.focus('#from');
  await page.keyboard.press('End');
  await page.waitForURL(/\?version=2\.0&from=1\.0$/);
  t.regex(await shown(), /4 files differ from 1\.0 to 2\.0.*A binary file/s);
  t.deepEqual(await page.locator('.code ins').allTextContents(), ['New', '(high 2)']);
  t.deepEqual(await page.locator('.code del').allTextContents(), ['Old', '(high 1)']);
});

withBrowser('a link under a former name still leads to its file', async (t) => {
  const { page, shown } = await openView(t);
  const query = '?version=1.0&path=old.txt';
  await page.goto(`${server.url}packages/tides/files/${query}`, { waitUntil: 'commit' });
  await page.waitForURL(`${server.url}packages/tide/files/${query}`);
  t.regex(await shown(), /Old/);
});

withBrowser('an archive that cannot be loaded is reported, and tried again', async (t) => {
  const { page, context, show, shown } = await openView(t);
  await context.route(/mirror/, (route) => route.fulfill({ status: 503 }), { times: 1 });
  t.regex(await show(''), /could not be shown: the server answered 503/);
  await page.selectOption('#from', '1.0');
  t.regex(await shown(), /4 files differ/);
});

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  withBrowser(`it meets WCAG AA in the ${colorScheme} scheme, and fits ${width} px`, async (t) => {
    const { page, show } = await openView(t, { colorScheme, viewport: { width, height: 800 } });
    for (const query of ['', '?path=src/tide.sld#L2', '?from=1.0']) {
      await show(query);
      if (query) await page.waitForSelector('.hljs-string');
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      t.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        [],
      );
      t.true(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }
  });
}
