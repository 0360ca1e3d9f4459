import { Command } from 'commander';
import { createRequire } from 'node:module';
import { addAccept } from './commands/accept.js';
import { addBuild } from './commands/build.js';
import { addCheck } from './commands/check.js';
import { addCrawl } from './commands/crawl.js';
import { addInfo } from './commands/info.js';
import { addInit } from './commands/init.js';
import { addInstall } from './commands/install.js';
import { addList } from './commands/list.js';
import { addPath } from './commands/path.js';
import { addSearch } from './commands/search.js';
import { addServe } from './commands/serve.js';
import { addSource } from './commands/source.js';
import { addUninstall } from './commands/uninstall.js';
import { addUpdate } from './commands/update.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

export const program = new Command('tagshelf')
  .description('A package registry with no server: git tags in, index.json and a catalogue out.')
  .version(version)
  .exitOverride();

// A command imports what it works with only when it runs, which keeps `--help` instant.
const commands = [
  addCrawl,
  addBuild,
  addServe,
  addAccept,
  addInit,
  addCheck,
  addSearch,
  addInfo,
  addInstall,
  addUpdate,
  addUninstall,
  addList,
  addPath,
  addSource,
];
for (const add of commands) add(program);

function pointToHelp(command: Command, words: string): void {
  command.configureOutput({
    outputError: (text, write) =>
      write(`${text.trimEnd().replace(/(?<![.)])$/, '.')} See "${words} --help".\n`),
  });
  for (const inner of command.commands) pointToHelp(inner, `${words} ${inner.name()}`);
}
pointToHelp(program, 'tagshelf');
