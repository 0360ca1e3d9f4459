// The real tools, run from the lines on the pages. A second site stands in for their public registries.
import test from 'ava';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crawl } from '../../../dist/crawler/crawl.js';
import { buildSite } from '../../../dist/site/build-site.js';
import { readJson, tempFolder, writeFiles } from '../../support/folders.js';
import { startGitHub } from '../../support/github/index.js';
import { testWith } from '../../support/programs.js';
import { Repository } from '../../support/repository.js';
import { installLinesOf, openShell, startHost } from './host.js';
import { cargo } from './tools/cargo.js';
import { composer } from './tools/composer.js';
import { go } from './tools/go.js';
import { npm } from './tools/npm.js';
import { pip } from './tools/pip.js';
import { raco } from './tools/raco.js';

const tools = [composer, npm, cargo, go, pip, raco];
const root = mkdtempSync(join(tmpdir(), 'tagshelf-'));
const [host, github] = await Promise.all([startHost(), startGitHub(null)]);
const publicUrl = `${host.origin}/public/`;
const repositoriesOf = (side) => tools.flatMap((tool) => Object.entries(tool[side]));

async function publish(site, out, settings = {}) {
  const data = writeFiles(join(root, `${site}-data`), {
    'registry.yml': JSON.stringify({ mirror: true, url: `${host.origin}/${site}/`, ...settings }),
  });
  const { apiUrl, token } = github;
  await crawl({ data, sources: [`github-org::${site}`], apiUrl, token, allowRemovals: true });
  await buildSite({ data, out: join(root, out) });
}

// `before` has every release. In `after` some are withdrawn, and the repositories are deleted.
test.before(async () => {
  for (const site of ['own', 'public']) {
    for (const [name, tags] of repositoriesOf(site)) {
      const hosted = github.add(`${site}/${name}`, Repository.of(tags));
      for (const [tag, assets] of tools.flatMap(({ attached }) =>
        Object.entries(attached?.[name] ?? {}),
      ))
        hosted.publish(tag, { assets });
    }
  }
  await publish('public', 'public', { install: 'fetch {name}' });
  await host.mount('public', join(root, 'public'));
  await publish('own', 'before');
  for (const [name] of repositoriesOf('own')) github.remove(`own/${name}`);
  await publish('own', 'after', {
    withdraw: tools.map(({ withdrawn }) => withdrawn.join('@')),
    deprecated: Object.fromEntries(tools.map(({ page }) => [page, 'Use waves'])),
  });
});

test.after.always(async () => {
  await Promise.all([host.close(), github.close()]);
  rmSync(root, { recursive: true, force: true });
});

for (const tool of tools) {
  testWith(tool.program, ...(tool.alsoNeeds ?? [])).serial(
    `${tool.program} installs from the page's lines, also once the repository is deleted`,
    async (t) => {
      const folder = tempFolder(t);
      const shellOf = (user, project) =>
        openShell(tool, {
          home: join(folder, user),
          project: join(folder, project),
          host,
          publicUrl,
        });
      const [setUp, install] = installLinesOf(join(root, 'before'), tool.page);
      const installs = [setUp, install, tool.afterInstall ?? []].flat();
      const assertUses = async (shell, moon) =>
        t.is((await shell(tool.use)).trim(), tool.expected(moon));

      await host.mount('own', join(root, 'before'));
      writeFiles(join(folder, 'old'), tool.project);
      const first = shellOf('first', 'old');
      // Pasting the set-up twice does no harm.
      await first(setUp, installs);
      await assertUses(first, '1.1.0');
      if (tool.listFiles) {
        const [goThere, paths] = tool.listFiles;
        const listing = await first(goThere, 'find . -type f | cut -c3-');
        t.deepEqual(listing.trim().split('\n').sort(), paths);
      }

      await host.mount('own', join(root, 'after'));
      if (tool.fromLock) {
        const second = shellOf('second', 'old');
        await second(setUp, tool.fromLock);
        await assertUses(second, '1.1.0');
      }

      writeFiles(join(folder, 'new'), tool.project);
      const third = shellOf('third', 'new');
      const output = await third(installs);
      await assertUses(third, '1.0.0');
      if (tool.warning) t.regex(output, tool.warning);
      t.deepEqual(host.outside, []);
    },
  );
}

testWith('npm').serial('npm updates a package with no scope from this registry', async (t) => {
  const home = tempFolder(t);
  await host.mount('own', join(root, 'before'));
  const project = writeFiles(join(home, 'app'), npm.project);
  const shell = openShell(npm, { home, project, host, publicUrl });
  await shell(installLinesOf(join(root, 'before'), 'js-moon').slice(0, 2), 'npm update --save');
  t.is(await shell(`node -p 'require("js-moon")'`), 'js-moon 1.1.0\n');
});

testWith('cargo', 'cc').serial('cargo installs a program with its sibling', async (t) => {
  const home = tempFolder(t);
  await host.mount('own', join(root, 'before'));
  const shell = openShell(cargo, { home, project: home, host, publicUrl });
  await shell(installLinesOf(join(root, 'before'), 'rs-cli')[0]);
  t.is(await shell('bin/rs-cli'), 'rs-moon 1.1.0');
  t.deepEqual(host.outside, []);
});

testWith('go').serial("Go's hashes are those that it gets from git", async (t) => {
  const folder = tempFolder(t);
  Repository.of(go.own['go-tide']).writeTo(join(folder, 'git/go-tide'));
  await host.mount('own', join(root, 'before'));
  const hashesFrom = async (user, settings) => {
    const shell = openShell(go, { home: join(folder, user), project: folder, host, publicUrl });
    const modules = ['v2@v2.0.0', 'moon@v1.1.0'].map((one) => `github.com/Acme/go-tide/${one}`);
    return (await shell(`${settings} go mod download -json ${modules.join(' ')}`)).match(
      /h1:[^"]+/g,
    );
  };
  writeFiles(folder, {
    gitconfig: `[url "file://${folder}/git/"]\ninsteadOf = https://github.com/Acme/\n`,
  });
  const fromGit = await hashesFrom(
    'first',
    `GIT_CONFIG_GLOBAL='${folder}/gitconfig' GOPROXY=direct`,
  );
  t.is(fromGit.length, 4);
  t.deepEqual(await hashesFrom('second', `GOPROXY=${host.origin}/own/go`), fromGit);
  t.deepEqual(host.outside, []);
});

test.serial("a release that is left out says why, and a package's highest is a problem", (t) => {
  const { packages, problems } = readJson(root, 'before/index.json');
  const leftOut = packages.flatMap(({ name, versions }) =>
    versions
      .filter(({ mirror }) => !mirror.native)
      .map(({ tag, mirror }) => `${name} ${tag}: ${mirror.fault.message.replace(/.*?: /, '')}`),
  );
  t.deepEqual(leftOut, [
    'php-tide v1.1.0-next.1: its version is not in a form that Composer knows',
    'php-tide v0.9.0: the constraint "~> 1.0" on sea/moon is not valid',
    'php-twin v1.5.0: php-moon had the name sea/moon first.',
  ]);
  t.deepEqual(
    problems.filter(({ code }) => code === 'not-mirrored').map((one) => one.package),
    ['php-tide', 'php-twin'],
  );
});

test.serial("Tagshelf's own line follows the tool's, and the operator's replaces both", (t) => {
  const linesOf = (out, name) => installLinesOf(join(root, out), name);
  t.regex(linesOf('before', 'php-tide')[2], /&& tagshelf install php-tide$/);
  t.is(linesOf('before', 'php-twin')[0], 'tagshelf install php-twin');
  t.deepEqual(linesOf('public', 'php-salt'), ['fetch php-salt']);
});
