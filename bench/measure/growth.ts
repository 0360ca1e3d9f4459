import { bytes, count, duration, times, type BenchRow } from '../row.js';
import type { MeasuredRun } from './tagshelf.js';
import { sum } from './traffic.js';

interface Sample {
  packages: number;
  runs: MeasuredRun[];
}

/** Compares the time of one job at two sizes. A run that passed the heap limit never gets here. */
export function growthRow(job: string, small: Sample, large: Sample): BenchRow {
  const ms = ({ runs }: Sample) => sum(runs.map((run) => run.ms));
  const ratio = ms(large) / ms(small);
  const peak = Math.max(...large.runs.map((run) => run.peakBytes));
  return {
    work: `${job}, from ${count(small.packages)} to ${count(large.packages)} packages`,
    measured: `${duration(ms(small))} to ${duration(ms(large))}: ${times(ratio)} as long; ${bytes(peak)} resident at most`,
    target: 'at most 12 times as long, within a 1 GB heap',
    met: ratio <= 12,
  };
}
