import type { Command } from 'commander';
import { exitCodes } from '../exit-codes.js';
import { tagsOption } from '../options.js';
import { printJson } from '../terminal.js';

interface Flags {
  prefix?: string;
  tag?: string;
  tags?: 'auto' | 'v';
  bareTags?: boolean;
  json?: boolean;
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('show what a crawl would publish from a checkout, and its problems')
    .argument('[dir]', "the root of the package's repository", '.')
    .option('--tag <tag>', 'check the working tree against a tag that you are about to make')
    .option('--prefix <prefix>', "the registry's prefix, to take off the package's name")
    .addOption(tagsOption())
    .option('--bare-tags', 'count 1.2 as well as v1.2; without --tags, this implies --tags v')
    .option('--json', 'print the result as JSON')
    .action(async (folder: string, { json, ...options }: Flags) => {
      const [{ check }, { printCheck }] = await Promise.all([
        import('../../crawler/index.js'),
        import('../output/check-report.js'),
      ]);
      const result = await check({ folder, ...options });
      if (json) printJson(result);
      else printCheck(result, folder);
      if (result.problems.some((problem) => problem.mendable)) process.exitCode = exitCodes.failed;
    });
}
