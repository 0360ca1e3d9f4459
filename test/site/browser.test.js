/* global document, innerWidth, getComputedStyle */
import { AxeBuilder } from '@axe-core/playwright';
import test from 'ava';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSite } from '../../dist/site/build-site.js';
import { serveSite } from '../../dist/site/serve.js';
import { writeFiles } from '../support/folders.js';
import { launchBrowser, testWith } from '../support/programs.js';
import { openTab } from './browser.js';
import { MARKUP, showcase } from './showcase.js';

const withBrowser = testWith('chromium');
let data, server, home, browser;

test.before(async () => {
  data = writeFiles(mkdtempSync(join(tmpdir(), 'tagshelf-')), {
    ...showcase(),
    'host/index.html': '',
  });
  const host = join(data, 'host');
  server = await serveSite({ out: host, port: 0 });
  home = `${server.url}some/registry/`;
  [browser] = await Promise.all([
    launchBrowser(),
    buildSite({ data, out: join(host, 'some/registry'), url: home }),
  ]);
  copyFileSync(join(host, 'some/registry/404.html'), join(host, '404.html'));
});

test.after.always(async () => {
  await Promise.all([browser.close(), server.close()]);
  rmSync(data, { recursive: true });
});

async function visit(t, address, options) {
  const tab = await openTab(browser, options);
  t.teardown(() => tab.context.close());
  await tab.page.goto(home + address);
  return tab;
}

async function found(page) {
  await page.waitForSelector('#results[aria-busy=false]');
  return page.locator('#results .card-title a').allTextContents();
}

withBrowser.serial(
  'search loads on first use, and finds names, typos, modules and exports',
  async (t) => {
    const { page, faults } = await visit(t, '');
    t.is(page.workers().length, 0);
    await page.keyboard.press('/');
    await page.keyboard.type('json');
    t.deepEqual(await found(page), ['json', 'json-schema']);
    await page.waitForURL(`${home}?q=json`);
    for (const query of ['contorl', 'srfi-1', 'string->list', 'call/cc']) {
      await page.fill('.search input', query);
      t.deepEqual(await found(page), ['control'], query);
    }
    t.is(await page.textContent('.matches code'), 'call/cc');
    await page.fill('.search input', 'markup');
    await found(page);
    t.is(await page.textContent('#results .card-text'), MARKUP);
    await page.fill('.search input', 'zzzzzz');
    t.deepEqual(await found(page), []);
    t.regex(await page.textContent('#results'), /No packages for “zzzzzz”.*Try fewer/);
    await page.fill('.search input', '');
    t.true(await page.isVisible('#overview'));
    t.deepEqual(faults, []);
  },
);

withBrowser.serial(
  'the address waits for a pause in typing, but not once the box is left',
  async (t) => {
    const { page } = await visit(t, '');
    const address = () => page.evaluate(() => document.location.href);
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(3_600_000);
    await page.keyboard.press('/');
    await page.keyboard.type('json');
    await page.clock.runFor(600);
    t.is(await address(), home);
    await page.locator('.search input').blur();
    t.is(await address(), `${home}?q=json`);
  },
);

withBrowser.serial('the keyboard alone gets from any page to a package, and back', async (t) => {
  const { page } = await visit(t, 'packages/tide/versions/');
  await page.keyboard.press('/');
  await page.keyboard.type('json\n');
  await page.waitForURL(`${home}?q=json`);
  await found(page);
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowUp', 'ArrowDown', 'Enter'])
    await page.keyboard.press(key);
  await page.waitForURL(`${home}packages/json-schema/`);
  await page.goBack();
  t.deepEqual(await found(page), ['json', 'json-schema']);
  await page.fill('.search input', 'tides');
  await page.keyboard.press('Enter');
  await page.waitForURL(`${home}packages/tide/`);
});

withBrowser.serial(
  'results can be sorted and filtered, and the address keeps the choice',
  async (t) => {
    const { page } = await visit(t, '?sort=stars');
    t.deepEqual((await found(page)).slice(0, 2), ['moon', 'json']);
    for (const [sort, first] of [
      ['newest', 'tide'],
      ['dependents', 'control'],
      ['name', 'archive'],
    ]) {
      await page.selectOption('#sort', sort);
      t.is((await found(page))[0], first, sort);
    }
    await page.selectOption('#keyword', 'i/o');
    t.deepEqual(await found(page), ['json', 'json-schema', 'tide']);
    await page.selectOption('#license', 'ISC');
    await page.waitForURL(`${home}?sort=name&keyword=i%2Fo&license=ISC`);
    await page.reload();
    t.deepEqual(await found(page), ['json-schema']);
  },
);

withBrowser.serial(
  'an export leads to its entry, and each result says why it matched',
  async (t) => {
    const { page } = await visit(t, '?q=sea');
    await found(page);
    t.deepEqual(await page.locator('.matches').allTextContents(), [
      'Matches name  · description ',
      'Matches name  · description ',
      'Matches keyword sea',
    ]);
    await page.fill('.search input', 'string->list');
    await page.keyboard.press('Enter');
    await page.waitForURL(`${home}packages/control/api/#export-string-%3Elist`);
    t.is(await page.textContent(':target h3'), 'string->list');
  },
);

withBrowser.serial('results can be held to one ecosystem', async (t) => {
  const { page } = await visit(t, '?ecosystem=npm');
  t.deepEqual(await found(page), ['sea-foam', 'sea-wave']);
  await page.selectOption('#ecosystem', 'scheme');
  t.deepEqual(await found(page), ['tide']);
  await page.waitForURL(`${home}?ecosystem=scheme`);
});

withBrowser.serial('search says when its data cannot be loaded, and tries again', async (t) => {
  const { page, context } = await visit(t, '');
  await context.route(/search\.json/, (route) => route.abort());
  await page.fill('.search input', 'moo');
  await found(page);
  t.regex(await page.textContent('#results'), /Search could not be loaded/);
  await context.unroute(/search\.json/);
  await page.fill('.search input', 'moon');
  t.deepEqual(await found(page), ['moon']);
});

withBrowser.serial('a former name redirects, and the install line can be copied', async (t) => {
  const { page } = await visit(t, 'packages/tides/', {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await page.waitForURL(`${home}packages/tide/`);
  await page.getByLabel('Copy the install line', { exact: true }).click();
  await page.getByText('Copied').waitFor();
  t.is(await page.evaluate(() => navigator.clipboard.readText()), 'tagshelf install tide');
  await page.goto(`${home}packages/tides/versions/#v1.0`, { waitUntil: 'commit' });
  await page.waitForURL(`${home}packages/tide/versions/#v1.0`);
});

withBrowser.serial('a site that was fresh when built says so once it is stale', async (t) => {
  const { page } = await visit(t, 'status/');
  t.false(await page.isVisible('#stale'));
  await page.clock.setFixedTime(Date.now() + 30 * 86_400_000);
  await page.reload();
  t.regex(await page.innerText('#stale'), /last checked 30 days ago/);
});

withBrowser.serial('without JavaScript the catalogue can be browsed', async (t) => {
  const { page } = await visit(t, '', { javaScriptEnabled: false });
  await page.getByRole('link', { name: 'browse every package' }).click();
  await page.getByRole('link', { name: 'tide', exact: true }).click();
  t.is(await page.textContent('h1'), 'tide');
  t.false(await page.isVisible('.copyable button'));
});

withBrowser.serial('the 404 page keeps its styles and links at any depth', async (t) => {
  const { page } = await visit(t, 'packages/no/such/page/');
  t.is(await page.evaluate(() => getComputedStyle(document.body).display), 'flex');
  await page.getByText('Search the catalogue').click();
  t.is(page.url(), home);
});

withBrowser.serial('the feed, the sitemap and a badge are well-formed XML', async (t) => {
  const { page } = await visit(t, '');
  for (const path of ['feed.xml', 'sitemap.xml', 'badges/markup.svg']) {
    const text = await (await fetch(home + path)).text();
    const root = await page.evaluate((xml) => {
      const parsed = new globalThis.DOMParser().parseFromString(xml, 'text/xml');
      return (parsed.querySelector('parsererror') ?? parsed.documentElement).tagName;
    }, text);
    t.regex(root, /^(feed|urlset|svg)$/);
  }
});

const KINDS = [
  '',
  '?q=i',
  'packages/tide/',
  'packages/markup/',
  'packages/tide/versions/',
  'packages/tide/api/',
  'packages/sea-wave/versions/',
  '?q=high',
  'modules/',
  'keywords/',
  'status/',
  '404.html',
];
const WCAG_AA = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

for (const [colorScheme, width] of [
  ['light', 360],
  ['dark', 1280],
]) {
  withBrowser.serial(
    `no page breaks WCAG AA in the ${colorScheme} scheme at ${width} px`,
    async (t) => {
      const { page } = await visit(t, '', { colorScheme, viewport: { width, height: 800 } });
      for (const address of KINDS) {
        await page.goto(home + address);
        if (address.startsWith('?')) await found(page);
        const { violations } = await new AxeBuilder({ page })
          .setLegacyMode()
          .withTags(WCAG_AA)
          .analyze();
        t.deepEqual(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          [],
          address,
        );
      }
    },
  );
}

withBrowser.serial(
  'no page scrolls sideways, logs an error or asks another host for more than images',
  async (t) => {
    const { page, faults } = await visit(t, '');
    const long = 'w'.repeat(90);
    for (const address of [...KINDS, 'browse/', `packages/${long}/`, `?q=${long}`]) {
      await page.goto(home + address);
      if (address.startsWith('?')) await found(page);
      for (const width of [360, 760, 1000]) {
        await page.setViewportSize({ width, height: 800 });
        const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
        t.true(excess <= 0, `${address} is ${excess} px too wide at ${width}`);
      }
    }
    t.deepEqual(faults, []);
  },
);
