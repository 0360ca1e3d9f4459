import { ecosystemOf, type InstallInstruction, type ToolCommands } from '../../ecosystems/index.js';
import type { InstallPlaceholder } from '../../registry/config.js';
import type { Module } from '../../registry/interface.js';
import { latestRelease } from '../../registry/lookup.js';
import type { Package, Release } from '../../registry/schema.js';
import type { Catalogue } from './catalogue.js';

/** The line is pasted into a shell, so a package's text must not be able to add a command to it. */
function inert(text: string): string {
  return text.replace(/[^\w@%+=:,./~-]+/g, (unsafe) =>
    Buffer.from(unsafe).toString('hex').replace(/../g, '%$&'),
  );
}

/** The operator's snippet with its `{placeholders}` filled, or else Tagshelf's own command. */
function installLine({ config, url }: Catalogue, pkg: Package, release: Release): string {
  const filled: Record<InstallPlaceholder, string> = {
    name: pkg.name,
    version: release.version,
    tag: inert(release.tag ?? release.version),
    repository: inert(pkg.repository?.url ?? ''),
    url: url ?? '',
  };
  const values = new Map(Object.entries(filled));
  const pinned = release.prerelease ? '@{version}' : '';
  return (config.install ?? `tagshelf install {name}${pinned}`).replace(
    /\{(\w+)\}/g,
    (whole, key: string) => values.get(key) ?? whole,
  );
}

export interface InstallLines {
  line: string;
  /** For a project that does not know this registry yet. It saves the source, for `update`. */
  withSource: string | null;
  /** From the site's registry for the package's own tool. */
  commands: ToolCommands | null;
  /** Why its own tool cannot install it, if the mirror knows. */
  obstacle: string | undefined;
  /** The ecosystem's other ways, which need nothing of the site. */
  native: InstallInstruction[];
}

/** Null when there is nothing to install. */
export function installLines(
  catalogue: Catalogue,
  pkg: Package,
  modules: Module[],
  commandsFor: (release: Release) => ToolCommands | null,
): InstallLines | null {
  const release = latestRelease(pkg);
  if (!release || pkg.status === 'missing') return null;
  const { config, url } = catalogue;
  const { mirror } = release;
  const line = installLine(catalogue, pkg, release);
  return {
    line,
    withSource:
      url && config.install === undefined
        ? `tagshelf source add index:${inert(url)}index.json && ${line}`
        : null,
    commands: config.install === undefined ? commandsFor(release) : null,
    obstacle: config.install === undefined && !mirror?.native ? mirror?.fault?.message : undefined,
    native: ecosystemOf(release.manifest)?.install?.(pkg, release, modules) ?? [],
  };
}
