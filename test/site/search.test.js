import test from 'ava';
import { createSearch, matchedNames, matchReasons } from '../../dist/registry/search.js';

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
  row('dates', { description: '快速的日期解析工具，支持JSON格式' }),
  row('kana', { description: 'データベースのクライアント 날짜를 분석합니다' }),
  row('http_cache'),
  row('httpproxy'),
  row('fetch', {
    description: 'An HTTP cache, and HTTP proxy',
    keywords: ['http', 'cache', 'proxy'],
  }),
  row('libyaml'),
  row('fasttoml', { description: 'Binds libsodium', exports: ['parseConfigFile'] }),
  row('box', { description: 'A container, and a library for encoding' }),
  row('sea-tide', { formerNames: ['@sea/tide'] }),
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
  ['解析', 'dates'],
  ['日期解析', 'dates'],
  ['具', 'dates'],
  ['json 格式', 'dates'],
  ['クライアント', 'kana'],
  ['날짜', 'kana'],
  ['http cache', 'http_cache'],
  ['HTTP-Cache', 'http_cache'],
  ['http proxy', 'httpproxy'],
  ['yaml', 'libyaml'],
  ['toml', 'fasttoml'],
  ['sodium', 'fasttoml'],
  ['config', 'fasttoml'],
  ['containers', 'box'],
  ['libraries', 'box'],
  ['encoded', 'box'],
  ['@sea/tide', 'sea-tide'],
]) {
  test(`"${query}" finds ${first} first, and every result has a reason`, (t) => {
    t.is(names(query)[0], first);
    for (const hit of search(query)) t.not(matchReasons(hit, query).length, 0, hit.name);
  });
}

test('every word must match', (t) => {
  t.deepEqual(names('heap predicates'), []);
  t.deepEqual(names('srfi-42'), []);
  t.deepEqual(names('('), []);
  t.deepEqual(names('解期'), []);
});

test('an empty query gives every row', (t) => t.deepEqual(search(' '), rows));

test('a hit says which names matched, the exact one first', (t) => {
  const hit = row('x', {
    exports: ['vector-map', 'map-in-order', 'map', 'fold'],
    modules: ['maps'],
  });
  t.deepEqual(matchedNames(hit, 'map'), ['map', 'map-in-order', 'maps', 'vector-map']);
});

for (const [query, reasons] of [
  ['containers', [{ field: 'description' }]],
  ['text', [{ field: 'other name', text: 'text' }]],
  ['c++', [{ field: 'keyword', text: 'C++' }]],
  ['call/cc', [{ field: 'export', text: 'call/cc' }]],
  ['contorl', [{ field: 'name', isSimilar: true }]],
]) {
  test(`"${query}" matches by ${reasons[0].field}`, (t) =>
    t.deepEqual(matchReasons(search(query)[0], query), reasons));
}
