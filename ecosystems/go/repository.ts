// https://go.dev/ref/mod#goproxy-protocol
import type { NativeRegistry, ServedRelease, ToolCommands } from '../native-registry.js';
import { shellWord, withoutWithdrawn } from '../shared/registries/served.js';

export interface GoMetadata {
  /** Byte for byte, as go.sum has its hash. */
  goMod: string;
  /** It is installed as a command, and not added to a module. */
  isProgram: boolean;
}

const escaped = (text: string) => text.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);

/** Without its ending. */
export const versionPath = (module: string, version: string) =>
  `go/${escaped(module)}/@v/${escaped(version)}`;

/** A withdrawn version is not in the list, so that only a request for exactly that one gets it. */
export function goRepository({ packages }: NativeRegistry): [string, string][] {
  return [...packages].flatMap(([name, releases]): [string, string][] => [
    [
      versionPath(name, 'list'),
      withoutWithdrawn(releases)
        .map(({ version }) => `${version}\n`)
        .join(''),
    ],
    ...releases.flatMap(({ version, release, metadata }): [string, string][] => [
      [
        `${versionPath(name, version)}.info`,
        JSON.stringify({ Version: version, Time: release.date ?? undefined }),
      ],
      [`${versionPath(name, version)}.mod`, (metadata as GoMetadata).goMod],
    ]),
  ]);
}

/** Both settings keep what the user had. The public checksum database knows no private module. */
export function goCommands(served: ServedRelease, { url, packages }: NativeRegistry): ToolCommands {
  const modules = new Set([served.name]);
  for (const module of modules) {
    const needs = (packages.get(module) ?? []).flatMap(({ release }) => release.dependencies);
    for (const { name } of needs) if (packages.has(name)) modules.add(name);
  }
  const owners = new Set([...modules].map((module) => module.split('/', 2).join('/')));
  const prepend = (setting: string, value: string) =>
    `go env -w ${setting}=${shellWord(value)},"$(go env ${setting})"`;
  // A comma or a bar would end the proxy's URL.
  const proxy = `${url.replace(/[,|]/g, encodeURIComponent)}go`;
  const verb = (served.metadata as GoMetadata).isProgram ? 'install' : 'get';
  return {
    tool: 'Go',
    setUp: [prepend('GOPROXY', proxy), prepend('GONOSUMDB', [...owners].join())].join('\n'),
    install: `go ${verb} ${shellWord(`${served.name}@${served.version}`)}`,
  };
}
