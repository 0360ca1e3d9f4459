import test from 'ava';
import { createReadmePool } from '../../dist/site/readme/pool.js';
import { renderReadme } from '../../dist/site/readme/render-readme.js';

const FILE = 'https://code.example/acme/tide/blob/c0/';
const RAW = 'https://code.example/acme/tide/raw/c0/';
const render = (text, path = 'README.md', folders = { file: FILE, raw: RAW }) =>
  renderReadme({ text, path, folders });

const CASES = {
  'README.md': [
    ['[d](./docs/a.md#x)', `href="${FILE}docs/a.md#x"`],
    ['[i](../../issues)', 'href="https://code.example/acme/tide/issues"'],
    ['![](/a.png)', `src="${RAW}a.png"`],
    ['![](https://github.com/a/b/blob/main/c.png)', 'src="https://github.com/a/b/raw/main/c.png"'],
    [
      '<picture><source srcset="d.png, e.png 2x"><img src="l.png"></picture>',
      `srcset="${RAW}d.png, ${RAW}e.png 2x"`,
    ],
    [
      '[u](#Usage) [v](#usage-1)\n## Usage\n## Usage',
      'href="#user-content-usage"',
      'href="#user-content-usage-1"',
      'id="user-content-usage"',
      'id="user-content-usage-1"',
    ],
    ['[é](#café)\n# Café', 'href="#user-content-caf%C3%A9"', 'id="user-content-café"'],
    ['# Tide [![ci](https://b.example/b.svg)](https://ci.example)', 'id="user-content-tide-"'],
    [
      '<a name="top"></a><h2 id="x">Why</h2>',
      'id="user-content-top"',
      'id="user-content-x"',
      'id="user-content-why"',
    ],
    [
      '> [!WARNING]\n>\n> One.\n>\n> Two.',
      '<div class="alert alert-warning"><p class="alert-title">Warning</p><p>One.</p><p>Two.</p></div>',
    ],
    [
      '> [!NOTE]\n> One.\n> > Inner.\n>\n> Two.',
      '<p>One.</p><blockquote><p>Inner.</p></blockquote><p>Two.</p></div>',
    ],
    ['| a |\n|--:|\n| 1 |', '<td class="align-right">1</td>'],
    ['- [x] done', 'checked', 'disabled'],
    ['Fact.[^n]\n\n[^n]: Why.', 'href="#user-content-fn1"', 'id="user-content-fn1"'],
    ['```racket\n(define x "<b>")\n```', '<span class="hljs-string">&quot;&lt;b&gt;&quot;</span>'],
    ['```nonsense\n<b>\n```', '&#x3C;b>'],
    [
      ':tada: :) setup.py www.sea.example/a.',
      '🎉</span> :) setup.py <a href="http://www.sea.example/a"',
    ],
    [
      'Sets the <title> of (f <object>), or <input>.\n\n## After',
      '&#x3C;title>',
      '&#x3C;object>',
      '&#x3C;input>',
      '>After</h3>',
    ],
    ['## :rocket: Launch\n[x](#rocket-launch)', 'href="#user-content-rocket-launch"'],
    ['x^[2] a[^n] b[^n]\n\n[^n]: N', 'x^[2] a', 'fnref1:1">[1]</a>'],
    ['```rust,no_run\nlet a;\n```\n<pre lang="scheme">(if 1)</pre>', 'hljs-keyword', 'hljs-number'],
    ['---\ntitle: Tide\n---\nText', 'language-yaml'],
  ],
  'docs/README.md': [
    ['[a](a.md) [b](../b.md) [c](/c.md)', `${FILE}docs/a.md`, `${FILE}b.md`, `${FILE}c.md`],
  ],
  'README.org': [
    [
      '#+TITLE: Tide\n* Use\nSee [[file:a.org][a]] and =x=.\n#+begin_src scheme\n(if 1)\n#+end_src',
      '>Tide</h2>',
      'id="user-content-use"',
      `href="${FILE}a.org"`,
      '<code>x</code>',
      'hljs-number',
    ],
    [
      '* Use\n[[#use][a]] [[*Use][b]]',
      '<a href="#user-content-use">a</a>',
      '<a href="#user-content-use">b</a>',
    ],
    [
      'See [[https://e.example/m]], https://e.example/b/. [[https://e.example][https://e.example/b.svg]]',
      '>https://e.example/m</a>',
      '>https://e.example/b/</a>.',
      '<img src="https://e.example/b.svg"',
    ],
    [
      '1. a\n   #+begin_src sh\n   make\n   #+end_src\n\n2. b\n   - x\n\n   - y\n\n3. c\n\nEnd',
      '<ol><li>a<pre',
      '</pre></li><li>b<ul><li>x</li><li>y</li></ul></li><li>c</li></ol><',
    ],
    ['Run:\n\n: make\n: make install\nDone', '<pre tabindex="0">makemake install</pre><p>Done'],
    [
      '* TODO list\n:PROPERTIES:\n:CUSTOM_ID: x\n:END:\n[[#x][go]]\n* COMMENT no\nno\n* Z',
      '>TODO list</h2>',
      '<a href="#user-content-todo-list">go</a>',
      '</p></div><div><h2 id="user-content-z"',
    ],
    ['- [X] done\n- [ ] not yet', 'aria-label="Done"', 'aria-label="To do"'],
    ['| a | b |\n|---+---|\n| 1 | 2 |', '<th>', '<td>'],
  ],
  'README.adoc': [
    [
      '= Tide\n\n<<use>>\n\n== Use\n\nTIP: Mind it.\n\n[source,scheme]\n----\n(if 1)\n----\n\nimage::a.png[A]',
      '>Tide</h2>',
      'href="#user-content-use"',
      'alert-tip',
      'hljs-number',
      `src="${RAW}a.png"`,
    ],
    ['xref:docs/b.adoc[b]', `href="${FILE}docs/b.adoc"`],
  ],
  'README.rst': [['Tide\n====\n<b>', '<pre class="plain" tabindex="0">Tide====&lt;b></pre>']],
};

for (const [path, cases] of Object.entries(CASES)) {
  for (const [text, ...parts] of cases) {
    test(`${path}: ${JSON.stringify(text)}`, async (t) => {
      const html = (await render(text, path)).replaceAll('\n', '');
      for (const part of parts) t.true(html.includes(part), `${part} in ${html}`);
    });
  }
}

const UNSAFE = [
  '<script>bad()</script><style>bad{}</style><iframe src="https://bad.example"></iframe>',
  '<a href=" jav&#9;ascript:bad()" onclick="bad()" style="bad:1" class="bad">x</a>',
  '<img src="data:text/html,bad"><picture><source srcset="javascript:bad()"></picture>',
  '<form action="https://bad.example"><input name="q" value="bad"></form><base href="//bad.example">',
  '<svg><a href="javascript:bad()"></a></svg><meta http-equiv="refresh" content="0;url=//bad.example">',
  '<p>Kept: <b>bold</b> <a href="https://sea.example/">link</a></p>',
].join('\n');

for (const [path, text] of [
  ['README.md', UNSAFE],
  ['README.org', `#+begin_export html\n${UNSAFE}\n#+end_export\n[[javascript:bad()][x]]`],
  ['README.adoc', `++++\n${UNSAFE}\n++++\n\nlink:javascript:bad()[x]`],
]) {
  test(`nothing unsafe survives in ${path}, and the rest stays`, async (t) => {
    const html = await render(text, path);
    t.notRegex(html, /bad/);
    t.regex(html, /<a>x<\/a>/);
    t.regex(
      html,
      /<p>Kept: <b>bold<\/b> <a href="https:\/\/sea\.example\/" rel="nofollow ugc">link/,
    );
  });
}

// As raw HTML, since the Markdown parser refuses some of these itself and would hide the guard.
for (const url of [
  'data:text/html,x',
  'vbscript:x',
  'file:///notes.txt',
  'javascript:x',
  'DATA:,x',
]) {
  test(`a link or an image at ${url} becomes its text`, async (t) => {
    const html = await render(`<a href="${url}">link</a> <img src="${url}" alt="image">`);
    t.is(html, '<p><a>link</a> <span>image</span></p>\n');
  });
}

test('AsciiDoc includes no file', async (t) => {
  t.notRegex(await render('include::package.json[]', 'README.adoc'), /"version"/);
});

test("a README cannot take the page's ids or close its elements", async (t) => {
  t.is(
    await render('<div id="main"></div></div></article><p id="main">'),
    '<div id="user-content-main"></div><p></p>',
  );
});

test('with no host to point at, relative links and images become their text', async (t) => {
  t.is(
    await render('[a](a.md) ![b](b.png)', 'README.md', null),
    '<p><a>a</a> <span>b</span></p>\n',
  );
});

test('a README that takes too long fails, and the pool goes on to the next', async (t) => {
  const pool = createReadmePool(0.001);
  t.teardown(() => pool.close());
  const slow = { text: '*a* '.repeat(400_000), path: 'README.md', folders: null };
  const failure = { failure: 'it took over 0.001 seconds' };
  t.deepEqual(await Promise.all([pool.render(slow), pool.render(slow)]), [failure, failure]);
});
