import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { accept } from '../../dist/crawler/accept.js';
import { crawl } from '../../dist/crawler/crawl.js';
import { tagshelf } from './command.js';
import { tempFolder, writeFiles } from './folders.js';
import { startGitHub } from './github/index.js';
import { Repository } from './repository.js';

export const SOURCE = 'github-org:lib-:acme';

/** The files of one release of a small package. */
export const filesOf = (name, version, manifest = {}) => ({
  'package.json': JSON.stringify({ name, version, description: `${name} ${version}`, ...manifest }),
  'README.md': `# ${name} ${version}\n`,
});

export const repositoryOf = (name, ...versions) =>
  Repository.of(
    Object.fromEntries(versions.map((version) => [`v${version}`, filesOf(name, version)])),
  );

/** An operator's data folder and the organization `acme`, whose packages are named `lib-NAME`. */
export async function startRegistry(t, options) {
  const github = await startGitHub(t, options);
  github.owner('acme');
  const root = tempFolder(t);
  const data = join(root, 'data');
  const text = () => readFileSync(join(data, 'index.json'), 'utf8');
  const index = () => JSON.parse(text());
  const pkg = (name) => index().packages.find((one) => one.name === name);
  return {
    github,
    root,
    data,
    text,
    index,
    pkg,
    release: (name, version) => pkg(name).versions.find((one) => one.version === version),
    /** Each as `CODE PACKAGE [TAG]`. */
    problems: () =>
      index().problems.map((one) => [one.code, one.package, one.tag ?? []].flat().join(' ')),
    add: (name, ...versions) => github.add(`acme/lib-${name}`, repositoryOf(name, ...versions)),
    configure: (yaml) => writeFiles(data, { 'registry.yml': yaml }),
    accept: (...specs) => accept({ data, specs }),
    crawl: (more) =>
      crawl({ data, sources: [SOURCE], apiUrl: github.apiUrl, token: github.token, ...more }),
    /** The real command. */
    command: (args = [SOURCE], env = { GITHUB_TOKEN: github.token }) =>
      tagshelf(['crawl', ...args, '--api-url', github.apiUrl], { cwd: root, env }),
  };
}
