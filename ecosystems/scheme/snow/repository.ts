// The format is that of lib/chibi/snow/package.scm in chibi-scheme's source.
import { groupBy } from '../../../registry/maps.js';
import type { Release } from '../../../registry/schema.js';
import { plain } from '../../../registry/text.js';
import type { NativeRegistry, ServedRelease, ToolCommands } from '../../native-registry.js';
import { latestServed, shellWord } from '../../shared/registries/served.js';

export interface SnowMetadata {
  /** Each `(library …)`, by its name with `/` between the parts. */
  libraries: Record<string, string>;
}

/** `--repo` takes the place of the public repository, so this one names it as its sibling. */
const PUBLIC_REPOSITORY = 'https://snow-fort.org/s/repo.scm';

export const isSnowManifest = ({ manifest }: Release) => manifest === '.snow-repo.scm';

const string = (text: string) => JSON.stringify(plain(text));
const libraryName = (name: string) => `(${name.replaceAll('/', ' ')})`;

function packageForm(
  { name, version, pkg, archives, metadata }: ServedRelease,
  url: string,
): string {
  const notice = pkg.deprecated === undefined ? '' : `Deprecated: ${pkg.deprecated} `;
  const fields = [
    `(name ${libraryName(name)})`,
    `(version ${string(version)})`,
    `(url ${string(url + (archives[0]?.path ?? ''))})`,
    `(description ${string(notice + (pkg.description ?? ''))})`,
    ...Object.values((metadata as SnowMetadata).libraries),
  ];
  return `(package\n  ${fields.join('\n  ')})`;
}

/** Snow knows no ranges, and would ask which of two releases to take. So each package has one. */
export function snowRepository({ url, packages }: NativeRegistry): [string, string][] {
  const byRelease = new Map([...packages.values()].flat().map((one) => [one.release, one]));
  const owners = groupBy(byRelease.values(), ({ pkg }) => [pkg.name]);
  const offered = [...owners.values()].flatMap(
    ([first]) =>
      latestServed(first?.pkg.versions.flatMap((one) => byRelease.get(one) ?? []) ?? []) ?? [],
  );
  const forms = [
    `(sibling (url "${PUBLIC_REPOSITORY}"))`,
    ...offered.map((one) => packageForm(one, url)),
  ];
  return [['snow/repo.scm', `(repository\n ${forms.join('\n ')})\n`]];
}

export function snowCommands(
  { name, release }: ServedRelease,
  { url }: NativeRegistry,
): ToolCommands {
  const repository = shellWord(`${url.replaceAll(',', '%2C')}snow/repo.scm`);
  return {
    tool: 'Snow',
    // Snow itself speaks no HTTPS.
    install: `snow-chibi --use-curl --repo ${repository} install ${shellWord(libraryName(name))}`,
    isAlternative: !isSnowManifest(release),
  };
}
