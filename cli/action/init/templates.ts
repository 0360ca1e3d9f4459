import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { dump } from 'js-yaml';
import type { SourceSpec } from '../../../registry/source-notation.js';

export const WORKFLOW_PATH = '.github/workflows/crawl.yml';

/** Tagshelf's own workflow is the template, so that every registry runs the same steps. */
export async function workflowText(action: string, data: string): Promise<string> {
  const ours = await readFile(new URL(`../../../../${WORKFLOW_PATH}`, import.meta.url), 'utf8');
  return ours
    .replace(/\bdata(?=\/(registry\.yml|site\/))/g, data)
    .replace("data: 'data'", `data: '${data}'`)
    .replace('uses: ./', `uses: ${action}`);
}

export const SECRET_SCANNING_PATH = '.github/secret_scanning.yml';

/** Where a crawl stores what authors wrote. */
export const copiedPaths = (data: string) =>
  ['content/**', 'mirror/**', 'index.json'].map((path) => posix.join(data, path));

export const secretScanningText = (data: string) =>
  `# The crawl copies packages' files here. Under push protection, one that looks like it holds a
# secret would block every release. This does not change how their own repositories are scanned.
paths-ignore:
${copiedPaths(data)
  .map((path) => `  - '${path}'\n`)
  .join('')}`;

export function configText(sources: SourceSpec[]): string {
  const owner = sources.find((source) => source.kind === 'github-org')?.location;
  const yaml = (settings: object) => dump(settings, { lineWidth: -1 }).trimEnd();
  return `# The settings of this registry. Pushing a change to this file starts a crawl.

# Shown at the top of the catalogue.
${yaml({ title: owner ? `${owner} packages` : 'Packages' })}
# description: What these packages are for.

# Where the packages are. If two sources offer one name, the first keeps it.
# github-org:PREFIX:OWNER takes OWNER's repositories whose names start with PREFIX.
${yaml({ sources: [...new Set(sources.map((source) => source.id))] })}

# Keep a copy of every release, from which npm, Composer, Cargo and other tools can install.
mirror: true

# Packages to leave out, by name or pattern. This also erases their history.
# exclude: [website, 'old-*']

# Releases that nobody should newly install. They keep their pins.
# withdraw: [tide@1.2]

# A notice on a package's page.
# deprecated:
#   tide: Use tides instead.

# Also list private and internal repositories. Whoever can see the site sees their READMEs.
# includePrivate: true
# Mirror them too. Whoever can see the site can then download their code.
# mirrorPrivate: true

# The site's URL. On GitHub Pages the workflow finds it by itself.
# url: https://packages.example.org/

# The colour of links and buttons.
# accentColor: '#0b6e6e'
`;
}
