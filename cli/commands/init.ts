import type { Command } from 'commander';
import { dataOption } from '../options.js';
import { print } from '../terminal.js';

interface Options {
  data: string;
  action?: string;
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write registry.yml and a workflow that keeps the registry on GitHub Pages')
    .argument('<source...>', 'where the packages are, such as github-org:PREFIX:OWNER')
    .option('--action <owner/repo@ref>', 'the copy of Tagshelf on GitHub that the workflow runs')
    .addOption(dataOption())
    .action(async (sources: string[], options: Options) => {
      const { scaffold } = await import('../action/init/scaffold.js');
      const { written, kept, notes } = await scaffold(process.cwd(), sources, options);
      for (const path of kept) print(`Kept ${path}`);
      for (const path of written) print(`Wrote ${path}`);
      print();
      print('What is left:');
      print('  1. On GitHub, set Settings > Pages > Source to "GitHub Actions".');
      print('  2. Commit these files and push them to the default branch. That starts a crawl.');
      print('  3. Open the run under Actions > Crawl. It links to your registry.');
      if (notes.length > 0) print();
      for (const note of notes) print(`Note: ${note}`);
    });
}
