import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readIfPresent } from '../../registry/files.js';
import { Unavailable } from '../../registry/outcome.js';
import { parseRefs, type Refs } from './refs.js';
import { runGit, type GitOptions } from './run-git.js';

const MAX_BYTES = 32 * 1024 * 1024;

/** A remote's tags and default branch. `scratch` is a folder for a temporary file. */
export async function listRefs(url: string, scratch: string, options: GitOptions): Promise<Refs> {
  const trace = join(scratch, `packets-${randomUUID()}`);
  try {
    const output = await runGit(['ls-remote', '--', url, 'HEAD', 'refs/tags/*'], {
      ...options,
      maxBytes: MAX_BYTES,
      env: { ...options.env, GIT_TRACE_PACKET: trace },
    });
    // Git takes any web page with no tab in it for an empty repository, which would withdraw every
    // release. Only a server that spoke git's protocol is believed to have no refs.
    if (output.length === 0 && !(await readIfPresent(trace))?.length) {
      throw new Unavailable('the answer was a web page, not a git repository');
    }
    return parseRefs(output);
  } finally {
    await rm(trace, { force: true });
  }
}
