// Plays a workflow as a runner would. `run:` steps are real; GitHub's own actions are stood in for.
import { load } from 'js-yaml';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cleanEnvironment, run } from '../../../support/command.js';
import { projectRoot, tempFolder, writeFiles } from '../../../support/folders.js';
import { evaluate } from './github-checker.js';

export const SITE_URL = 'https://acme.example/registry';

const action = load(readFileSync(join(projectRoot, 'action.yml'), 'utf8'));

// No template and no housekeeping, which would cost more than the commands themselves.
const settings = [
  'user.name=Test',
  'user.email=test@example.org',
  'init.templateDir=',
  'maintenance.auto=false',
  'core.fsync=none',
].flatMap((setting) => ['-c', setting]);

export function git(cwd, ...args) {
  const options = { cwd, env: cleanEnvironment(), encoding: 'utf8', stdio: 'pipe' };
  return execFileSync('git', [...settings, ...args], options).trim();
}

const mapValues = (object = {}, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

const expand = (values, contexts) =>
  mapValues(values, (value) =>
    String(value ?? '').replace(/\$\{\{(.*?)\}\}/g, (_, inner) => evaluate(inner, contexts)),
  );

const standIns = {
  // Shallow, and at the commit that started the run, which need not be the newest.
  'actions/checkout'({ workspace, remote, sha }) {
    git(workspace, 'init', '--quiet');
    git(workspace, 'remote', 'add', 'origin', pathToFileURL(remote).href);
    git(workspace, 'fetch', '--no-tags', '--depth=1', 'origin', `+${sha}:refs/remotes/origin/main`);
    git(workspace, 'checkout', '-B', 'main', 'refs/remotes/origin/main');
  },
  'actions/setup-node'() {},
  'actions/configure-pages': () => ({ base_url: SITE_URL }),
  'actions/upload-pages-artifact'(state, { path }) {
    state.artifact = join(state.workspace, path);
  },
  'actions/deploy-pages'(state) {
    state.deployed = state.artifact;
  },
};

async function runScript(state, step, contexts) {
  if (state.skip.includes(step.id)) return {};
  const files = writeFiles(state.temp, { output: '', summary: '', 'step.sh': step.run });
  const env = {
    ...state.env,
    GITHUB_ACTIONS: 'true',
    GITHUB_ACTION_PATH: projectRoot,
    GITHUB_OUTPUT: join(files, 'output'),
    GITHUB_STEP_SUMMARY: join(files, 'summary'),
    ...expand(step.env, contexts),
  };
  const shell = ['--noprofile', '--norc', '-eo', 'pipefail', join(files, 'step.sh')];
  const { code, stdout, stderr } = await run('bash', shell, { cwd: state.workspace, env });
  state.code = code;
  state.log += stdout + stderr;
  state.summary += readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  const lines = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^(.*?)=(.*)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

async function runAction(state, given, { github }) {
  const unknown = Object.keys(given).find((name) => !(name in action.inputs));
  if (unknown) throw new Error(`action.yml has no input "${unknown}"`);
  const defaults = mapValues(action.inputs, (input) => input.default);
  const inputs = { ...expand(defaults, { github }), ...given };
  const steps = await runSteps(state, action.runs.steps, { github, inputs });
  const values = mapValues(action.outputs, (output) => output.value);
  return (state.outputs = expand(values, { steps }));
}

async function runSteps(state, list, outer) {
  const steps = {};
  const contexts = { ...outer, steps };
  for (const step of list) {
    if (step.if) throw new Error('This runner knows no condition on a step.');
    if (state.code !== 0) break;
    const given = expand(step.with, contexts);
    let outputs;
    if (step.run) outputs = await runScript(state, step, contexts);
    else if (step.uses.startsWith('actions/'))
      outputs = standIns[step.uses.split('@')[0]](state, given);
    else outputs = await runAction(state, given, contexts);
    if (step.id) steps[step.id] = { outputs };
  }
  return steps;
}

/** Gives `{ code, log, summary, outputs, workspace, deployed }`; `deployed` is the site's folder. */
export async function runWorkflow(t, { workflow, remote, host, inputs, ref, sha, skip }) {
  const state = {
    remote,
    // The ids of slow steps that a scenario has no use for.
    skip: skip ?? ['compile'],
    sha: sha ?? git(remote, 'rev-parse', 'main'),
    workspace: tempFolder(t),
    temp: tempFolder(t),
    env: { GITHUB_API_URL: host.apiUrl },
    code: 0,
    log: '',
    summary: '',
  };
  const github = {
    token: host.token,
    ref: ref ?? 'refs/heads/main',
    event_name: inputs ? 'workflow_dispatch' : 'schedule',
    event: inputs ? { repository: { default_branch: 'main' } } : {},
  };
  const contexts = { github, inputs: inputs ?? {} };
  const skipped = new Set();
  for (const [name, job] of Object.entries(load(workflow).jobs)) {
    const held = skipped.has(job.needs) || evaluate(job.if ?? 'true', contexts) !== 'true';
    if (held) skipped.add(name);
    else await runSteps(state, job.steps, contexts);
  }
  return state;
}

/** Changes a remote as a person would: `change` gets a fresh clone, and all of it is pushed. */
export async function pushChange(t, remote, message, change) {
  const clone = tempFolder(t);
  git(clone, 'clone', '--quiet', remote, '.');
  await change(clone);
  git(clone, 'add', '--all');
  git(clone, 'commit', '--message', message);
  git(clone, 'push', 'origin', 'HEAD:main');
}
