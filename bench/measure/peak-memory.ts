// Loaded into a measured process with --import, to leave its peak memory in a file.
import { writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const path = process.env.PEAK_MEMORY_FILE;
if (path && isMainThread) {
  process.on('exit', () => writeFileSync(path, String(process.resourceUsage().maxRSS * 1024)));
}
