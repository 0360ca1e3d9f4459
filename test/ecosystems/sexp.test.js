import test from 'ava';
import fc from 'fast-check';
import { commonLisp } from '../../dist/ecosystems/common-lisp/dialect.js';
import { oftLisp } from '../../dist/ecosystems/oftlisp/dialect.js';
import { picoLisp } from '../../dist/ecosystems/picolisp/dialect.js';
import { racket } from '../../dist/ecosystems/racket/dialect.js';
import { gambit, gauche } from '../../dist/ecosystems/scheme/dialects.js';
import { DatumError, written } from '../../dist/ecosystems/shared/sexp/datum.js';
import { scheme } from '../../dist/ecosystems/shared/sexp/dialects.js';
import { readAll, readFirst } from '../../dist/ecosystems/shared/sexp/read.js';

import { placeOf } from '../../dist/registry/text.js';
import { clojure } from '../../dist/ecosystems/clojure/dialect.js';
import { emacsLisp } from '../../dist/ecosystems/emacs-lisp/dialect.js';
import { janet } from '../../dist/ecosystems/janet/dialect.js';

const dialects = {
  scheme,
  gambit,
  gauche,
  racket,
  commonLisp,
  oftLisp,
  picoLisp,
  clojure,
  emacsLisp,
  janet,
};

const seeded = { seed: 20260105, numRuns: 500 };
const show = (text, dialect) => readAll(text, dialects[dialect]).map(written).join(' ');

for (const [dialect, text, expected] of [
  ['scheme', '(a #| one #| two |# ) |# b) ; c', '(a b)'],
  ['scheme', '(a #;(b c) #; #; d e f #;g)', '(a f)'],
  ['scheme', '(|a b| |x\\|y| a|(|b)', '(a b x|y a(b)'],
  [
    'scheme',
    '(#\\( #\\) #\\" #\\\\ #\\; #\\space #\\x41 #\\  a)',
    '(#\\( #\\) #\\" #\\\\ #\\; #\\space #\\x41 #\\  a)',
  ],
  ['scheme', '"a\\n\\xe9;\\"\\\n   b"', '"a\\né\\"b"'],
  ['scheme', '[a (b . c) (d . (e f))]', '(a (b c) (d e f))'],
  ['scheme', "'a `(b ,c ,@d)", '(quote a) (quasiquote (b (unquote c) (unquote-splicing d)))'],
  ['scheme', '#u8(1 2) #(a) #0=(b #0#)', '#(1 2) #(a) (b #0#)'],
  ['scheme', '#!/usr/bin/env gsi-script\n#!r6rs\f(a #!optional b)', '(a #!optional b)'],
  ['scheme', '#!/bin/sh\nexec guile "$0" (\n!#\n(a)', '(a)'],
  ['scheme', 'A #!fold-case B |C| #!no-fold-case D', 'A b C D'],
  ['scheme', '(a #<<END\n) "\nEND\nb)', '(a ") \\"" b)'],
  ['scheme', '(#/[(]"/ a)', '(#/[(]"/ a)'],
  ['clojure', '(a, \\( #"[(]" #_b #?(:cljs c :clj d) #{e} ^:f g)', '(a \\( [(] d #(e) (^ :f g))'],
  ['emacsLisp', '(?( ?\\" ?; ?\\C-a a? #\'b [c])', '(?( ?\\" ?; ?\\C-a a? (quote b) #(c))'],
  ['janet', '(a ;b @[c] ``d`)``) #{ (', '(a (; b) #(c) "d`)")'],
  ['gambit', '(a: :b #:c |d:| ##e)', '(:a :b :c d: ##e)'],
  ['racket', '#lang info\n{a #:b #rx"(" c\\ d}', '(a :b ( c d)'],
  ['commonLisp', '(Asdf:DefSystem #:Tide "a\\nb" a[0])', '(asdf:defsystem :tide "anb" a[0])'],
  ['commonLisp', '(#+sbcl a #-sbcl b #+:asdf3 c #+(or ccl (not x)) d #-(and) e)', '(b c d)'],
  ['commonLisp', "(#+a #+b c) #.(launch) #'f", "() #.… #'…"],
  ['oftLisp', '([a b] (c | d) #e "\\x41\\u00e9" %f)', '(#(a b) (c d) #e "Aé" (% f))'],
  ['picoLisp', '# (\n[de A #{ ) }# (b (c "d^Je" ] (f;g ]', '(de A (b (c "d\\ne"))) (f;g)'],
]) {
  test(`${dialect} reads ${JSON.stringify(text)}`, (t) => t.is(show(text, dialect), expected));
}

test('atoms have kinds, and a number keeps its text', (t) => {
  const atoms = (text, dialect) =>
    readAll(text, dialect).map(({ kind, text }) => `${kind} ${text}`);
  t.deepEqual(atoms('0.10 1.2.3 |42| #t a: :a', dialects.gambit), [
    'number 0.10',
    'symbol 1.2.3',
    'symbol 42',
    'boolean #t',
    'keyword a',
    'symbol :a',
  ]);
  t.deepEqual(atoms('a: :a #:a', dialects.gauche), ['symbol a:', 'keyword a', 'opaque #:a']);
});

for (const [text, place, cause] of [
  ['(a\n  (b c)\n  (d', '3:3', /"\(" is never closed/],
  ['(a))', '1:4', /closes nothing/],
  ['(a\n b]', '2:3', /"]" cannot close a "\("/],
  ['\n (a "b)', '2:5', /string is never closed/],
  ['a #| #| |#', '1:3', /comment is never closed/],
  ['(|a)', '1:2', /never closed/],
  ['(a #;)', '1:4', /nothing follows/],
  ['('.repeat(201), '1:201', /more than 200 levels/],
  ["'".repeat(100_000), '1:201', /more than 200 levels/],
  ['#;'.repeat(100_000), '1:401', /more than 200 levels/],
]) {
  test(`refuses ${JSON.stringify(text.slice(0, 20))} at ${place}`, (t) => {
    const error = t.throws(() => show(text, 'scheme'), { instanceOf: DatumError, message: cause });
    t.is(Object.values(placeOf(text, error.at)).join(':'), place);
  });
}

test('200 levels are allowed', (t) => {
  const text = '('.repeat(200) + ')'.repeat(200);
  t.is(show(text, 'scheme'), text);
});

test('what follows the first datum need not be readable', (t) => {
  t.is(written(readFirst('(a) ) "', dialects.scheme)), '(a)');
});

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.record({ kind: fc.constantFrom('string', 'symbol'), text: fc.string({ unit: 'binary' }) }),
    fc.record({ kind: fc.constant('number'), text: fc.stringMatching(/^\d{1,3}\.\d{1,3}$/) }),
    fc.record({
      kind: fc.constantFrom('list', 'vector'),
      items: fc.array(tie('tree'), { maxLength: 5 }),
    }),
  ),
}));
const blank = fc.constantFrom(' ', '\n\t', ' ; )\n', ' #| ( #| " |# |# ', ' #;(a "b") ');

function print({ kind, text, items }, gap) {
  if (items)
    return `${kind === 'vector' ? '#' : ''}(${items.map((item) => print(item, gap)).join(gap)}${gap})`;
  const mark = { string: '"', symbol: '|', number: '' }[kind];
  return mark + text.replace(/["|\\]/g, '\\$&') + mark;
}

const plain = (datum) => JSON.stringify(datum, ['kind', 'text', 'items']);

test('any datum reads back as it was printed, whatever is between its parts', (t) => {
  fc.assert(
    fc.property(tree, blank, (datum, gap) => {
      t.is(plain(readAll(print(datum, gap), dialects.scheme)), plain([datum]));
    }),
    seeded,
  );
});

const piece = fc.constantFrom(
  ...'()[]{}"|\\#;\'`,@.:^ \na1',
  ...'#| |# #; #\\ #+ #- #. #! #<< #{ }# #/ #u8( #0= \\x #_ #? ? ~'.split(' '),
);
const mutated = fc.tuple(tree, fc.nat(), fc.nat(3), piece).map(([datum, place, dropped, added]) => {
  const text = print(datum, ' ');
  const at = place % text.length;
  return text.slice(0, at) + added + text.slice(at + dropped);
});

test('random and mutated text gives data or an error inside the text, in every dialect', (t) => {
  const texts = fc.oneof(
    fc.string({ unit: piece, maxLength: 40 }),
    fc.string({ unit: 'binary' }),
    mutated,
  );
  const seen = new Set();
  fc.assert(
    fc.property(texts, fc.constantFrom(...Object.values(dialects)), (text, dialect) => {
      try {
        seen.add(Array.isArray(readAll(text, dialect)));
        return true;
      } catch (error) {
        seen.add(false);
        return error instanceof DatumError && error.at >= 0 && error.at < text.length;
      }
    }),
    { ...seeded, numRuns: 5000 },
  );
  t.is(seen.size, 2);
});
