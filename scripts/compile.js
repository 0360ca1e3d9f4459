// Installs what is missing, then compiles. It is JavaScript because it runs before there is a compiler.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, readFileSync } from 'node:fs';

function run(program, args) {
  const shell = program === 'npm' && process.platform === 'win32';
  // Standard output stays clean for `npm pack --json` and the like.
  const { status, error } = spawnSync(program, args, { stdio: ['ignore', 2, 2], shell });
  if (error) console.error(`${program} could not be started: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function needsInstalling() {
  // A linked node_modules is someone else's, and `npm ci` would empty it.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.some((name) => !existsSync(`node_modules/${name}/package.json`));
}

// `npm install --global` of a git URL hands its flags on to this script, so they are overruled.
if (needsInstalling()) {
  const local = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false'];
  run('npm', ['ci', ...local, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
run(process.execPath, ['node_modules/typescript/bin/tsc']);
chmodSync('dist/cli/main.js', 0o755);
