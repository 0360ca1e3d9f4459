// Reads ava's output and prints its totals as one line: "N passed, N failed".
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';

const output = stripVTControlCharacters(await text(process.stdin));
// A rule sets the totals off from the reports of failures, which may quote anything.
const totals = output.split(/^ *─$/m).at(-1);

function sum(what) {
  const lines = totals.matchAll(new RegExp(`^ *(\\d+) (?:${what})`, 'gm'));
  return [...lines].reduce((total, [, amount]) => total + Number(amount), 0);
}

// Once anything has failed, ava no longer totals what passed.
const passed = sum('tests? passed') || (output.match(/^ {2}[✔√] /gm)?.length ?? 0);
const failed = sum('(?:test|hook)s? failed|tests? remained pending|uncaught|unhandled');
const skipped = sum('tests? skipped');
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
