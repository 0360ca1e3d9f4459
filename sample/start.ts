// `npm start`: makes the sample's repositories, then crawls, builds and serves as an operator would.
import { spawnSync } from 'node:child_process';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exitCodes } from '../cli/exit-codes.js';
import { explainFailure } from '../cli/failure.js';
import { report } from '../cli/terminal.js';
import { dataPaths } from '../registry/data-folder.js';
import { makeSampleRepositories, sampleFolder } from './repositories.js';

const command = fileURLToPath(new URL('../cli/main.js', import.meta.url));
const workspace = '.sample';
const data = join(workspace, 'data');

function tagshelf(...args: string[]): void {
  report(`$ tagshelf ${args.join(' ')}`);
  // The sample's deliberate mistakes are not to become warnings on a CI run.
  const env = { ...process.env, GITHUB_ACTIONS: undefined };
  const { status } = spawnSync(process.execPath, [command, ...args], { stdio: 'inherit', env });
  if (status !== exitCodes.done) process.exit(status ?? exitCodes.failed);
}

try {
  // An index from an earlier run would take an edit to the sample for a moved tag.
  await rm(workspace, { recursive: true, force: true });
  await mkdir(data, { recursive: true });
  await copyFile(dataPaths(sampleFolder).config, dataPaths(data).config);
  const names = await makeSampleRepositories(join(workspace, 'repositories'));
  report(`Made ${names.length} sample repositories. Four hold a mistake on purpose.`);

  tagshelf('crawl', '--data', data);
  tagshelf('build', '--data', data);
  if (process.stdout.isTTY) tagshelf('serve', ...process.argv.slice(2));
  else report('The catalogue is in _site. To see it, run: node dist/cli/main.js serve');
} catch (error) {
  process.exitCode = explainFailure(error);
}
