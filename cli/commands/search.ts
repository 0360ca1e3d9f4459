import type { Command } from 'commander';
import type { SearchResult } from '../../client/index.js';
import { UsageError } from '../../registry/errors.js';
import { clientCommand, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { printTable } from '../output/client-results.js';
import { printJson, report } from '../terminal.js';

const MAX_MATCHES = 3;

function rowOf({ name, latest, description, status, deprecated, matches }: SearchResult): string[] {
  const notes = [
    deprecated === undefined ? status === 'archived' && '(archived)' : '(deprecated)',
    description,
    matches.length > 0 && `[${matches.slice(0, MAX_MATCHES).join(', ')}]`,
  ];
  return [name, latest ?? '-', notes.filter(Boolean).join(' ')];
}

export function addSearch(program: Command): void {
  clientCommand(program, 'search', 'find packages; with no words, list them all')
    .argument('[words...]', 'what to look for')
    .option('--module <name>', 'find the packages that provide a module, written a/b or "(a b)"')
    .action(async (words: string[], flags: ClientFlags & { module?: string }) => {
      const { module } = flags;
      const query = words.join(' ');
      if (module !== undefined && query) {
        throw new UsageError('give words or --module, not both. Quote a name such as "(a b)".');
      }
      const results = await withClient(flags, (client) =>
        module === undefined ? client.search(query) : client.searchModule(module),
      );
      if (flags.json) printJson(results);
      else if (results.length > 0) printTable(results.map(rowOf));
      else if (module !== undefined) report(`No package provides the module "${module}".`);
      else report(query ? `No package matches "${query}".` : 'The sources have no packages.');
    });
}
