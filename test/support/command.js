import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './folders.js';

export const mainScript = join(projectRoot, 'dist/cli/main.js');

/**
 * An environment with nothing of the developer's or the CI service's in it. A command that forgets
 * `--api-url` gets a usage error instead of reaching GitHub.
 */
export function cleanEnvironment(extra = {}) {
  return {
    PATH: process.env.PATH,
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
    GITHUB_API_URL: 'unset-in-tests',
    ...extra,
  };
}

/** Starts a program. The promise gives `{ code, signal, stdout, stderr }` and has the `child`. */
export function run(program, args, { cwd, env } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: cleanEnvironment(env),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...output }));
  });
  return Object.assign(ended, { child });
}

/** Runs the real command. */
export const tagshelf = (args, options) => run(process.execPath, [mainScript, ...args], options);
