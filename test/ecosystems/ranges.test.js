import test from 'ava';
import { composerRange } from '../../dist/ecosystems/composer/ranges.js';
import { shardsRange } from '../../dist/ecosystems/crystal/ranges.js';
import { gambit } from '../../dist/ecosystems/scheme/dialects.js';
import { blackHoleRange } from '../../dist/ecosystems/scheme/ranges.js';
import { atLeast, exactRef } from '../../dist/ecosystems/shared/ranges/bounds.js';
import { cargoRange, npmRange, userRange } from '../../dist/ecosystems/shared/ranges/semver.js';
import { readAll } from '../../dist/ecosystems/shared/sexp/read.js';

const blackHole = (text) => blackHoleRange(readAll(text, gambit));
const translators = {
  npmRange,
  userRange,
  composerRange,
  cargoRange,
  shardsRange,
  blackHole,
  atLeast,
  exactRef,
};

const tables = {
  npmRange: {
    '^1.2.3': '>=1.2.3 <2',
    '^0.2.3': '>=0.2.3 <0.3',
    '^0.0.3': '>=0.0.3 <0.0.4',
    '^0.0': '>=0.0 <0.1',
    '^0.x': '>=0 <1',
    '~1.2.3': '>=1.2.3 <1.3',
    '~1': '>=1 <2',
    '1.2.3': '=1.2.3',
    '=v1.2.3+b': '=1.2.3',
    1.2: '>=1.2 <1.3',
    '1.x.x': '>=1 <2',
    '>1.2': '>=1.3',
    '<=1.2': '<1.3',
    '>= 1.0.0 < 2.0.0': '>=1.0.0 <2.0.0',
    '1.2.3 - 2.3': '>=1.2.3 <2.4',
    '^1 || ^3.0.0-rc.1': '>=1 <2 || >=3.0.0-rc.1 <4',
    '*': '*',
    '': '*',
    '^99999999999999999999': '>=99999999999999999999 <100000000000000000000',
    latest: null,
    'workspace:*': null,
    '^1 || next': null,
    '>=': null,
    '1.x.3': null,
  },
  userRange: {
    '^1.2': '>=1.2 <2',
    '~1.2': '>=1.2 <1.3',
    '~> 1.8.1': '>=1.8.1 <1.9',
    '~> 1.8': '>=1.8 <2',
    '1.x': '>=1 <2',
    '>=1 <2': '>=1 <2',
    '=1.2 || >3': '=1.2 || >3',
    '0.30.1.12': '=0.30.1.12',
    newest: null,
  },
  composerRange: {
    1.2: '=1.2',
    '~1.2': '>=1.2 <2',
    '~1.2.3': '>=1.2.3 <1.3',
    '1.0.*': '>=1.0 <1.1',
    '>1.2': '>1.2',
    '>=1.0,<1.1|^2@dev': '>=1.0-0 <1.1 || >=2.0-0 <3',
    '>=1 !=1.5': '>=1 <1.5 || >=1 >1.5',
    '1.0 - 2.0': '>=1.0 <2.1',
    'dev-main': null,
    '2.x-dev': null,
    'self.version': null,
  },
  cargoRange: {
    '1.2.3': '>=1.2.3 <2',
    0.3: '>=0.3 <0.4',
    '=1.2': '>=1.2 <1.3',
    '1.2.*': '>=1.2 <1.3',
    '>= 1.2, < 1.5': '>=1.2 <1.5',
  },
  shardsRange: {
    '~> 1.8.1': '>=1.8.1 <1.9',
    '~> 0.3': '>=0.3 <1',
    1.2: '=1.2',
    '>= 1.0, < 2': '>=1.0 <2',
    '^1': null,
  },
  blackHole: {
    '': '*',
    'v1.2': '>=1.2 <1.3',
    '(= v1)': '>=1 <2',
    '(> v1.2)': '>1.2',
    '(<= v1.2)': '<1.3',
    '(>= v1.4) (< v2)': '>=1.4 <2',
    '(and (or v1 v3) (> v1.1))': '>=1 <2 >1.1 || >=3 <4 >1.1',
    '(~> v1)': null,
    '(>= one)': null,
    '(or)': null,
    ['(or v1 v2) '.repeat(7)]: null,
  },
  atLeast: { '1.10': '>=1.10', '1.x': null, trunk: null },
  exactRef: { 'v1.0': '=1.0', 2.3: '=2.3', main: null, 1234567: null, '': null },
};

for (const [name, table] of Object.entries(tables)) {
  test(name, (t) => {
    for (const [text, range] of Object.entries(table)) t.is(translators[name](text), range, text);
  });
}

test('every range is what a user may type for it', (t) => {
  const ranges = Object.values(tables).flatMap(Object.values).filter(Boolean);
  t.deepEqual(ranges.map(userRange), ranges);
});
