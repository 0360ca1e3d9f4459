import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { confineGit, Downloader, listRefs, runGit } from '../../../dist/transport/index.js';
import { world } from '../../client/world.js';
import { tempFolder, writeFiles } from '../../support/folders.js';
import { Repository } from '../../support/repository.js';
import { useEnvironment } from '../environment.js';
import { answer, serve } from '../http/server.js';

/** A home folder with these files, in which `~` stands for its path. */
function homeWith(t, files, variables = {}) {
  const home = tempFolder(t);
  const expand = (texts) =>
    Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, text.replace('~', home)]));
  writeFiles(home, expand(files));
  for (const name of Object.keys(files)) chmodSync(join(home, name), 0o700);
  useEnvironment(t, { HOME: home, GIT_CONFIG_NOSYSTEM: '1', ...expand(variables) });
  return home;
}

// It stands in for ssh: it runs the remote command here, and reaches no host.
const SSH = '#!/bin/sh\nfor last; do :; done\nexec sh -c "$last"\n';

for (const [way, files, variables] of [
  ['core.sshCommand', { '.gitconfig': '[core]\nsshCommand = ~/ssh' }],
  ['GIT_SSH', {}, { GIT_SSH: '~/ssh' }],
  ['GIT_SSH_COMMAND', {}, { GIT_SSH_COMMAND: '~/ssh' }],
]) {
  test.serial(
    `git reaches a repository, and pushes to it, through the user's ${way}`,
    async (t) => {
      const home = homeWith(t, { ssh: SSH, ...files }, variables);
      const path = Repository.of({ v1: { a: '' } }).writeTo(join(home, 'tide'));
      const url = `ssh://127.0.0.1:1${path}`;
      await runGit([`--git-dir=${path}`, 'push', url, 'v1:refs/tags/v2']);
      t.deepEqual([...(await listRefs(url, { cwd: home })).tags.keys()], ['v1', 'v2']);
    },
  );
}

test.serial('no program is asked for a password or a passphrase', async (t) => {
  const ssh = '#!/bin/sh\n"$SSH_ASKPASS" </dev/null; echo "$SSH_ASKPASS_REQUIRE" >~/how; exit 255';
  const variables = { GIT_SSH: '~/ssh', SSH_ASKPASS: '~/ask', GIT_ASKPASS: '~/ask' };
  const home = homeWith(t, { ssh, ask: '#!/bin/sh\ntouch ~/asked' }, variables);
  const { url } = await serve(t, { '*': answer(401, { 'www-authenticate': 'Basic' }) });
  for (const remote of [`${url}/tide`, 'ssh://127.0.0.1:1/tide'])
    await t.throwsAsync(listRefs(remote, { cwd: home }), { name: 'GitError' });
  t.false(existsSync(join(home, 'asked')));
  t.is(readFileSync(join(home, 'how'), 'utf8'), 'force\n');
});

const HELPER =
  '[credential]\nhelper = "!f() { echo username=ada; echo password=secret$GH_TOKEN; }; f"';
const BASIC = `Basic ${btoa('ada:secret')}`;

for (const [way, setUp] of Object.entries({
  'a credential helper': () => [{ '.gitconfig': HELPER }, { GH_TOKEN: 'withheld' }],
  '.netrc': () => [{ '.netrc': 'machine 127.0.0.1 login ada password secret\n' }],
  "a host's extraHeader": (url) => [
    { '.gitconfig': `[http "${url}/"]\nextraHeader = Authorization: ${BASIC}` },
  ],
  "the surrounding repository's extraHeader": (url) => [
    {
      ...{ '.git/HEAD': 'ref: refs/heads/main\n', '.git/objects/x': '', '.git/refs/x/.x': '' },
      '.git/config': `[http "${url}/"]\nextraHeader = Authorization: ${BASIC}`,
    },
  ],
  'insteadOf with a password': (url) => [
    { '.gitconfig': `[url "${url.replace('//', '//ada:secret@')}/"]\ninsteadOf = ${url}/` },
  ],
  'settings in the environment': (url) => [
    {},
    { GIT_CONFIG_PARAMETERS: `'http.${url}/.extraHeader=Authorization: ${BASIC}'` },
  ],
})) {
  test.serial(`${way} logs in to the user's URL, and never to an untrusted one`, async (t) => {
    const { url, log } = await serve(t, {
      '*': ({ headers }, response) =>
        headers.authorization === BASIC
          ? response.end(`${'a'.repeat(40)}\trefs/tags/v1\n`)
          : response.writeHead(401, { 'www-authenticate': 'Basic realm="git"' }).end(),
    });
    const cwd = homeWith(t, ...setUp(url));
    const { value: settings } = await confineGit(new Downloader({}), `${url}/tide`, url);
    await t.throwsAsync(listRefs(`${url}/tide`, { cwd, settings }), { message: /read Username/ });
    t.deepEqual([...new Set(log.map(({ headers }) => headers.authorization))], [undefined]);
    t.is((await listRefs(`${url}/tide`, { cwd })).tags.size, 1);
  });
}

test.serial("an untrusted URL still takes the user's mirror and certificates", async (t) => {
  const { url } = await serve(t, { '/mirror/tide/info/refs': `${'a'.repeat(40)}\trefs/tags/v1\n` });
  const config = `[url "${url}/mirror/"]\ninsteadOf = ${url}/\n[http]\nsslCAInfo = ~/ca.pem`;
  const cwd = homeWith(t, { '.gitconfig': config });
  const { value: settings } = await confineGit(new Downloader({}), `${url}/tide`, url);
  t.is((await listRefs(`${url}/tide`, { cwd, settings })).tags.size, 1);
  t.true(settings.includes(`http.sslcainfo=${cwd}/ca.pem`));
});

test.serial('an insteadOf rule that leads to ssh names "trust", and then works', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  const listed = 'http://127.0.0.1:1/';
  registry.packages.tide.repository.url = `${listed}tide`;
  registry.publish();
  const rule = `[url "ssh://127.0.0.1:1${registry.root}/repos/"]\ninsteadOf = ${listed}`;
  homeWith(t, { ssh: SSH, '.gitconfig': `[core]\nsshCommand = ~/ssh\n${rule}` });
  const app = registry.project();
  await t.throwsAsync(app.install(['tide']), { message: /'ssh' not allowed.* under "trust"/ });
  app.write({ 'tagshelf.json': JSON.stringify({ trust: [listed] }) });
  await app.install(['tide']);
  t.is(app.read('packages/tide/version'), '1.0');
});
