// `npm start`: makes the sample's repositories, then crawls, builds and serves as an operator would.
import { spawnSync } from 'node:child_process';
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { exitCodes } from '../cli/exit-codes.js';
import { explainFailure } from '../cli/failure.js';
import { report } from '../cli/terminal.js';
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

/** Where `serve` will listen. With that as the site's URL, npm and the others can install from it. */
function urlFlags(): string[] {
  const options = { port: { type: 'string', default: '8080' } } as const;
  const port = Number(parseArgs({ options, strict: false }).values.port);
  return port > 0 ? ['--url', `http://127.0.0.1:${port}/`] : [];
}

try {
  // An index from an earlier run would take an edit to the sample for a moved tag.
  await rm(workspace, { recursive: true, force: true });
  for (const name of ['registry.yml', 'site'])
    await cp(join(sampleFolder, name), join(data, name), { recursive: true });
  const names = await makeSampleRepositories(join(workspace, 'repositories'));
  report(`Made ${names.length} sample repositories. Some hold a mistake on purpose.`);

  tagshelf('crawl', '--data', data);
  tagshelf('build', '--data', data, ...urlFlags());
  if (process.stdout.isTTY) tagshelf('serve', ...process.argv.slice(2));
  else report('The catalogue is in _site. To see it, run: node dist/cli/main.js serve');
} catch (error) {
  process.exitCode = explainFailure(error);
}
