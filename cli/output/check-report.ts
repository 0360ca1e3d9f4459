import { join } from 'node:path';
import type { CheckResult } from '../../crawler/index.js';
import type { Dependency, Problem } from '../../registry/schema.js';
import { count, listFirst } from '../../registry/text.js';
import { annotate, underActions } from '../action/workflow-commands.js';
import { print } from '../terminal.js';

const MAX_LISTED = 12;

const listed = (items: string[] = []) => listFirst(items, MAX_LISTED);

function dependencyText({ name, declared, range, dev }: Dependency): string {
  const remarks = [range === null && '(not understood)', dev && '(dev)'];
  return [name, declared, ...remarks].filter(Boolean).join(' ');
}

function printFields(fields: Record<string, string | null | undefined>): void {
  for (const [label, value] of Object.entries(fields)) {
    if (value) print(`  ${label.padEnd(13)} ${value}`);
  }
}

function printProblems(heading: string, problems: Problem[]): void {
  if (problems.length === 0) return;
  print();
  print(heading);
  for (const { tag, code, message, fix } of problems) {
    print(`  ${tag ? `${tag}: ` : ''}${message} [${code}]`);
    print(`    Fix: ${fix}`);
  }
}

export function printCheck(result: CheckResult, folder: string): void {
  const { name, latest, releases, workingTree: tree, problems, notes } = result;
  print(`${name}: ${count(releases.length, 'release')}`);
  printFields({ Latest: latest, Tags: listed(releases.map((release) => release.tag)) });
  print();
  print('The working tree would be published as:');
  printFields({
    Version: tree.version,
    Manifest: tree.manifest ?? 'none',
    Description: tree.description,
    License: tree.license,
    Keywords: listed(tree.keywords),
    Authors: listed(tree.authors),
    Homepage: tree.homepage,
    README: tree.readme ?? 'none',
    Modules: listed(tree.modules) || 'none',
    Dependencies: listed(tree.dependencies.map(dependencyText)),
  });

  const fixable = problems.filter((problem) => problem.mendable);
  const unfixable = problems.filter((problem) => !problem.mendable);
  printProblems('In the files of earlier tags, which cannot change:', unfixable);
  printProblems('To fix:', fixable);
  print();
  for (const note of notes) print(`Note: ${note}`);
  print(fixable.length > 0 ? `${count(fixable.length, 'problem')} to fix.` : 'Nothing to fix.');

  for (const { code, message, fix, file, line, column } of underActions() ? fixable : []) {
    const place = { file: file && join(folder, file), line, col: column };
    annotate({ level: 'error', title: code, message: `${message} ${fix}`, ...place });
  }
}
