import type { Command } from 'commander';
import type { InstallOptions } from '../../client/index.js';
import { clientCommand, forceOption, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { printChanges } from '../output/client-results.js';

export function addUpdate(program: Command): void {
  clientCommand(program, 'update', 'move packages to the highest versions that their ranges allow')
    .alias('upgrade')
    .argument('[name...]', 'only these; by default, all')
    .option('--frozen', 'fail if tagshelf.lock would change')
    .addOption(forceOption())
    .action(async (names: string[], flags: ClientFlags & InstallOptions) => {
      printChanges(await withClient(flags, (client) => client.update(names, flags)), flags.json);
    });
}
