import type { Command } from 'commander';
import type { InstalledPackage } from '../../client/index.js';
import { clientCommand, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { print, printJson, report } from '../terminal.js';

/** A package's dependencies are drawn once, so cycles and diamonds keep the tree small. */
function printTree(packages: InstalledPackage[]): void {
  const byName = new Map(packages.map((pkg) => [pkg.name, pkg]));
  const drawn = new Set<string>();
  function draw(pkg: InstalledPackage, lead: string, indent: string): void {
    const children = [
      ...pkg.dependencies.flatMap((name) => byName.get(name) ?? []),
      ...pkg.outside,
    ];
    const isRepeat = drawn.has(pkg.name) && children.length > 0;
    const state = pkg.state === 'installed' ? '' : ` (${pkg.state})`;
    print(`${lead}${pkg.name} ${pkg.label}${state}${isRepeat ? ' (see above)' : ''}`);
    drawn.add(pkg.name);
    for (const [at, child] of isRepeat ? [] : children.entries()) {
      const [branch, stem] = at === children.length - 1 ? ['└── ', '    '] : ['├── ', '│   '];
      if (typeof child === 'string') print(`${indent}${branch}${child} (outside the sources)`);
      else draw(child, indent + branch, indent + stem);
    }
  }
  for (const pkg of packages) if (pkg.direct) draw(pkg, '', '');
}

export function addList(program: Command): void {
  clientCommand(program, 'list', 'show the installed packages as a tree')
    .alias('ls')
    .action(async (flags: ClientFlags) => {
      const packages = await withClient(flags, (client) => client.list());
      if (flags.json) printJson(packages);
      else if (packages.length > 0) printTree(packages);
      else report('No packages are installed.');
    });
}
