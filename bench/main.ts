import { Argument, Command, InvalidArgumentError } from 'commander';
import { print, report } from '../cli/terminal.js';
import { messageOf } from '../registry/errors.js';
import { createBench, type Bench } from './bench.js';
import { buildRows } from './groups/build.js';
import { composerRows } from './groups/composer.js';
import { crawlRows } from './groups/crawl.js';
import { idleRows } from './groups/idle.js';
import { mirrorRows } from './groups/mirror.js';
import { monorepoRows } from './groups/monorepo.js';
import { prefixRows } from './groups/prefix.js';
import { schemeRows } from './groups/scheme.js';
import { searchRows } from './groups/search.js';
import { serverTimeRows } from './groups/server-time.js';
import { solverRows } from './groups/solver.js';
import { startupRows } from './groups/startup.js';
import { describeMachine } from './measure/machine.js';
import { limitRows } from './measure/traffic.js';
import { markdownTable, type BenchRow } from './row.js';
import { freshFolder, LATENCY_MS, type BenchSettings } from './settings.js';

const GROUPS: Record<string, (bench: Bench) => Promise<BenchRow[]>> = {
  composer: composerRows,
  mirror: mirrorRows,
  monorepo: monorepoRows,
  prefix: prefixRows,
  scheme: schemeRows,
  'server-time': serverTimeRows,
  crawl: crawlRows,
  build: buildRows,
  idle: idleRows,
  search: searchRows,
  startup: startupRows,
  solver: solverRows,
};

/** A group that fails is reported in its place, and costs the others nothing. */
async function measure(names: string[], bench: Bench): Promise<BenchRow[]> {
  const rows: BenchRow[] = [];
  for (const [name, group] of Object.entries(GROUPS)) {
    if (names.length > 0 && !names.includes(name)) continue;
    report(`Measuring ${name}`);
    try {
      rows.push(...(await group(bench)));
    } catch (error) {
      report(`${name} failed: ${messageOf(error)}`);
      rows.push({ work: name, measured: messageOf(error), target: 'runs to its end', met: false });
      process.exitCode = 1;
    }
  }
  const { crawls } = bench.tagshelf;
  return crawls.length > 0 ? [...rows, ...limitRows(crawls)] : rows;
}

async function run(names: string[], settings: BenchSettings): Promise<void> {
  const machine = await describeMachine();
  await freshFolder('profiles');
  const rows = await measure(names, createBench(settings));
  for (const line of markdownTable(rows).split('\n')) print(line);
  print();
  print(`${machine}. The stand-in answers in ${LATENCY_MS} ms.`);
  if (settings.scale !== 1) print(`Sizes are scaled by ${settings.scale}; the targets are not.`);
  if (settings.profile) print('Times include the cost of profiling.');
}

function parseScale(text: string): number {
  const scale = Number(text);
  if (scale > 0 && Number.isFinite(scale)) return scale;
  throw new InvalidArgumentError('Give a number above 0, such as 0.1.');
}

await new Command('npm run bench --')
  .description('Measures Tagshelf against a stand-in for GitHub, and prints a Markdown table.')
  .addArgument(
    new Argument('[group...]', 'what to measure; all by default').choices(Object.keys(GROUPS)),
  )
  .option('--scale <factor>', 'multiply every size and the hourly quota', parseScale, 1)
  .option('--profile', 'write a CPU profile of each crawl and build to .bench/profiles', false)
  .action(run)
  .parseAsync();
