// Plays a workflow as a runner would. `run:` steps are real; GitHub's own actions are stood in for.
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { load } from 'js-yaml';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cleanEnvironment, run } from '../../../support/command.js';
import { projectRoot, tempFolder, writeFiles } from '../../../support/folders.js';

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

/** The value of an expression, as text, by GitHub's own evaluator. */
function evaluate(expression, contexts) {
  const { tokens } = new Lexer(expression).lex();
  const tree = new Parser(tokens, Object.keys(contexts), []).parse();
  const values = JSON.parse(JSON.stringify(contexts), data.reviver);
  return new Evaluator(tree, values).evaluate().coerceString();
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
  'actions/configure-pages': ({ pages }) => ({ base_url: pages.url }),
  'actions/upload-pages-artifact'(state, given) {
    state.artifact = join(state.workspace, given.path);
    if (given['include-hidden-files'] === 'true') return;
    for (const path of readdirSync(state.artifact, { recursive: true }))
      if (basename(path).startsWith('.'))
        rmSync(join(state.artifact, path), { recursive: true, force: true });
  },
  'actions/deploy-pages'(state) {
    state.deployed = state.artifact;
    state.pages.deploy(state.artifact);
  },
  'actions/cache/restore': (state, given) => state.cache.restore(given),
  'actions/cache/save': (state, given) => state.cache.save(given),
};

/** Reads both `name=value` and the form for several lines, `name<<END`. */
function parseOutputs(text) {
  const entries = text.matchAll(/^([\w-]+)(?:=(.*)|<<(.*)\n([^]*?)\n\3)$/gm);
  return Object.fromEntries([...entries].map(([, name, one, , many]) => [name, one ?? many]));
}

/** A build takes seconds, and most scenarios only ask which index is deployed. */
function publishIndexAlone({ workspace }, { INPUT_DATA, INPUT_OUT, RECORD }) {
  for (const file of [join(INPUT_DATA, 'index.json'), RECORD].filter(Boolean))
    cpSync(join(workspace, file), join(workspace, INPUT_OUT, basename(file)));
  return {};
}

async function runScript(state, step, contexts) {
  if (state.skip.includes(step.id)) return {};
  if (step.id === 'build' && !state.buildsPages)
    return publishIndexAlone(state, expand(step.env, contexts));
  const files = writeFiles(state.temp, { output: '', summary: '', 'step.sh': step.run });
  const env = {
    ...state.env,
    GITHUB_OUTPUT: join(files, 'output'),
    GITHUB_STEP_SUMMARY: join(files, 'summary'),
    ...expand(step.env, contexts),
  };
  const shell = ['--noprofile', '--norc', '-eo', 'pipefail', join(files, 'step.sh')];
  const { code, stdout, stderr } = await run('bash', shell, { cwd: state.workspace, env });
  state.code = code;
  state.log += stdout + stderr;
  state.summary += readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  return parseOutputs(readFileSync(env.GITHUB_OUTPUT, 'utf8'));
}

async function runAction(state, given, { github }) {
  const action = load(readFileSync(join(state.env.GITHUB_ACTION_PATH, 'action.yml'), 'utf8'));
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
    if (state.code !== 0) break;
    if (evaluate(step.if ?? 'true', contexts) !== 'true') continue;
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

let runs = 0;

/**
 * Gives `{ code, log, summary, outputs, workspace, deployed }`; `deployed` is the site's folder.
 * `machine` is emptied first. With `actionPath` that copy of Tagshelf is really installed and
 * compiled; without, this checkout stands in for the result, and only `buildsPages` runs the build.
 */
export async function runWorkflow(options) {
  const { workflow, remote, host, pages, cache, machine, inputs, payload, actionPath } = options;
  const state = {
    ...{ remote, pages, cache, code: 0, log: '', summary: '' },
    buildsPages: options.buildsPages ?? actionPath !== undefined,
    // The ids of slow steps that a scenario has no use for.
    skip: [...(actionPath ? [] : ['compile', 'install']), ...(options.skip ?? [])],
    sha: options.sha ?? git(remote, 'rev-parse', 'main'),
    workspace: join(machine, 'workspace'),
    temp: join(machine, 'temp'),
  };
  for (const folder of [state.workspace, state.temp]) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
  }
  if (!actionPath) symlinkSync(projectRoot, join(state.temp, 'tagshelf'));
  state.env = {
    GITHUB_ACTIONS: 'true',
    GITHUB_ACTION_PATH: actionPath ?? projectRoot,
    GITHUB_API_URL: host.apiUrl,
    GITHUB_REPOSITORY: 'acme/registry',
    RUNNER_TEMP: state.temp,
    ...options.env,
  };
  const trigger = inputs ? 'workflow_dispatch' : payload && 'repository_dispatch';
  const github = {
    token: host.token,
    ref: options.ref ?? 'refs/heads/main',
    run_id: ++runs,
    run_attempt: 1,
    event_name: trigger ?? 'schedule',
    event: trigger ? { repository: { default_branch: 'main' }, client_payload: payload } : {},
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
