import test from 'ava';
import { createSearch, matchedNames } from '../../dist/registry/search.js';

const row = (name, fields = {}) => ({
  name,
  formerNames: [],
  description: '',
  keywords: [],
  modules: [],
  exports: [],
  retired: false,
  ...fields,
});

const rows = [
  row('json-schema', { description: 'JSON schema for JSON, in JSON', keywords: ['json'] }),
  row('json', { description: 'Reads data', exports: ['json-read', 'json-write'] }),
  row('is', { description: 'Predicates', exports: ['null?'] }),
  row('island', { description: 'It is what it is', keywords: ['日本語'] }),
  row('control', { exports: ['call/cc', 'dynamic-wind'] }),
  row('cc', { description: 'Call the C compiler', keywords: ['C++'] }),
  row('strings', { exports: ['string->list'], formerNames: ['text'] }),
  row('text-wrap', { description: 'Turns a string into a list of lines of text' }),
  row('lists', { modules: ['srfi/1'] }),
  row('streams', { modules: ['srfi/41', 'srfi/13'], description: 'Café au lait.' }),
  row('a-queue', { description: 'Fast heap', retired: true }),
  row('b-queue', { description: 'Fast heap' }),
];
const search = createSearch(rows);
const names = (query) => search(query).map(({ name }) => name);

for (const [query, first] of [
  ['is', 'is'],
  ['json', 'json'],
  [' JSON ', 'json'],
  ['json-schema', 'json-schema'],
  ['json schema', 'json-schema'],
  ['call/cc', 'control'],
  ['string->list', 'strings'],
  ['string->l', 'strings'],
  ['srfi-1', 'lists'],
  ['(srfi 1)', 'lists'],
  ['srfi1', 'lists'],
  ['日本', 'island'],
  ['null?', 'is'],
  ['c++', 'cc'],
  ['text', 'strings'],
  ['cafe', 'streams'],
  ['isl', 'island'],
  ['jsno', 'json'],
  ['contorl', 'control'],
  ['dynamic-wnd', 'control'],
  ['heap', 'b-queue'],
]) {
  test(`"${query}" finds ${first} first`, (t) => t.is(names(query)[0], first));
}

test('every word must match', (t) => {
  t.deepEqual(names('heap predicates'), []);
  t.deepEqual(names('srfi-42'), []);
  t.deepEqual(names('('), []);
});

test('an empty query gives every row', (t) => t.deepEqual(search(' '), rows));

test('a hit says which names matched, the exact one first', (t) => {
  const hit = row('x', {
    exports: ['vector-map', 'map-in-order', 'map', 'fold'],
    modules: ['maps'],
  });
  t.deepEqual(matchedNames(hit, 'map'), ['map', 'map-in-order', 'maps', 'vector-map']);
});
