import test from 'ava';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, tempFolder, writeFiles } from '../../support/folders.js';
import { Repository } from '../../support/repository.js';
import { releaseIn, startRegistry } from './support/registry.js';
import { git } from './support/runner.js';

/** Lets `rival` act once, when the run has its checkout and begins to crawl. */
function duringCrawl({ host }, rival) {
  host.intercept = async () => {
    host.intercept = undefined;
    await rival();
  };
}

test("the loser of a race keeps the winner's pins and adds its own releases", async (t) => {
  const registry = await startRegistry(t);
  const { tide } = registry;
  let pinned;
  duringCrawl(registry, async () => {
    pinned = tide.release('v1.1', { 'README.md': 'As the winner saw it' });
    await registry.push('Win', registry.crawlIn);
    tide.release('v1.1', { 'README.md': 'As the loser sees it' });
    tide.release('v1.2', { 'README.md': 'Only the loser sees it' });
  });
  const { code, log, outputs, summary, deployed } = await registry.run();
  t.is(code, 0, log);
  t.deepEqual(registry.subjects(), ['Publish tide@1.2', 'Win', 'Start']);
  const index = registry.committed('data/index.json');
  t.like(releaseIn(index, '1.1'), { commit: pinned, movedTo: tide.refs.get('refs/tags/v1.1') });
  t.deepEqual(readJson(deployed, 'index.json'), index);
  t.is(outputs['new-releases'], '1');
  t.is(summary.match(/^## /gm).length, 1, 'the lost attempt is not reported');
});

test('a run with nothing to push still takes what was pushed before and during it', async (t) => {
  const registry = await startRegistry(t);
  const sha = git(registry.remote, 'rev-parse', 'main');
  const settings = (more) => (clone) =>
    writeFiles(clone, { 'data/registry.yml': `sources: ["github-org::acme"]\n${more}\n` });
  await registry.push('Before', settings('title: Tides'));
  duringCrawl(registry, () => registry.push('During', settings('withdraw: [tide@1.0]')));
  const { code, log, workspace } = await registry.run({ sha });
  t.is(code, 0, log);
  t.deepEqual(registry.subjects(), ['Withdraw tide@1.0', 'During', 'Before', 'Start']);
  t.true(releaseIn(readJson(workspace, 'data/index.json'), '1.0').withdrawn);
});

test('after a lost race, accept does not stretch to a second move', async (t) => {
  const registry = await startRegistry(t);
  const move = (text) => {
    registry.tide.release('v1.0', { 'README.md': text });
    return registry.push(text, registry.crawlIn);
  };
  await move('Once');
  duringCrawl(registry, () => move('Twice'));
  const { code, log } = await registry.run({ inputs: { accept: 'tide@1.0' } });
  t.is(code, 1);
  t.regex(log, /tide@1\.0 changed again/);
  t.is(registry.subjects()[0], 'Twice');
});

/** In `reason`, FILE stands for the first pushed file that holds the word "secret". */
function refusePushes({ remote }, reason) {
  const hook = `#!/bin/sh
    read old new ref
    sed "s|FILE|$(git grep -l secret $new | head -1 | cut -d: -f2)|" reason
    exit 1`;
  writeFiles(remote, { 'hooks/pre-receive': hook, reason });
  chmodSync(join(remote, 'hooks/pre-receive'), 0o755);
}

test('a refused push fails with the reason, and deploys no pin that is not committed', async (t) => {
  const registry = await startRegistry(t);
  refusePushes(registry, 'error: GH006: Protected branch update failed');
  registry.tide.release('v1.1', { 'README.md': 'New' });
  const { code, log, deployed } = await registry.run();
  t.is(code, 1);
  t.is(deployed, undefined);
  t.regex(log, /^::error .*Could not push.*GH006.*contents: write/m);
});

test("a push that holds a secret fails with all of GitHub's reason, and advice that fits", async (t) => {
  const registry = await startRegistry(t);
  refusePushes(
    registry,
    `error: GH013: Repository rule violations found for refs/heads/main.

- GITHUB PUSH PROTECTION
  —————————————————————————————————————————
    Resolve the following violations before pushing again

    - Push cannot contain secrets

      —— GitHub Personal Access Token ——————————————————————
       locations:
         - commit: 8728dbe67
           path: FILE:4

       (?) To push, remove secret from commit(s) or follow this URL to allow the secret.
       https://github.example/acme/registry/security/secret-scanning/unblock-secret/2Y0`,
  );
  registry.tide.release('v1.1', { 'README.md': 'A secret' });
  registry.host.add('acme/moon', Repository.of({ 'v1.0': { 'README.md': 'Moon' } }));
  const { code, log, summary } = await registry.run();
  t.is(code, 1);
  for (const text of [log, summary])
    t.regex(text, /GH013.*Access Token.*content\/\w+\/\w+:4.*unblock-secret\/2Y0.*paths-ignore/);
  t.regex(log, /^::error .*The refused files are from tide\.$/m);
  t.notRegex(log, /contents: write/);
});

// actions/checkout sets core.sshCommand when it is given a deploy key.
test('the push goes through core.sshCommand', async (t) => {
  const registry = await startRegistry(t);
  // It stands in for ssh: it runs the remote command here, and reaches no host.
  const home = tempFolder(t, {
    ssh: 'for last; do :; done\necho "$last" >>"$0.log"\nsh -c "$last"',
  });
  const config = `[core]\nsshCommand = sh ${home}/ssh\n[url "ssh://127.0.0.1:1"]\ninsteadOf = file://`;
  writeFiles(home, { config });
  registry.tide.tag('v1.1');
  const env = { GIT_CONFIG_GLOBAL: join(home, 'config'), GIT_SSH_VARIANT: 'ssh' };
  const { code, log } = await registry.run({ env });
  t.is(code, 0, log);
  t.is(registry.subjects()[0], 'Publish tide@1.1');
  t.regex(readFileSync(join(home, 'ssh.log'), 'utf8'), /^git-receive-pack /m);
});
