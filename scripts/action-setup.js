// Sets Tagshelf up on a runner, in a folder that actions/cache can keep. Most runs only crawl, so
// the site's libraries, which are most of the download, are installed apart.
//
//   node scripts/action-setup.js locate    gives the folders to cache, and a hash of the source
//   node scripts/action-setup.js crawler   compiles Tagshelf there, with the libraries of a crawl
//   node scripts/action-setup.js site      adds the libraries of a build
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile, installLibraries } from './toolchain.js';

const source = fileURLToPath(new URL('..', import.meta.url));
const home = join(process.env.RUNNER_TEMP, 'tagshelf');
const read = (path) => fs.readFileSync(join(source, path), 'utf8');
const manifest = JSON.parse(read('package.json'));

function filesUnder(path) {
  if (!fs.statSync(join(source, path)).isDirectory()) return [path];
  return fs.readdirSync(join(source, path)).flatMap((name) => filesUnder(join(path, name)));
}

const folders = JSON.parse(read('tsconfig.json')).include.filter(
  (folder) => !manifest.files.includes(`!dist/${folder}`),
);
const files = ['package.json', 'package-lock.json', 'tsconfig.json', ...folders]
  .flatMap(filesUnder)
  .sort();

function sourceHash() {
  const hash = createHash('sha256');
  for (const path of [...files, ...filesUnder('scripts').sort()])
    hash.update(`${path}\0`).update(fs.readFileSync(join(source, path)));
  return hash.digest('hex');
}

function locate() {
  // actions/cache refuses a path with "." or ".." in it.
  const cache = resolve(process.env.INPUT_DATA?.trim() || 'data', '.cache');
  const outputs = {
    home,
    version: `${process.platform}-${process.arch}-${sourceHash()}`,
    // The rendered READMEs are large, and only a build needs them.
    'crawl-cache': `${cache}/*\n!${cache}/site`,
    'build-cache': `${home}/node_modules\n${cache}/site`,
  };
  const lines = Object.entries(outputs).map(([name, value]) => `${name}<<END\n${value}\nEND\n`);
  fs.appendFileSync(process.env.GITHUB_OUTPUT, lines.join(''));
}

/** npm installs what package.json asks for, at the versions in the lock file, and no more. */
function installOnly(dependencies) {
  const path = join(home, 'package.json');
  fs.writeFileSync(path, JSON.stringify({ ...manifest, dependencies, devDependencies: {} }));
  installLibraries(['--prefer-offline'], { cwd: home });
  fs.writeFileSync(path, read('package.json'));
}

/** The libraries that any file outside site/ names, whether it imports or requires them. */
function crawlerLibraries() {
  const code = files
    .filter((path) => path.endsWith('.ts') && !path.startsWith(`site${sep}`))
    .map(read)
    .join('\n');
  const isNamed = (name) => new RegExp(`['\`]${name}['\`/]`).test(code);
  return Object.entries(manifest.dependencies).filter(([name]) => isNamed(name));
}

function setUpCrawler() {
  for (const path of files) {
    fs.mkdirSync(dirname(join(home, path)), { recursive: true });
    fs.copyFileSync(join(source, path), join(home, path));
  }
  const { typescript } = manifest.devDependencies;
  installOnly({ ...Object.fromEntries(crawlerLibraries()), typescript });
  // CI has checked the types. Without them tsc writes the same JavaScript in a third of the time.
  const untyped = { noCheck: true, noResolve: true, types: [], lib: ['ES5'] };
  const output = { declaration: false, incremental: false };
  const config = { extends: './tsconfig.json', compilerOptions: { ...untyped, ...output } };
  fs.writeFileSync(join(home, 'untyped.json'), JSON.stringify(config));
  compile(['--project', 'untyped.json'], home);
  fs.rmSync(join(home, 'node_modules/typescript'), { recursive: true });
}

const setUpSite = () => installOnly(manifest.dependencies);

({ locate, crawler: setUpCrawler, site: setUpSite })[process.argv[2]]();
