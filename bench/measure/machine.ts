import { arch, availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { composerVersion } from './composer.js';

/** Ask before the run: the load tells whether anything else was at work. */
export async function describeMachine(): Promise<string> {
  const composer = await composerVersion();
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? 'an unknown CPU'}`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${type()} ${arch()}`,
    `Node ${process.versions.node}`,
    composer ? `Composer ${composer}` : 'no Composer',
    `load ${loadavg()[0]?.toFixed(1) ?? 'unknown'} at the start`,
  ].join(', ');
}
