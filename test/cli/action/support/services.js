// Stand-ins for the services that a run uses: GitHub Pages, the Actions cache and npm.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { projectRoot, tempFolder } from '../../../support/folders.js';

/** With `dropsDeployments` set, a deployment succeeds and the old site stays, as GitHub's can. */
export async function startPages(t) {
  const folder = join(tempFolder(t), 'registry');
  const server = createServer(({ url }, response) => {
    const file = join(folder, '..', url);
    if (existsSync(file)) response.end(readFileSync(file));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  return {
    folder,
    url: `http://127.0.0.1:${server.address().port}/registry`,
    deploy(site) {
      if (this.dropsDeployments) return;
      rmSync(folder, { recursive: true, force: true });
      cpSync(site, folder, { recursive: true });
    },
  };
}

/** The paths that a `path` input names. It knows only `FOLDER/*` and `!PATH`. */
function matchPaths(patterns) {
  const lines = patterns.split('\n');
  const inside = (folder) => readdirSync(folder).map((name) => join(folder, name));
  return (
    lines
      .flatMap((line) => (line.endsWith('/*') ? inside(line.slice(0, -2)) : line))
      .filter((path) => existsSync(path) && !lines.includes(`!${path}`))
      // Where this checkout stands in for the installed Tagshelf, it is not archived.
      .filter((path) => !isCheckout(path))
  );
}

const isCheckout = (path) =>
  ['.', 'node_modules'].some(
    (ours) => realpathSync(join(projectRoot, ours)) === realpathSync(path),
  );

/** As actions/cache: an entry is a tar file, cannot be replaced, and is found by key and path. */
export class ActionsCache {
  /** Newest first. */
  entries = [];
  /** Flags for tar. */
  compression = [];

  constructor(folder) {
    this.folder = folder;
  }

  restore({ path, key, 'restore-keys': prefix }) {
    const entries = this.entries.filter((entry) => entry.path === path);
    const match =
      entries.find((entry) => entry.key === key) ??
      entries.find((entry) => prefix && entry.key.startsWith(prefix));
    if (match) execFileSync('tar', ['-xPf', match.file]);
    return {
      'cache-hit': match ? String(match.key === key) : '',
      'cache-primary-key': key,
      'cache-matched-key': match?.key ?? '',
    };
  }

  save({ path, key }) {
    if (this.entries.some((entry) => entry.path === path && entry.key === key))
      throw new Error(`The cache has ${key} already.`);
    const paths = matchPaths(path);
    if (paths.length === 0) return;
    const file = join(this.folder, key);
    execFileSync('tar', [...this.compression, '-cPf', file, ...paths]);
    this.entries.unshift({ path, key, file });
  }
}

/**
 * An `npm` that links this checkout's copies of the libraries that package.json asks for, and no
 * others. `installs()` counts its runs.
 */
export function offlineNpm(t) {
  const folder = tempFolder(t, {
    runs: '',
    npm: `#!/usr/bin/env node
      const fs = require('node:fs');
      const { dirname, join } = require('node:path');
      fs.appendFileSync(join(__dirname, 'runs'), '.');
      fs.rmSync('node_modules', { recursive: true, force: true });
      for (const name of Object.keys(JSON.parse(fs.readFileSync('package.json')).dependencies)) {
        const path = join('node_modules', name);
        fs.mkdirSync(dirname(path), { recursive: true });
        fs.symlinkSync(join(${JSON.stringify(projectRoot)}, path), path);
      }`,
  });
  chmodSync(join(folder, 'npm'), 0o755);
  return {
    env: { PATH: `${folder}:${process.env.PATH}` },
    installs: () => readFileSync(join(folder, 'runs'), 'utf8').length,
  };
}
