// Installs what is missing, then compiles. It is JavaScript because it runs before there is a compiler.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { undoGlobalLink } from './global-git-install.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function run(program, args, { cwd, attempts = 1 } = {}) {
  const shell = program === 'npm' && process.platform === 'win32';
  // Standard output stays clean for `npm pack --json` and the like.
  const { status, error } = spawnSync(program, args, { cwd, stdio: ['ignore', 2, 2], shell });
  if (error) console.error(`${program} could not be started: ${error.message}`);
  if (status === 0) return;
  if (attempts === 1) process.exit(status ?? 1);
  run(program, args, { cwd, attempts: attempts - 1 });
}

function needsInstalling() {
  // A linked node_modules is someone else's, and `npm ci` would empty it.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  return names.some((name) => !existsSync(`node_modules/${name}/package.json`));
}

// `npm install --global` of a git URL hands its flags on to this script, so they are overruled.
function install(which, options) {
  const local = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false'];
  run('npm', ['ci', ...local, ...which, '--ignore-scripts', '--no-audit', '--no-fund'], options);
}

const globalFolder = undoGlobalLink(manifest.name);
if (needsInstalling()) install(['--include=dev']);
// With --build, tsc sees that nothing has changed without first loading every type.
run(process.execPath, ['node_modules/typescript/bin/tsc', '--build']);
chmodSync('dist/cli/main.js', 0o755);

// The dependencies that npm had put there went with the folder that it replaced.
if (globalFolder) {
  for (const file of ['package.json', 'package-lock.json'])
    copyFileSync(file, join(globalFolder, file));
  // On a slow machine the first install is still unpacking there, which can fail an attempt.
  install(['--omit=dev', '--include=prod'], { cwd: globalFolder, attempts: 3 });
}
