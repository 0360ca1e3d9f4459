import { join } from 'node:path';
import type { CheckedPackage, CheckResult } from '../../crawler/index.js';
import type { Dependency, Problem } from '../../registry/schema.js';
import { count, listFirst } from '../../registry/text.js';
import { annotate, underActions } from './workflow-commands.js';
import { print } from '../terminal.js';

const MAX_LISTED = 12;

const listed = (items: string[] = []) => listFirst(items, MAX_LISTED);

function dependencyText({ name, declared, range, ref, dev, optional }: Dependency): string {
  const isUnread = range === null && ref === undefined;
  const remarks = [isUnread && '(not understood)', dev && '(dev)', optional && '(optional)'];
  return [name, declared, ...remarks].filter(Boolean).join(' ');
}

function printFields(fields: Record<string, string | null | undefined>): void {
  for (const [label, value] of Object.entries(fields)) {
    if (value) print(`  ${label.padEnd(13)} ${value}`);
  }
}

function printProblems(heading: string, problems: Problem[], withNames: boolean): void {
  if (problems.length === 0) return;
  print();
  print(heading);
  for (const { package: name, tag, code, message, fix } of problems) {
    print(`  ${withNames ? `${name}: ` : ''}${tag ? `${tag}: ` : ''}${message} [${code}]`);
    print(`    Fix: ${fix}`);
  }
}

function printPackage({ name, latest, releases, workingTree: tree }: CheckedPackage): void {
  print(`${name}: ${count(releases.length, 'release')}`);
  printFields({ Latest: latest, Tags: listed(releases.map((release) => release.tag)) });
  if (!tree) return print('  It is no longer in the working tree.');
  print();
  print('The working tree would be published as:');
  printFields({
    Version: tree.version,
    Folder: tree.directory,
    Manifest: tree.manifest ?? 'none',
    Description: tree.description,
    Deprecated: tree.deprecated,
    License: tree.license,
    Keywords: listed(tree.keywords),
    Authors: listed(tree.authors),
    Homepage: tree.homepage,
    README: tree.readme ?? 'none',
    Modules: listed(tree.modules) || 'none found',
    Dependencies: listed([
      ...tree.dependencies.map(dependencyText),
      ...(tree.dependenciesUnknown ? ['(others unknown)'] : []),
    ]),
  });
}

export function printCheck(result: CheckResult, folder: string): void {
  const { packages, problems, notes } = result;
  if (packages.length === 0) print(`${result.name}: no package, since nothing in it is published`);
  packages.forEach((pkg, at) => {
    if (at > 0) print();
    printPackage(pkg);
  });

  const fixable = problems.filter((problem) => problem.mendable);
  const unfixable = problems.filter((problem) => !problem.mendable);
  printProblems('In earlier tags, which cannot change:', unfixable, packages.length > 1);
  printProblems('To fix:', fixable, packages.length > 1);
  print();
  for (const note of notes) print(`Note: ${note}`);
  print(fixable.length > 0 ? `${count(fixable.length, 'problem')} to fix.` : 'Nothing to fix.');

  for (const { code, message, fix, file, line, column } of underActions() ? fixable : []) {
    const place = { file: file && join(folder, file), line, col: column };
    annotate({ level: 'error', title: code, message: `${message} ${fix}`, ...place });
  }
}
