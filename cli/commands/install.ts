import type { Command } from 'commander';
import type { InstallOptions } from '../../client/index.js';
import { clientCommand, forceOption, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { printChanges } from '../output/client-results.js';

export function addInstall(program: Command): void {
  clientCommand(
    program,
    'install',
    'add packages to tagshelf.json, and install all that the project asks for',
  )
    .alias('add')
    .argument('[spec...]', 'NAME, NAME@VERSION, NAME@RANGE, NAME@REF, a URL or ./FOLDER')
    .option('--frozen', 'fail if tagshelf.lock would change')
    .addOption(forceOption())
    .action(async (specs: string[], flags: ClientFlags & InstallOptions) => {
      printChanges(await withClient(flags, (client) => client.install(specs, flags)), flags.json);
    });
}
