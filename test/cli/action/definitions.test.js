import test from 'ava';
import { load } from 'js-yaml';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { secretScanningText, workflowText } from '../../../dist/cli/action/init/templates.js';
import { readConfig } from '../../../dist/registry/config.js';
import { run } from '../../support/command.js';
import { projectRoot, tempFolder } from '../../support/folders.js';
import { testWith } from '../../support/programs.js';
import { actionErrors, workflowErrors } from './support/github-checker.js';

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const action = read('action.yml');
const workflows = {
  'ci.yml': read('.github/workflows/ci.yml'),
  'crawl.yml': read('.github/workflows/crawl.yml'),
  'the generated workflow': await workflowText(`acme/tagshelf@${'a'.repeat(40)}`, 'my data'),
};
const documented = [...read('docs/operating.md').matchAll(/^```yaml\n(name:[^]*?)^```/gm)].map(
  ([, text]) => text,
);

for (const [name, text] of Object.entries(workflows)) {
  test(`GitHub's parser accepts ${name}`, async (t) => {
    t.deepEqual(await workflowErrors(text), []);
    t.notDeepEqual(await workflowErrors(text.replace('runs-on:', 'run-on:')), []);
  });
}

// It also checks the inputs and outputs of `uses: ./` against action.yml.
testWith('actionlint')('actionlint accepts the workflows', async (t) => {
  const lint = (files) => {
    const entries = files.map((text, at) => [`.github/workflows/${at}.yml`, text]);
    const repository = { ...Object.fromEntries(entries), 'action.yml': action, '.git/HEAD': '' };
    return run('actionlint', ['-oneline'], { cwd: tempFolder(t, repository) });
  };
  t.like(await lint([...Object.values(workflows), ...documented]), { code: 0, stdout: '' });
  const typo = await lint([workflows['crawl.yml'].replace('outputs.built', 'outputs.build')]);
  t.regex(typo.stdout, /property "build" is not defined/);
});

test("GitHub's parser accepts action.yml", (t) => {
  t.deepEqual(actionErrors(action), []);
  t.notDeepEqual(actionErrors(action.replace('shell: bash', 'shel: bash')), []);
});

for (const [name, text] of Object.entries({ ...workflows, 'action.yml': action })) {
  test(`${name} pins its actions, and keeps expressions out of the shell`, (t) => {
    const { jobs, runs } = load(text);
    const steps = runs?.steps ?? Object.values(jobs).flatMap((job) => job.steps);
    for (const { uses, run } of steps) {
      if (uses) t.regex(uses, /^\.\/$|@[0-9a-f]{40}$/);
      else t.notRegex(run, /\$\{\{|npx/);
    }
    // The parser does not notice a reference to a step that is not there.
    const ids = steps.map((step) => step.id);
    for (const [, id] of text.matchAll(/\bsteps\.([\w-]+)\./g)) t.true(ids.includes(id), id);
    t.notRegex(text, /secrets\./);
  });
}

test('the crawl is one job, with only the permissions that it needs', (t) => {
  const { permissions, jobs } = load(workflows['crawl.yml']);
  t.deepEqual(permissions, {});
  t.deepEqual(jobs.crawl.permissions, { contents: 'write', pages: 'write', 'id-token': 'write' });
  t.deepEqual(Object.keys(jobs), ['crawl']);
});

test("this repository's own registry has valid settings", async (t) => {
  t.not((await readConfig(join(projectRoot, 'data'))).sources.length, 0);
  t.is(read('.github/secret_scanning.yml'), secretScanningText('data'));
});
