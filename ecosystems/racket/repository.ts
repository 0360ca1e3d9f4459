// https://docs.racket-lang.org/pkg/catalog-protocol.html
import { plain } from '../../registry/text.js';
import type { NativeRegistry, ServedRelease, ToolCommands } from '../native-registry.js';
import { latestServed, shellWord } from '../shared/registries/served.js';

/** JSON's escapes are Racket's too. */
const string = (text: string) => JSON.stringify(plain(text));
const list = (texts: string[]) => `(${texts.map(string).join(' ')})`;
const hash = (entries: [string, string][]) =>
  `#hash(${entries.map(([key, value]) => `(${key} . ${value})`).join(' ')})`;

function details({ name, pkg, release, archives }: ServedRelease, url: string): string {
  const isDeprecated = pkg.deprecated !== undefined;
  const description = [isDeprecated && `Deprecated: ${pkg.deprecated}`, pkg.description];
  const needs = release.dependencies.filter(({ dev }) => !dev).map((one) => one.name);
  return hash([
    ['name', string(name)],
    ['source', string(url + (archives[0]?.path ?? ''))],
    ['checksum', string(archives[0]?.sha1 ?? '')],
    ['description', string(description.filter(Boolean).join(' '))],
    ['author', string(pkg.authors.join(' '))],
    ['tags', list(isDeprecated ? [...pkg.keywords, 'deprecated'] : pkg.keywords)],
    ['dependencies', list(needs)],
  ]);
}

/** A catalog has one release for each name. */
export function racketRepository({ url, packages }: NativeRegistry): [string, string][] {
  const offered = [...packages.values()].flatMap((releases) => latestServed(releases) ?? []);
  return [
    ['racket/pkgs', list(offered.map(({ name }) => name))],
    ['racket/pkgs-all', hash(offered.map((one) => [string(one.name), details(one, url)]))],
    ...offered.map((one): [string, string] => [`racket/pkg/${one.name}`, details(one, url)]),
  ];
}

export function racketCommands({ name }: ServedRelease, { url }: NativeRegistry): ToolCommands {
  return {
    tool: 'raco',
    setUp: `raco pkg config --set catalogs ${shellWord(`${url}racket/`)} $(raco pkg config catalogs)`,
    install: `raco pkg install --auto ${name}`,
  };
}
