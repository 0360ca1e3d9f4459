import type { Command } from 'commander';
import { dataOption } from '../options.js';
import { print } from '../terminal.js';

export function addAccept(program: Command): void {
  program
    .command('accept')
    .description('let the next crawl take a moved tag or a replaced repository')
    .argument('<name[@version]...>', 'a package or release that the last crawl reported')
    .addOption(dataOption())
    .action(async (specs: string[], { data }: { data: string }) => {
      const { accept } = await import('../../crawler/index.js');
      for (const line of await accept({ data, specs })) print(`Accepted ${line}.`);
      print('Crawl to apply it.');
    });
}
