import test from 'ava';
import { join } from 'node:path';
import { run } from '../support/command.js';
import { projectRoot } from '../support/folders.js';
import { startGitHub } from '../support/github/index.js';
import { cachedWorld } from './world.js';

const HEAVY = /node_modules\/(@11ty|esbuild|preact|@octokit)/g;

const LOG_IMPORTS = `
  import { writeSync } from 'node:fs';
  export function load(url, context, next) {
    writeSync(2, url + '\\n');
    return next(url, context);
  }`;

test('tagshelf/client loads a heavy library only when a source needs it', async (t) => {
  const registry = cachedWorld(t, { tide: { '1.0': {} } });
  const github = await startGitHub(t);
  const options = {
    project: registry.project().folder,
    cache: join(registry.root, 'cache'),
    sources: ['index:..'],
    apiUrl: github.apiUrl,
  };
  const script = `
    import { writeSync } from 'node:fs';
    import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(LOG_IMPORTS)}`)});
    const library = await import('tagshelf/client');
    const options = ${JSON.stringify(options)};
    const client = library.createClient(options);
    await client.install(['tide']);
    await Promise.all([client.search('tide'), client.info('tide'), client.loadPath()]);
    console.log(Object.keys(library).join(), (await client.list())[0].label);
    writeSync(2, 'CRAWLING');
    await library.createClient({ ...options, sources: ['github-org::acme'] }).search().catch(() => {});`;
  const { stdout, stderr } = await run(process.execPath, ['--input-type=module', '-e', script], {
    cwd: projectRoot,
  });
  t.is(stdout, 'ConflictError,TagshelfError,UsageError,createClient 1.0\n');
  const loaded = stderr.split('CRAWLING').map((log) => [...new Set(log.match(HEAVY))]);
  t.deepEqual(loaded, [[], ['node_modules/@octokit']]);
});
