// Loading modules one by one, zod's above all, is much of the time of a crawl that finds nothing
// new. So `tagshelf crawl` gets them joined. The library and the other commands do not.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';

const FOLDER = 'dist/bundled';
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** There must be one `TagshelfError`, or the command would not know the crawler's. */
const sharedErrors = {
  name: 'shared-errors',
  setup: (build) =>
    build.onResolve({ filter: /\/errors\.js$/ }, ({ importer }) =>
      /node_modules[\\/]zod[\\/]/.test(importer)
        ? undefined
        : { path: '../registry/errors.js', external: true },
    ),
};

export async function bundleCrawler() {
  // It is written last, so it also marks a bundle that is whole.
  const licence = `${FOLDER}/zod.LICENSE`;
  const inputs = ['dist/.tsbuildinfo', 'package.json', 'scripts/bundle.js'];
  if (inputs.every((input) => changedAt(input) < changedAt(licence))) return;
  const { build } = await import('esbuild');
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  rmSync(FOLDER, { recursive: true, force: true });
  await build({
    entryPoints: ['dist/cli/crawl-parts.js'],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    external: Object.keys(dependencies).filter((name) => name !== 'zod'),
    plugins: [sharedErrors],
  });
  writeFileSync(licence, readFileSync('node_modules/zod/LICENSE'));
}
