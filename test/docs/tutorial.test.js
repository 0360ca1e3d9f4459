import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { mainScript, run } from '../support/command.js';
import { projectRoot, tempFolder } from '../support/folders.js';
import { testWith } from '../support/programs.js';

/** Each `sh` block, with the `text` block after it as what it prints. */
const stepsOf = (page) =>
  [...page.matchAll(/^```sh\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)].map(
    ([, script, output = '']) => ({ script, output }),
  );

/** Commit ids and dates differ from run to run. */
const comparable = (text) =>
  text.replace(/\b[0-9a-f]{7,40}\b/g, 'ID').replace(/\d{4}-\d\d-\d\d/g, 'DATE');

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A new user's environment, in which npm's public registry is an empty path of the site. */
function newUser(home, port) {
  const script = `#!/bin/sh\nexec "${process.execPath}" "${mainScript}" "$@"\n`;
  writeFileSync(join(home, 'tagshelf'), script, { mode: 0o755 });
  return {
    HOME: home,
    PATH: home + delimiter + process.env.PATH,
    GIT_AUTHOR_NAME: 'Ada',
    GIT_AUTHOR_EMAIL: 'ada@example.org',
    GIT_COMMITTER_NAME: 'Ada',
    GIT_COMMITTER_EMAIL: 'ada@example.org',
    GITHUB_API_URL: `http://127.0.0.1:${port}/no-github`,
    npm_config_globalconfig: join(home, 'global.npmrc'),
    npm_config_registry: `http://127.0.0.1:${port}/no-public-registry/`,
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
}

testWith('git', 'npm')('the commands of the tutorial print what it shows', async (t) => {
  const port = await freePort();
  const page = readFileSync(join(projectRoot, 'docs/tutorial.md'), 'utf8');
  const steps = stepsOf(page.replaceAll(':8080/', `:${port}/`));
  t.is(steps.length, page.match(/^```sh/gm).length);
  t.is(steps.filter(({ output }) => output).length, page.match(/^```text/gm).length);

  const home = tempFolder(t);
  const env = newUser(home, port);
  let cwd = join(home, 'work');
  mkdirSync(cwd);
  for (const { script, output } of steps) {
    if (script === 'tagshelf serve\n') {
      const server = run('tagshelf', ['serve', '--port', `${port}`], { cwd, env });
      t.teardown(() => (server.child.kill(), server));
      const [line] = await Promise.race([once(server.child.stdout, 'data'), server.then(() => [])]);
      t.is(line, output);
      continue;
    }
    const result = await run('bash', ['-ec', `${script}pwd > ~/cwd`], { cwd, env });
    t.is(result.code, 0, script + result.stderr);
    t.is(comparable(result.stdout), comparable(output), script);
    cwd = readFileSync(join(home, 'cwd'), 'utf8').trim();
  }
});
