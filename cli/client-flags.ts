import { Option, type Command } from 'commander';
import { apiUrlOption, seconds } from './options.js';

export interface ClientFlags {
  source?: string[];
  offline?: boolean;
  refresh?: boolean;
  apiUrl?: string;
  timeout?: number;
  json?: boolean;
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** Every client command takes these, so that a script can pass the same to all. */
export function clientCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option(
      '--source <source>',
      'use this source in place of those in tagshelf.json; may be repeated',
      collect,
    )
    .option('--offline', 'use only the cache, which holds no list of branches')
    .addOption(
      new Option('--refresh', 'ignore the cached copies of the sources').conflicts('offline'),
    )
    .addOption(apiUrlOption())
    .option('--timeout <seconds>', 'time limit for one request (default: 60)', seconds)
    .option('--json', 'print the result as JSON');
}

export const forceOption = () =>
  new Option('--force', 'replace or remove packages even if they were edited');
