import test from 'ava';
import { parseSpec } from '../../dist/client/spec.js';
import { fetchTargetFor, isOnGitHub, trustedUrl } from '../../dist/client/trust.js';

function described(argument) {
  const { name, spec } = parseSpec(argument);
  const { kind, url, path, selector } = spec;
  return [name, kind, url ?? path, selector?.ref ?? selector?.range].filter(Boolean).join(' | ');
}

const specs = {
  Tide: 'tide | listed | *',
  'tide@latest': 'tide | listed | *',
  'tide@1.9': 'tide | listed | >=1.9 <1.10',
  'tide@2.0.0-rc.1': 'tide | listed | =2.0.0-rc.1',
  'tide@^1.2': 'tide | listed | >=1.2 <2',
  'tide@~> 1.8.1': 'tide | listed | >=1.8.1 <1.9',
  'tide@>=1 <2': 'tide | listed | >=1 <2',
  'tide@1.x': 'tide | listed | >=1 <2',
  'tide@HEAD': 'tide | listed | HEAD',
  'tide@feature/x': 'tide | listed | feature/x',
  'tide@v1.2': 'tide | listed | v1.2',
  'https://h.example/a/tide.git#^1': 'git | https://h.example/a/tide.git | >=1 <2',
  'git+https://h.example/a/tide': 'git | https://h.example/a/tide | *',
  'git://h.example/tide': 'git | git://h.example/tide | *',
  'git@h.example:a/tide.git#dev': 'git | git@h.example:a/tide.git | dev',
  'sea@git@h.example:a/tide': 'sea | git | git@h.example:a/tide | *',
  'sea@https://h.example/t.tgz': 'sea | archive | https://h.example/t.tgz',
  'archive:https://h.example/get?id=1': 'archive | https://h.example/get?id=1',
  '../tide': 'folder | ../tide',
  'libs/tide': 'folder | ./libs/tide',
  'sea@/srv/tide': 'sea | folder | /srv/tide',
};
for (const [argument, meaning] of Object.entries(specs)) {
  test(`reads the spec ${argument}`, (t) => t.is(described(argument), meaning));
}

for (const argument of [
  '',
  'a b',
  'tide@>>1',
  'tide@--upload-pack=x',
  'git:ext::sh',
  'ftp://h/x',
]) {
  test(`refuses the spec "${argument}"`, (t) => {
    t.throws(() => parseSpec(argument), { name: 'UsageError' });
  });
}

test('a spec is saved without its password', (t) => {
  t.is(parseSpec('https://me:secret@h.example/tide').spec.text, 'https://h.example/tide');
});

const trust = [
  ['https://h.example/acme/tide', 'https://h.example/acme', true],
  ['h.example/acme/tide', 'https://H.example/acme/', true],
  ['https://h.example/acme/tide.git', 'https://h.example/acme/tide', true],
  ['https://h.example/acme/lib-tide', 'https://h.example/acme/lib-', true],
  ['git@h.example:acme/tide', 'git@h.example:acme/', true],
  ['https://h.example/acme-evil/tide', 'https://h.example/acme', false],
  ['https://h.example.evil.example/x', 'https://h.example', false],
  ['https://h.example@evil.example/x', 'https://h.example', false],
  ['https://h.example/acme/../evil/x', 'https://h.example/acme/', false],
  ['https://h.example/acme/..%2fevil', 'https://h.example/acme/', false],
  ['http://h.example/acme/tide', 'https://h.example/acme/', false],
];
for (const [url, prefix, isTrusted] of trust) {
  test(`${prefix} ${isTrusted ? 'covers' : 'does not cover'} ${url}`, (t) => {
    t.is(trustedUrl(url, [prefix]) !== null, isTrusted);
  });
}

test('only an index on this machine may name repositories on its disk', (t) => {
  const from = { location: 'https://pages.example/index.json', isList: true };
  const url = 'file:///srv/tide';
  t.deepEqual(fetchTargetFor({}, url, { ...from, isLocal: true }, []), { url });
  t.deepEqual(fetchTargetFor({}, url, { ...from, isLocal: false }, []), {
    url,
    listedBy: from.location,
  });
  t.deepEqual(fetchTargetFor({}, url, { ...from, isLocal: false }, ['file:///srv/']), { url });
});

test("the token's host is the configured one, by scheme, name and port", (t) => {
  const urls = ['https://github.com/a/b', 'http://github.com/a/b', 'https://ghe.example/a/b'];
  const on = (apiUrl) => urls.map((url) => isOnGitHub({ apiUrl }, url));
  t.deepEqual(on(undefined), [true, false, false]);
  t.deepEqual(on('https://ghe.example/api/v3'), [false, false, true]);
  t.deepEqual(on('https://ghe.example:8443/api/v3'), [false, false, false]);
});
