import { InvalidArgumentError, type Command } from 'commander';
import { underActions } from '../output/workflow-commands.js';
import { exitCodes } from '../exit-codes.js';
import { interruptSignal } from '../interrupt.js';
import { apiUrlOption, dataOption, seconds, tagsOption } from '../options.js';
import { report } from '../terminal.js';

interface Flags {
  data: string;
  apiUrl?: string;
  tags?: 'auto' | 'v';
  bareTags?: boolean;
  refresh?: boolean;
  strict?: boolean;
  allowRemovals?: boolean;
  timeout?: number;
  maxWait?: number;
  deadline?: number;
  only?: string;
}

function positiveSeconds(text: string): number {
  if (seconds(text) === 0) throw new InvalidArgumentError('Give more than 0 seconds.');
  return seconds(text);
}

async function run(sources: string[], flags: Flags): Promise<void> {
  const signal = interruptSignal();
  const [{ runCrawl }, { printSummary }] = await Promise.all([
    import('../run-crawl.js'),
    import('../output/crawl-summary.js'),
  ]);
  const { strict, timeout, maxWait, deadline, ...options } = flags;
  const limits = { timeoutSeconds: timeout, maxWaitSeconds: maxWait, deadlineSeconds: deadline };
  const result = await runCrawl({ ...options, ...limits, sources, signal });

  printSummary(result, flags.data, strict);
  if (underActions()) {
    const { reportToActions } = await import('../action/report.js');
    await reportToActions(result, { data: flags.data });
  }
  if (!result.complete) process.exitCode = exitCodes.incomplete;
  if (strict && result.index.problems.length > 0) {
    report('tagshelf: there are problems, and --strict counts them as a failure.');
    process.exitCode = exitCodes.failed;
  }
}

export function addCrawl(program: Command): void {
  program
    .command('crawl')
    .description('update index.json from its sources')
    .argument('[source...]', 'such as github-org:PREFIX:OWNER; these replace those in registry.yml')
    .addOption(dataOption())
    .addOption(apiUrlOption())
    .option('--only <owner/repo>', 'check only this repository, if a source lists it')
    .addOption(tagsOption())
    .option('--bare-tags', 'count 1.2 as well as v1.2; without --tags, this implies --tags v')
    .option('--refresh', 'read every release again at its pinned commit')
    .option('--strict', 'exit 1 if the index has any problem; it is still written')
    .option('--allow-removals', 'write the index even if many packages vanished at once')
    .option('--timeout <seconds>', 'time limit for one request (default: 30)', positiveSeconds)
    .option('--max-wait <seconds>', 'time limit for all waits and retries (default: 900)', seconds)
    .option(
      '--deadline <seconds>',
      'time limit for the crawl, which then saves its work and exits 3',
      positiveSeconds,
    )
    .addHelpText('after', '\nThe token comes from GITHUB_TOKEN or GH_TOKEN.')
    .action(run);
}
