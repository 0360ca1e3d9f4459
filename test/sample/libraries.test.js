import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseYaml } from '../../dist/registry/yaml.js';
import { sampleFolder } from '../../dist/sample/repositories.js';
import { run } from '../support/command.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { testWith } from '../support/programs.js';

const withGuile = testWith('guile');
const filesOf = (folder) => readdirSync(folder, { recursive: true });
const isLibrary = (path) => path.endsWith('.sld');
const history = Object.fromEntries(
  Object.entries(parseYaml(readFileSync(join(sampleFolder, 'history.yml'), 'utf8')).value).filter(
    ([name]) => filesOf(join(sampleFolder, name)).some(isLibrary),
  ),
);
const steps = Object.entries(history)
  .flatMap(([name, tags]) => Object.entries(tags).map(([tag, { date }]) => ({ name, tag, date })))
  .sort((a, b) => a.date.localeCompare(b.date));

const apply = (folder, { name, tag }) =>
  cpSync(join(sampleFolder, name, tag), join(folder, name), { recursive: true });

function guile(folder, program) {
  const paths = Object.keys(history).flatMap((name) => ['-L', name]);
  writeFiles(folder, { 'program.scm': program });
  return run('guile', ['--r7rs', '--no-auto-compile', ...paths, 'program.scm'], { cwd: folder });
}

withGuile('every Scheme release loads beside the libraries of its day', async (t) => {
  const folder = tempFolder(t);
  for (const step of steps) {
    apply(folder, step);
    const libraries = filesOf(join(folder, step.name))
      .filter(isLibrary)
      .map((path) => `(${path.slice(0, -4).replaceAll('/', ' ')})`);
    const { code, stderr } = await guile(folder, `(import ${libraries.join(' ')})`);
    t.is(code, 0, `${step.name} ${step.tag}: ${stderr}`);
  }
});

withGuile('every example in a Scheme README gives the value that it shows', async (t) => {
  const folder = tempFolder(t);
  for (const step of steps) apply(folder, step);
  for (const name of Object.keys(history)) {
    const readme = readdirSync(join(folder, name)).find((file) => file.startsWith('README'));
    const blocks = readFileSync(join(folder, name, readme), 'utf8').matchAll(
      /^(?:```scheme|#\+BEGIN_SRC scheme|\[source,scheme\]\n----)\n(.*?)^(?:```|#\+END_SRC|----)$/gms,
    );
    const program = [...blocks]
      .map(([, code]) => code)
      .join('')
      .replace(
        /^(.*); => (.*)$/gm,
        `(let ((got $1)) (if (equal? got '$2) (write-string "[ok]") (error "wrong" '$1 got)))`,
      );
    const { code, stdout, stderr } = await guile(folder, program);
    t.is(code, 0, `${name}: ${stderr}`);
    t.true(stdout.includes('[ok]'), `${name} has no example`);
  }
});
