import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../dist/bench/measure/programs.js';
import { projectRoot } from './folders.js';

export { findProgram, launchBrowser } from '../../dist/bench/measure/programs.js';

const providers = new Map(
  readFileSync(join(projectRoot, '.ci/programs'), 'utf8')
    .match(/^[^#\n].*/gm)
    .map((line) => line.split(/\s+/))
    .map(([program, from, ...packages]) => [program, `${packages.join(' ')} from ${from}`]),
);

/**
 * Stands for ava's `test` and `test.serial` in tests that run these programs. If one is missing the
 * tests are skipped, and their titles say what to install.
 */
export function testWith(...programs) {
  const unlisted = programs.find((program) => !providers.has(program));
  if (unlisted) throw new Error(`Add ${unlisted} to .ci/programs, so that CI installs it.`);
  const missing = programs.filter((program) => !findProgram(program));
  if (missing.length === 0) return test;
  const advice = missing.map((program) => providers.get(program)).join(', ');
  const skip = (title, ...rest) => test.skip(`${title} (install ${advice})`, ...rest);
  return Object.assign(skip, { serial: skip });
}
