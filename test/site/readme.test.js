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
    ['$p*q*r$', '<math><mrow><mi>p</mi><mo>∗</mo><mi>q</mi><mo>∗</mo><mi>r</mi></mrow></math>'],
    ['a $`x_1`$, $$y$$', '<msub><mi>x</mi><mn>1</mn></msub>', '<math display="block"><mi>y</mi>'],
    ['$$\na\n- b\n=\nc\n$$', '<math display="block"><mrow><mi>a</mi><mo>−</mo><mi>b</mi><mo>='],
    ['```math\n\\frac12\n```', '<mfrac><mn>1</mn><mn>2</mn></mfrac>'],
    ['$5 or $6, $HOME/$USER, \\$x$, `$y$`', '$5 or $6, $HOME/$USER, $x$, <code>$y$</code>'],
    ['$\\nonsense<b>$', '>\\nonsense&#x3C;b></code>'],
    ['$\\href{https://e.example}{x}$', '<code class="language-math">'],
    ['$\\color{red}x \\label{main}$', '<mi>x</mi>'],
    [
      '<video src="demo.mp4"></video>',
      `<a href="${FILE}demo.mp4" rel="nofollow ugc">Video: demo.mp4</a>`,
    ],
    ['<audio><source src="https://e.example/a.ogg"></audio>', '>Audio: a.ogg</a>'],
    [
      '<iframe src="https://e.example"></iframe><svg></svg>',
      '[iframe not shown]',
      '[svg not shown]',
    ],
    ['www.e.example/wiki/Scheme_(language)', 'href="http://www.e.example/wiki/Scheme_(language)"'],
    ['(see www.e.example/a?b=1).', 'href="http://www.e.example/a?b=1"'],
    [`${'>'.repeat(150)} deep`, '<p>deep</p>'],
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
    [
      '==eq== ~~x~~ =a=b= =$y$=',
      '<code>=eq=</code> <code>~x~</code> <code>a=b</code> <code>$y$</code>',
    ],
    ['$p*q$ or \\(r\\), $5 or $6', '<mi>p</mi><mo>∗</mo>', '<math><mi>r</mi></math>', '$5 or $6'],
    ['#+begin_src\n$a$ ==b==\n#+end_src', '$a$ ==b=='],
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
    ['latexmath:[a^2] `\\(b\\)`', '<msup><mi>a</mi>', '<code>\\(b\\)</code>'],
    ['xref:docs/b.adoc[b]', `href="${FILE}docs/b.adoc"`],
  ],
  'README.rst': [
    [
      'Tide\n====\n\n``a<b`` and `the guide <docs/a.rst>`_',
      'Tide</h2>',
      '<code>a&#x3C;b</code>',
      `href="${FILE}docs/a.rst"`,
    ],
    ['.. code-block:: scheme\n\n   (if 1)\n\n.. note:: Mind it.', 'hljs-number', 'alert-note'],
    [
      ':math:`\\alpha` :func:`f`\n\n.. math::\n\n   x^2',
      '<mi>α</mi>',
      '>f</code>',
      '<math display="block">',
    ],
    [
      '.. include:: package.json\n\n.. odd:: a\n\n   b\n\nEnd',
      '.. include:: package.json',
      '.. odd:: a   b',
      'End',
    ],
    ['See gone_ and |lost|.', 'gone', 'lost</code>.'],
    ['|ci|\n\n.. |ci| image:: ci.svg', `src="${RAW}ci.svg"`],
  ],
  'README.txt': [['Tide\n====\n<b>', '<pre class="plain" tabindex="0">Tide====&lt;b></pre>']],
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
  ['README.rst', `.. raw:: html\n\n${UNSAFE.replace(/^/gm, '   ')}\n\n\`x <javascript:bad()>\`_`],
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

for (const [kind, text] of [
  ['quotes', '>'.repeat(201)],
  ['lists', '- '.repeat(400)],
]) {
  test(`text in too many nested ${kind} is refused, not dropped`, async (t) => {
    await t.throwsAsync(render(`${text} deep`), { message: /nests deeper than 200/ });
  });
}

test('a long Org README is rendered', async (t) => {
  const pool = createReadmePool(200);
  t.teardown(() => pool.close());
  const text = '* Heading\nSome *bold* text and =code=.\n\n'.repeat(2500);
  const { html } = await pool.render({ text, path: 'README.org', folders: null });
  t.is(html.match(/<strong>bold/g).length, 2500);
});

test('a README that takes too long fails, and the pool goes on to the next', async (t) => {
  const pool = createReadmePool(0.001);
  t.teardown(() => pool.close());
  const slow = { text: '*a* '.repeat(400_000), path: 'README.md', folders: null };
  const failure = { failure: 'it took over 0.001 seconds' };
  t.deepEqual(await Promise.all([pool.render(slow), pool.render(slow)]), [failure, failure]);
});
