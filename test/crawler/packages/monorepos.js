import { startRegistry } from '../../support/registry.js';
import { Repository } from '../../support/repository.js';

export const npm = (name, version, more) => JSON.stringify({ name, version, ...more });
export const crate = (name, version, more = '') =>
  `[package]\nname = "${name}"\nversion = "${version}"\n${more}`;

/** An npm workspace with `@sea/NAME` in `packages/NAME` for each `{ NAME: version }`. */
export const workspace = (members, more = {}) => ({
  'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
  ...Object.fromEntries(
    Object.entries(members).flatMap(([name, version]) => [
      [`packages/${name}/package.json`, npm(`@sea/${name}`, version)],
      [`packages/${name}/README.md`, `# ${name} ${version}\n`],
    ]),
  ),
  ...more,
});

/** A registry whose one repository, `lib-sea`, has a commit for each `{ tag: files }`. */
export async function startMonorepo(t, releases) {
  const registry = await startRegistry(t);
  const { git } = registry.github.add('acme/lib-sea', Repository.of(releases));
  return {
    ...registry,
    git,
    /** `{ name: 'VERSION[:FOLDER] ...' }`, highest first. */
    listed: () =>
      Object.fromEntries(
        registry
          .index()
          .packages.map(({ name, versions }) => [
            name,
            versions
              .map(({ version, directory }) => version + (directory ? `:${directory}` : ''))
              .join(' '),
          ]),
      ),
  };
}
