import type { Command } from 'commander';
import type { InstallOptions } from '../../client/index.js';
import { clientCommand, forceOption, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { printChanges } from '../output/client-results.js';

export function addUninstall(program: Command): void {
  clientCommand(
    program,
    'uninstall',
    'remove packages, and the dependencies that nothing else needs',
  )
    .aliases(['remove', 'rm'])
    .argument('<name...>', 'packages that tagshelf.json names')
    .addOption(forceOption())
    .action(async (names: string[], flags: ClientFlags & InstallOptions) => {
      printChanges(await withClient(flags, (client) => client.uninstall(names, flags)), flags.json);
    });
}
