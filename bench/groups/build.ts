import type { Bench } from '../bench.js';
import type { BuiltSite } from '../large-registries.js';
import { growthRow } from '../measure/growth.js';
import { sum } from '../measure/traffic.js';
import { bytes, count, counted, duration, type BenchRow } from '../row.js';

export async function buildRows({ large: registries }: Bench): Promise<BenchRow[]> {
  const small = await registries.built(1000);
  const large = await registries.built(10_000);
  const sample = ({ packages, first }: BuiltSite) => ({ packages, runs: [first] });
  const size = sum(large.files.map((file) => file.size));
  const share = large.rebuild.ms / large.first.ms;
  return [
    growthRow('Build', sample(small), sample(large)),
    {
      work: `The site of ${count(large.packages)} packages with 6 KB READMEs`,
      measured: `${bytes(size)} in ${counted(large.files.length, 'file')}`,
      target: 'under 800 MB',
      met: size < 800e6,
    },
    {
      work: 'Its rebuild after one release',
      measured: `${duration(large.rebuild.ms)}: ${count(share * 100)}% of the first build`,
      target: 'under a fifth',
      met: share < 1 / 5,
    },
  ];
}
