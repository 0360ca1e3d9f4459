import { medianRun, runTimed } from '../measure/process.js';
import { MAIN } from '../measure/tagshelf.js';
import { duration, type BenchRow } from '../row.js';

export async function startupRows(): Promise<BenchRow[]> {
  // In pairs, so that a slow spell of the machine falls on both.
  const { bare, help, ms } = await medianRun(async () => {
    const bare = await runTimed(process.execPath, ['-e', '']);
    const help = await runTimed(process.execPath, [MAIN, '--help']);
    return { bare, help, ms: help.ms - bare.ms };
  }, 21);
  return [
    {
      work: '`tagshelf --help`',
      measured: `${duration(help.ms)}, against ${duration(bare.ms)} for bare \`node\``,
      target: 'within 100 ms of bare `node`',
      met: ms <= 100,
    },
  ];
}
