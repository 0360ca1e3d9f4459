import test from 'ava';
import fc from 'fast-check';
import { loadPathOf } from '../../dist/ecosystems/read/load-path.js';
import { parseInterface } from '../../dist/registry/interface.js';
import { apiSamples } from './api-samples.js';
import { read } from './snapshot.js';

const listed = ({ exports, incomplete }) => [...exports, ...(incomplete ? ['…'] : [])].join(' ');
const byName = (modules, valueOf) =>
  Object.fromEntries(modules.map((one) => [one.name, valueOf(one)]));
const shown = (one) => one && [one.kind, one.signature, one.doc, `${one.path}:${one.line}`];

const piece = fc.constantFrom(
  '',
  ...'()[]{}"|\\#;\'`,@.:^?~* \n',
  ...'() [] {} #t #| #; #_ #+ #?( #:a __proto__ constructor'.split(' '),
);

for (const [title, { files, exports, docs = {}, definitions, roots = [''] }] of Object.entries(
  apiSamples,
)) {
  test(`${title}: modules, exports and their definitions`, async (t) => {
    const reading = await read(files, { withApi: true });
    const { modules } = parseInterface(reading.apiText);
    t.is(reading.contents.faults, undefined);
    t.deepEqual(byName(reading.modules, listed), exports);
    t.deepEqual(byName(modules, listed), exports);
    t.deepEqual(
      byName(
        modules.filter(({ doc }) => doc),
        ({ doc }) => doc,
      ),
      docs,
    );
    const all = byName(
      modules.flatMap((module) => module.definitions),
      shown,
    );
    for (const [name, expected] of Object.entries(definitions))
      t.deepEqual(all[name], expected, name);
    t.deepEqual((await loadPathOf(reading)).roots, roots);
  });

  test(`${title}: a release reads the same with its API, from memory, and with CRLF`, async (t) => {
    const { apiText, cost, ...described } = await read(files, { withApi: true });
    const { cost: later, ...recalled } = await read(files, { earlier: [described.interfaceText] });
    t.deepEqual(recalled, described);
    t.deepEqual(later.blobs, [described.contents.manifest ?? []].flat());
    t.is(cost.rounds, (await read(files)).cost.rounds);
    t.true(cost.blobs.length <= Object.keys(files).length);
    const saved = Object.entries(files).map(([path, text]) => [
      path,
      text.replaceAll('\n', '\r\n'),
    ]);
    t.is((await read(Object.fromEntries(saved), { withApi: true })).apiText, apiText);
  });

  test(`${title}: no reader fails on mangled sources`, async (t) => {
    const edit = fc.tuple(fc.nat(), fc.nat(15), piece);
    for (const edits of fc.sample(fc.array(edit, { minLength: 8, maxLength: 8 }), {
      seed: 14,
      numRuns: 60,
    })) {
      const mangled = Object.entries(files).map(([path, text], place) => {
        const [from, dropped, added] = edits[place];
        const at = from % text.length;
        const isManifest = place === 0 && !/\.(?:sld|scm|el)$/.test(path);
        return [path, isManifest ? text : text.slice(0, at) + added + text.slice(at + dropped)];
      });
      const { interfaceText, apiText } = await read(Object.fromEntries(mangled), { withApi: true });
      // That is how a reader's own error is noted.
      t.notRegex(interfaceText ?? '', /it could not be read/, JSON.stringify(mangled));
      t.truthy(!apiText || parseInterface(apiText));
    }
  });
}

test('what is said of a private definition is stored nowhere', async (t) => {
  const files = {
    'a.sld':
      '(define-library (a) (export b) (begin (define (b) "Open." 1) (define (c) "Secret." 1)))',
  };
  const { interfaceText, apiText } = await read(files, { withApi: true });
  t.regex(apiText, /Open/);
  t.notRegex(interfaceText + apiText, /Secret/);
});

test("a module system remembers only its own files, and not another's memory", async (t) => {
  const sources = { 'src/a.rkt': '#lang racket', 'src/a.sld': '(define-library (a))' };
  const { interfaceText } = await read(sources);
  t.notRegex(interfaceText, /a\.rkt/);
  const later = await read({ ...sources, 'info.rkt': '#lang info' }, { earlier: [interfaceText] });
  t.deepEqual(later.contents.modules, ['tide/src/a']);
});
