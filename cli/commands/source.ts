import type { Command } from 'commander';
import type { Client } from '../../client/index.js';
import { clientCommand, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { print, printJson, report } from '../terminal.js';

async function showSources(flags: ClientFlags, work: (client: Client) => Promise<string[]>) {
  const sources = await withClient(flags, work);
  if (flags.json) printJson(sources);
  else for (const source of sources) print(source);
  if (sources.length === 0)
    report('There is no source. Add one with "tagshelf source add SOURCE".');
}

export function addSource(program: Command): void {
  const source = program.command('source').description("manage the project's ordered sources");
  clientCommand(source, 'add', 'add a source to tagshelf.json, after the others')
    .argument('<source>', 'such as index:https://acme.example/index.json or github-org::acme')
    .option('--first', 'put it before the others')
    .action((notation: string, flags: ClientFlags & { first?: boolean }) =>
      showSources(flags, (client) => client.addSource(notation, flags)),
    );
  clientCommand(source, 'list', 'print the sources, in the order they are searched').action(
    (flags: ClientFlags) => showSources(flags, (client) => client.listSources()),
  );
  clientCommand(source, 'remove', 'remove a source from tagshelf.json')
    .alias('rm')
    .argument('<source>', 'as "source list" prints it')
    .action((notation: string, flags: ClientFlags) =>
      showSources(flags, (client) => client.removeSource(notation)),
    );
}
