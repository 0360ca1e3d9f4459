// Installs what is missing, then compiles. It is JavaScript because it runs before there is a compiler.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';

const compiler = 'node_modules/typescript/bin/tsc';

function run(program, args) {
  const shell = program === 'npm' && process.platform === 'win32';
  const { status } = spawnSync(program, args, { stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

// `npm install --global` of a git URL hands its flags on to this script, so they are overruled.
if (!existsSync(compiler)) {
  const local = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false'];
  run('npm', ['ci', ...local, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
run(process.execPath, [compiler]);
chmodSync('dist/cli/main.js', 0o755);
