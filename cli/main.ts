#!/usr/bin/env node
import { Command } from 'commander';
import { createRequire } from 'node:module';
import { codeOf } from '../registry/errors.js';
import { acceptCommand } from './accept.js';
import { actionsCommands } from './actions/commands.js';
import { clientCommands } from './client/commands.js';
import { crawlCommand } from './crawl.js';
import { explainFailure } from './failure.js';
import { siteCommands } from './site/commands.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

const program = new Command('tagshelf')
  .description('A package registry with no server: git tags in, index.json and a catalogue out.')
  .version(version)
  .exitOverride();

// A command imports what it works with only when it runs, which keeps `--help` instant.
const commands = [
  crawlCommand,
  ...siteCommands,
  acceptCommand,
  ...actionsCommands,
  ...clientCommands,
];
for (const add of commands) add(program);

// A reader such as `head` may close the pipe early; the work still finishes.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explainFailure(error);
}
