import type { Command } from 'commander';
import { exitCodes } from '../exit-codes.js';
import { printJson } from '../terminal.js';

interface Flags {
  prefix?: string;
  tag?: string;
  bareTags?: boolean;
  json?: boolean;
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('for authors: show what a crawl would make of a checkout and its tags')
    .argument('[dir]', "the root of the package's repository", '.')
    .option('--tag <tag>', 'the tag that you are about to make')
    .option('--prefix <prefix>', "the registry's prefix, which is no part of the package's name")
    .option('--bare-tags', 'count tags such as 1.2, with no "v", as releases')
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
