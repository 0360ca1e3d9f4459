import { InvalidArgumentError, type Command } from 'commander';
import { underActions } from '../action/workflow-commands.js';
import { exitCodes } from '../exit-codes.js';
import { interruptSignal } from '../interrupt.js';
import { apiUrlOption, dataOption, githubToken, seconds } from '../options.js';
import { report } from '../terminal.js';

interface Flags {
  data: string;
  apiUrl?: string;
  bareTags?: boolean;
  refresh?: boolean;
  strict?: boolean;
  allowRemovals?: boolean;
  timeout?: number;
  maxWait?: number;
}

function timeout(text: string): number {
  if (seconds(text) === 0) throw new InvalidArgumentError('Give more than 0 seconds.');
  return seconds(text);
}

async function run(sources: string[], flags: Flags): Promise<void> {
  const signal = interruptSignal();
  const [{ crawl }, { crawlProgress }, { printSummary }] = await Promise.all([
    import('../../crawler/index.js'),
    import('../output/crawl-progress.js'),
    import('../output/crawl-summary.js'),
  ]);
  const { strict, timeout: timeoutSeconds, maxWait: maxWaitSeconds, apiUrl, ...options } = flags;
  const progress = await crawlProgress();
  const result = await crawl({
    ...options,
    sources,
    // Actions sets a variable that has no value to the empty string.
    apiUrl: apiUrl === '' ? undefined : apiUrl,
    token: githubToken(),
    timeoutSeconds,
    maxWaitSeconds,
    signal,
    onProgress: progress.show,
  }).finally(progress.end);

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
    .description('bring index.json up to date with its sources')
    .argument('[source...]', 'such as github-org:PREFIX:OWNER (default: those in registry.yml)')
    .addOption(dataOption())
    .addOption(apiUrlOption())
    .option('--bare-tags', 'count tags such as 1.2, with no "v", as releases')
    .option('--refresh', 'reread every release at its pinned commit')
    .option('--strict', 'exit 1 if the index has any problem')
    .option('--allow-removals', 'write the index even if many packages vanished at once')
    .option('--timeout <seconds>', 'for one request (default: 30)', timeout)
    .option('--max-wait <seconds>', 'for all waiting on limits and retries (default: 900)', seconds)
    .addHelpText('after', '\nThe token comes from GITHUB_TOKEN or GH_TOKEN.')
    .action(run);
}
