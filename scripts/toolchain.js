// Runs npm and tsc. The scripts are JavaScript because they run before there is a compiler.
import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';

function run(program, args, { cwd, attempts = 1 } = {}) {
  const shell = program === 'npm' && process.platform === 'win32';
  // Standard output stays clean for `npm pack --json` and the like.
  const { status, error } = spawnSync(program, args, { cwd, stdio: ['ignore', 2, 2], shell });
  if (error) console.error(`${program} could not be started: ${error.message}`);
  if (status === 0) return;
  if (attempts === 1) process.exit(status ?? 1);
  run(program, args, { cwd, attempts: attempts - 1 });
}

export function installLibraries(flags, options) {
  // `npm install --global` of a git URL hands its flags on to its scripts, so they are overruled.
  const local = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false'];
  run('npm', ['ci', ...local, ...flags, '--ignore-scripts', '--no-audit', '--no-fund'], options);
}

export function compile(flags, cwd = '.') {
  run(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { cwd });
  chmodSync(join(cwd, 'dist/cli/main.js'), 0o755);
}
