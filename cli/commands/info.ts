import type { Command } from 'commander';
import type { PackageInfo } from '../../client/index.js';
import type { Dependency, Release } from '../../registry/schema.js';
import { clientCommand, type ClientFlags } from '../client-flags.js';
import { withClient } from '../open-client.js';
import { printTable } from '../output/client-results.js';
import { print, printJson } from '../terminal.js';

const notes = (flags: Record<string, unknown>) =>
  Object.keys(flags)
    .filter((note) => flags[note])
    .join(', ');

function versionRow({ version, date, prerelease, withdrawn, movedTo }: Release): string[] {
  const flags = { 'pre-release': prerelease, withdrawn, 'tag moved': movedTo };
  return [version, date?.slice(0, 10) ?? '', notes(flags)];
}

function dependencyRow(dependency: Dependency): string[] {
  const { dev, optional, platform, implied } = dependency;
  const isOutside = dependency.package === null && !platform;
  return [
    dependency.package ?? dependency.name,
    dependency.ref ?? dependency.range ?? dependency.declared,
    notes({
      development: dev,
      optional,
      platform,
      imported: implied,
      'outside the sources': isOutside,
    }),
  ];
}

function printInfo(info: PackageInfo): void {
  print(`${info.name} ${info.version ?? '(no release)'}`);
  if (info.description) print(info.description);
  const facts = Object.entries({
    Deprecated: info.deprecated,
    Status: info.status === 'active' ? null : info.status,
    Ecosystem: info.ecosystem,
    'Declared as': info.declaredName === info.name ? null : info.declaredName,
    Formerly: info.formerNames.join(', '),
    License: info.license,
    Authors: info.authors.join(', '),
    Keywords: info.keywords.join(', '),
    Homepage: info.homepage,
    Repository: info.repository?.url,
    Folder: info.directory,
  }).flatMap(([label, value]) => (value ? [[label, value]] : []));
  if (facts.length > 0) print();
  printTable(facts);
  const unknown = info.dependencies.length > 0 ? 'others unknown' : 'unknown';
  const sections = {
    Versions: info.versions.map(versionRow),
    Dependencies: [
      ...info.dependencies.map(dependencyRow),
      ...(info.dependenciesUnknown ? [[unknown]] : []),
    ],
    Dependents: info.dependents.map((name) => [name]),
    // Only some languages' modules are read.
    Modules: info.modules.length > 0 ? info.modules.map((name) => [name]) : [['none found']],
  };
  for (const [title, rows] of Object.entries(sections)) {
    print();
    print(title);
    printTable(rows.length > 0 ? rows : [['none']], '  ');
  }
}

export function addInfo(program: Command): void {
  clientCommand(program, 'info', "show a package's versions, dependencies, dependents and modules")
    .argument('<name>', 'NAME, or NAME@VERSION')
    .action(async (spec: string, flags: ClientFlags) => {
      const info = await withClient(flags, (client) => client.info(spec));
      if (flags.json) printJson(info);
      else printInfo(info);
    });
}
