import test from 'ava';
import { readConfig } from '../../dist/registry/config.js';
import { parseSource } from '../../dist/registry/source-notation.js';
import { tempFolder } from '../support/folders.js';

const read = (t, content) => readConfig(tempFolder(t, { 'registry.yml': content }));
const CLEAN =
  'title: Café “Lisp”\nsources:\n  - dir::repos\nwithdraw: tide@1.10\nbareTags: true\nexclude:\n';

const savings = {
  'UTF-8': CLEAN,
  'a byte-order mark and CRLF': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
  'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
  'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
  'Windows-1252': Buffer.from(CLEAN.replace('“', '\x93').replace('”', '\x94'), 'latin1'),
  'a stray byte in a comment': Buffer.concat([Buffer.from(CLEAN), Buffer.from('# \xe9', 'latin1')]),
  'document markers': `---\n${CLEAN}...\n`,
};
for (const [how, content] of Object.entries(savings)) {
  test(`registry.yml saved with ${how}`, async (t) => {
    const expected = {
      title: 'Café “Lisp”',
      sources: ['dir::repos'],
      withdraw: ['tide@1.10'],
      bareTags: true,
      exclude: [],
    };
    t.like(await read(t, content), expected);
  });
}

test('a list may be written without its dashes', async (t) => {
  const config = await read(t, 'sources:\n  dir::my repos\n  dir::b\nwithdraw: a@1.0, b@v2');
  t.like(config, { sources: ['dir::my repos', 'dir::b'], withdraw: ['a@1.0', 'b@2'] });
});

test('an empty registry.yml has the defaults', async (t) => {
  t.deepEqual(await read(t, '# nothing yet\n'), await readConfig(tempFolder(t)));
});

test('a registry.yaml is not passed over in silence', (t) =>
  t.throwsAsync(readConfig(tempFolder(t, { 'registry.yaml': CLEAN })), {
    message: /Rename it to registry.yml/,
  }));

const bomb = Array.from(
  { length: 9 },
  (_, at) => `k${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`,
);
const mistakes = [
  ['title: x\nsorces: []', /:2: unknown key "sorces". Did you mean "sources"\?$/],
  [
    'sources:\n  - dir::a\n  - gthub-org:a:b',
    /:3: "sources" .* Write it as github-org:PREFIX:OWNER\.$/,
  ],
  ['\naccentColor: #fff', /:2: "accentColor" must be a colour in quotes/],
  ['sources:\n  - dir: repos', /:2: "sources" must list each source as one word/],
  ['install: get {home} {lang} ${Name} {nmae}', /:1: "install" has \{nmae\}. Write \{name\}\.$/],
  ['about: Ours', /:1: unknown key "about". Did you mean "description"/],
  ['yank: [tide@1.0]', /Did you mean "withdraw"/],
  ['accent_color: "#fff"', /Did you mean "accentColor"/],
  ['titel: Ours', /Did you mean "title"/],
  ['theme: dark', /unknown key "theme". Remove it, or use one of title, /],
  ['\ntitle: Acme: packages', /:2: put the value in quotes, as in title: "Acme: packages"/],
  ['title: "Acme" packages', /:1: put the value in quotes/],
  ['title: @acme # ours', /:1: put the value in quotes, as in title: "@acme"$/],
  ['exclude:\n  - *-test', /:2: put the value in quotes, as in - "\*-test"/],
  ['title:Ours\nlogo: a.png', /:1: write a colon and a space after "title"/],
  ['logo: a.png\ntitle = Ours', /:2: write a colon and a space after "title"/],
  ['sources:\n  - dir::a\n  dir::b', /:3: .* for an item of a list, "- " before it/],
  ['deprecated:\ntide: old', /:2: unknown key "tide". Indent it to put it under "deprecated"/],
  ['deprecated:\n  tide:', /:2: "deprecated" must give a message/],
  ['bareTags: maybe', /:1: "bareTags" must be true or false/],
  ['url: acme.example', /:1: "url" must be a full URL/],
  ['withdraw:\n  - tide', /:2: "withdraw" must list releases as NAME@VERSION/],
  ['deprecated: [tide]', /:1: "deprecated" must give a message/],
  ['title: a\ntitle: b', /:2:1: duplicated mapping key/],
  ['```yaml\ntitle: a\n```', /opens with a Markdown fence/],
  ['- dir::a', /:1: the file must hold settings/],
  [['k0: &a0 x', ...bomb].join('\n'), /aliases expand to too many values/],
];
for (const [content, message] of mistakes) {
  test(`registry.yml is refused with ${message}`, (t) =>
    t.throwsAsync(read(t, content), { name: 'UsageError', message }));
}

test('a source is named without its credentials, and a bare URL by its kind', (t) => {
  const ids = [
    'https://me:p@ss@host.example/a.git',
    'http://host.example/a-1.tgz?x',
    'pkglist:http://me:pa/ss@host.example/list?a=1&private_token=x&secret=y',
    'git:https://host.example:8080/@scope/a',
    'git@host.example:a/b',
    'dir::C:\\repos',
  ];
  t.deepEqual(
    ids.map((id) => parseSource(id).id),
    [
      'git:https://host.example/a.git',
      'archive:http://host.example/a-1.tgz?x',
      'pkglist:http://host.example/list?a=1',
      'git:https://host.example:8080/@scope/a',
      'git:git@host.example:a/b',
      'dir::C:\\repos',
    ],
  );
});
