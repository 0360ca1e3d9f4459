import type { Command } from 'commander';
import { delimiter } from 'node:path';
import { clientCommand, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { print, printJson } from '../terminal.js';

export function addPath(program: Command): void {
  clientCommand(program, 'path', 'print the load path of the installed packages').action(
    async (flags: ClientFlags) => {
      const folders = await withClient(flags, (client) => client.loadPath());
      if (flags.json) printJson(folders);
      else print(folders.join(delimiter));
    },
  );
}
