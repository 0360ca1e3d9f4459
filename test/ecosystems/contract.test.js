import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { ecosystems } from '../../dist/ecosystems/list.js';
import { formats } from '../../dist/ecosystems/read/formats.js';
import { parseRange } from '../../dist/registry/ranges.js';
import { projectRoot } from '../support/folders.js';
import { link } from '../support/repository.js';
import { samples } from './format-samples.js';
import { read, summary } from './snapshot.js';

const essence = ({ contents: { manifest, interface: id, ...rest }, about, declaredVersion }) => ({
  ...rest,
  about,
  declaredVersion,
});

const savings = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
};

test('every folder is one ecosystem of the list, and no two claim one file', (t) => {
  const folders = readdirSync(join(projectRoot, 'ecosystems'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !['read', 'shared'].includes(entry.name))
    .map(({ name }) => name);
  t.deepEqual(ecosystems.map(({ id }) => id).sort(), folders.sort());
  t.is(new Set(formats.map(({ file }) => file.toLowerCase())).size, formats.length);
  t.is(ecosystems.filter(({ isDefault }) => isDefault).length, 1);
});

test('every format has a sample, and is in the docs in the order in which they win', (t) => {
  const files = formats.map(({ file }) => file);
  t.deepEqual(Object.keys(samples), files);
  const page = readFileSync(join(projectRoot, 'docs/ecosystems.md'), 'utf8');
  const table = page.slice(page.indexOf('## Formats'), page.indexOf('## Which'));
  t.deepEqual(
    table.match(/^\|.+?\|.+?\|/gm).flatMap((cells) => cells.match(/(?<= `)[^`]+(?=`)/g) ?? []),
    files,
  );
});

for (const [pattern, sample] of Object.entries(samples)) {
  const file = pattern.replace('*', 'tide');
  const { text, version = '1.10' } = sample;

  test(`${file}: is read`, async (t) => {
    const reading = await read({ [file]: text }, { version: '1.10.0' });
    const { contents } = reading;
    t.is(contents.faults, undefined);
    t.is(contents.manifest, file);
    t.is(contents.declaredName, sample.name);
    t.is(reading.declaredVersion, version);
    t.deepEqual(reading.about, sample.about);
    t.deepEqual(contents.dependencies.map(summary), sample.needs);
    t.is(contents.dependenciesUnknown, sample.isNotRead);
    t.notRegex(JSON.stringify(reading), /ada@|secret/);
    t.deepEqual(reading.cost, { trees: 1, blobs: [file], rounds: 2 });
  });

  test(`${file}: reads the same however it was saved`, async (t) => {
    const clean = essence(await read({ [file]: text }));
    for (const [how, save] of Object.entries(savings)) {
      t.deepEqual(essence(await read({ [file]: save(text) })), clean, how);
    }
    const shouted = pattern.toUpperCase().replace('*', 'tide');
    t.deepEqual(essence(await read({ [shouted]: text })), clean);
    t.deepEqual(essence(await read({ [file]: link('meta/real'), 'meta/real': text })), clean);
  });

  if (sample.broken) {
    test(`${file}: a broken one is reported with its line`, async (t) => {
      const { contents } = await read({ [file]: sample.broken });
      t.like(contents, {
        manifest: file,
        dependenciesUnknown: true,
        faults: [{ code: 'bad-manifest', file }],
      });
      const [{ line, message }] = contents.faults;
      t.true(line >= 2 && message.startsWith(`${file}:${line}:`), message);
    });
  }

  test(`${file}: one that is too large is not fetched`, async (t) => {
    const { contents, cost } = await read({ [file]: text.padEnd(1024 * 1024 + 1) });
    t.is(contents.faults[0].message, `${file}: the file is over the limit of 1 MB`);
    t.deepEqual(cost.blobs, []);
  });

  test(`${file}: an empty or mutated one is read, passed over, or reported with its line`, async (t) => {
    const pieces = ['', '(', ')', '()', '"', '{}', '[]', 'null', ': ', '\n', '0', '#', '__proto__'];
    const edit = fc.tuple(fc.nat(text.length), fc.nat(12), fc.constantFrom(...pieces));
    const edits = fc.sample(edit, { seed: 4, numRuns: 100 });
    for (const [at, dropped, added] of [[0, text.length, ''], ...edits]) {
      const mutant = text.slice(0, at) + added + text.slice(at + dropped);
      const { faults = [], dependencies } = (await read({ [file]: mutant })).contents;
      t.true(
        faults.every(({ line }) => line >= 1),
        `${mutant}\n${faults[0]?.message}`,
      );
      t.true(
        dependencies.every(({ range }) => range === null || parseRange(range)),
        mutant,
      );
    }
  });

  if (version) {
    test(`${file}: a version other than the tag's is reported`, async (t) => {
      const [fault] = (await read({ [file]: text }, { version: '1.1' })).contents.faults;
      t.is(fault.code, 'version-mismatch');
      t.regex(fault.message, /version 1\.10, but the tag says 1\.1$/);
      t.regex(text.split('\n')[fault.line - 1], /1\.10/);
    });
  }

  if (sample.other) {
    test(`${file}: a file that only shares the name is passed over`, async (t) => {
      const { contents } = await read({ [file]: sample.other, 'package.json': '{}' });
      t.deepEqual(contents, { manifest: 'package.json', dependencies: [], modules: [] });
    });
  }
}
