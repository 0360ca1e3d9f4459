// Installs what is missing, then compiles.
import { copyFileSync, existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { undoGlobalLink } from './global-git-install.js';
import { compile, installLibraries } from './toolchain.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function needsInstalling() {
  // A linked node_modules is someone else's, and `npm ci` would empty it.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  return names.some((name) => !existsSync(`node_modules/${name}/package.json`));
}

const globalFolder = undoGlobalLink(manifest.name);
if (needsInstalling()) installLibraries(['--include=dev']);
// With --build, tsc sees that nothing has changed without first loading every type.
compile(['--build']);

// The dependencies that npm had put there went with the folder that it replaced.
if (globalFolder) {
  for (const file of ['package.json', 'package-lock.json'])
    copyFileSync(file, join(globalFolder, file));
  // On a slow machine the first install is still unpacking there, which can fail an attempt.
  installLibraries(['--omit=dev', '--include=prod'], { cwd: globalFolder, attempts: 3 });
}
