import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { Index } from '../../registry/schema.js';
import type { Organization } from '../fixtures/organization.js';
import { PROJECT } from '../settings.js';
import { runTimed, type TimedProcess } from './process.js';
import { watch, type Traffic } from './traffic.js';

const releasesSchema = z.array(
  z.object({
    name: z.string(),
    version: z.string(),
    commit: z.string().nullable(),
    requires: z.array(z.string()),
  }),
);

const describe = ({ name, version, commit, requires }: z.infer<typeof releasesSchema>[number]) =>
  [name, version, commit, ...requires.toSorted()].join(' ');

export interface ComposerRun extends TimedProcess, Traffic {
  releases: string[];
}

/** Null unless PHP can load Composer's classes, and has the curl that Composer works best with. */
export async function composerVersion(): Promise<string | null> {
  const script = `require 'Composer/autoload.php'; curl_version(); echo Composer\\Composer::getVersion();`;
  return runTimed('php', ['-r', script]).then(
    ({ stdout }) => stdout,
    () => null,
  );
}

/**
 * Crawls with Composer. Its cache is in `folder`, so a second crawl there is a warm one. It archives
 * each release if it is given a folder for `archives`.
 */
export async function runComposer(
  { github, matching, certificate }: Organization,
  folder: string,
  archives?: string,
): Promise<ComposerRun> {
  const { host } = new URL(github.url);
  const project = {
    repositories: [
      ...matching.map((name) => ({ type: 'github', url: `${github.url}/${name}` })),
      { 'packagist.org': false },
    ],
    // Without a version, Composer would ask git for one.
    version: '1.0.0',
    config: {
      'github-domains': [host],
      'github-oauth': { [host]: github.token },
      cafile: certificate?.path,
    },
  };
  await writeFile(join(folder, 'composer.json'), JSON.stringify(project));
  const env = {
    COMPOSER_HOME: join(folder, 'home'),
    COMPOSER_CACHE_DIR: join(folder, 'cache'),
    // Composer falls back to cloning when the API fails, which would not be the same work.
    GIT_ALLOW_PROTOCOL: 'file',
  };
  const script = join(PROJECT, 'bench/measure/composer.php');
  const run = await watch(github, () =>
    runTimed('php', [script, archives ?? ''], { cwd: folder, env }),
  );
  return { ...run, releases: releasesSchema.parse(JSON.parse(run.stdout)).map(describe) };
}

/** The releases that only one of the two has, or that differ in commit or dependencies. */
export function differences(composer: ComposerRun, index: Index): string[] {
  const ours = new Set(
    index.packages.flatMap((pkg) =>
      pkg.versions.map(({ declaredName, version, commit, dependencies }) => {
        const requires = dependencies.map(({ name, declared }) => `${name} ${declared}`);
        return describe({ name: declaredName ?? pkg.name, version, commit, requires });
      }),
    ),
  );
  const theirs = new Set(composer.releases);
  return [...ours, ...theirs].filter((release) => !ours.has(release) || !theirs.has(release));
}
