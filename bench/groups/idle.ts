import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Bench } from '../bench.js';
import { Organization } from '../fixtures/organization.js';
import { composerPackage } from '../fixtures/packages.js';
import { ActionsCache, git, runWorkflow, startPages, type Teardowns } from '../fixtures/runner.js';
import { medianRun, runTimed } from '../measure/process.js';
import { duration, times, type BenchRow } from '../row.js';
import { freshFolder, PROJECT, scaled } from '../settings.js';

const FIRST_RELEASE = 'b62cc74';

/** What npm needs to reach its registry from this machine. */
const NPM_SETTINGS = /^(HOME|(https?|no)_proxy|NODE_EXTRA_CA_CERTS|npm_config_registry)$/i;

/** A runner downloads the action's source for each job. */
async function downloadFirstRelease(): Promise<string> {
  const folder = await freshFolder('idle', 'action');
  git(PROJECT, 'archive', `--output=${folder}.tar`, FIRST_RELEASE);
  await runTimed('tar', ['-xf', `${folder}.tar`], { cwd: folder });
  return folder;
}

/** A registry that has been crawled and deployed once, and a way to time its next run. */
async function startRegistry(
  organization: Organization,
  test: Teardowns,
  {
    name,
    workflowPath,
    action,
  }: { name: string; workflowPath: string; action: () => Promise<string> },
) {
  const remote = await freshFolder('idle', name, 'remote');
  git(remote, 'init', '--quiet', '--initial-branch=main');
  git(remote, 'config', 'receive.denyCurrentBranch', 'ignore');
  await mkdir(join(remote, 'data'));
  await writeFile(join(remote, 'data/registry.yml'), `sources: ['${organization.source}']\n`);
  git(remote, 'add', '--all');
  git(remote, 'commit', '--message', 'Start');

  const workflow = await readFile(join(PROJECT, workflowPath), 'utf8');
  const pages = await startPages(test);
  const cache = new ActionsCache(await freshFolder('idle', name, 'cache'));
  cache.compression = ['--zstd'];

  async function runOnNewMachine() {
    const machine = await freshFolder('idle', 'machine');
    const inherited = Object.entries(process.env).filter(([key]) => NPM_SETTINGS.test(key));
    const env = { ...Object.fromEntries(inherited), npm_config_cache: join(machine, 'npm') };
    const services = { remote, machine, host: organization.github, pages, cache };
    const actionPath = await action();
    const start = performance.now();
    const run = await runWorkflow({ ...services, workflow, actionPath, env });
    if (run.code !== 0) throw new Error(`The workflow failed: ${run.log.slice(-500)}`);
    return { ...run, ms: performance.now() - start };
  }

  await runOnNewMachine();
  return {
    cache,
    async idleRun() {
      const run = await runOnNewMachine();
      if (run.outputs.changed !== 'false') throw new Error('An idle run changed the index.');
      return run;
    },
  };
}

/** The hourly workflow when nothing has changed, beside the first release's. */
export function idleRows(bench: Bench): Promise<BenchRow[]> {
  const size = scaled(100, bench);
  const teardowns: (() => unknown)[] = [];
  const test: Teardowns = { teardown: (work) => teardowns.push(work) };
  return Organization.use(async (organization) => {
    for (let serial = 0; serial < size; serial++) organization.add(composerPackage(serial));
    const released = await startRegistry(organization, test, {
      name: 'released',
      workflowPath: 'test/fixtures/workflow-1/crawl.yml',
      action: downloadFirstRelease,
    });
    const before = await released.idleRun();
    const current = await startRegistry(organization, test, {
      name: 'current',
      workflowPath: '.github/workflows/crawl.yml',
      action: () => Promise.resolve(PROJECT),
    });
    const warm = await medianRun(() => current.idleRun(), 3);
    const cold = await medianRun(() => {
      current.cache.entries = [];
      return current.idleRun();
    }, 3);

    const row = (work: string, { ms, deployed }: typeof warm, target: number) => ({
      work,
      measured: `${duration(ms)}, against ${duration(before.ms)} at ${FIRST_RELEASE}: ${times(before.ms / ms)} as fast`,
      target: `${target} times as fast, and no deployment`,
      met: before.ms / ms >= target && !deployed,
    });
    return [
      row(`An idle scheduled run of ${size} repositories on a new machine, warm cache`, warm, 10),
      row('The same, cold cache', cold, 3),
    ];
  }).finally(() => Promise.all(teardowns.map((work) => work())));
}
