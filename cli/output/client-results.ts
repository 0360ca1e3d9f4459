import type { InstallResult } from '../../client/index.js';
import { count } from '../../registry/text.js';
import { print, printJson } from '../terminal.js';

export function printTable(rows: string[][], indent = ''): void {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  }
  for (const row of rows) {
    const cells = row.map((cell, at) =>
      at < row.length - 1 ? cell.padEnd(widths[at] ?? 0) : cell,
    );
    print(`${indent}${cells.join('  ')}`.trimEnd());
  }
}

export function printChanges(result: InstallResult, json = false): void {
  if (json) return printJson(result);
  for (const { name, from, to } of result.changes) {
    if (to === null) print(`- ${name} ${from ?? ''}`);
    else print(from === null || from === to ? `+ ${name} ${to}` : `~ ${name} ${from} -> ${to}`);
  }
  const total = `${count(result.total, 'package')} installed.`;
  print(result.changes.length > 0 ? total : `Nothing to change: ${total}`);
}
