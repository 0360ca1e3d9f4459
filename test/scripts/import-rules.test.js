import test from 'ava';
import { Linter } from 'eslint';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { importRule } from '../../scripts/import-rules.js';
import { tempFolder } from '../support/folders.js';

const config = {
  files: ['**/*.ts'],
  languageOptions: { parser: typescript.parser },
  plugins: { tagshelf: { rules: { imports: importRule } } },
  rules: { 'tagshelf/imports': 'error' },
};
const list = { 'ecosystems/list.ts': "import './npm/index.js'; import './go/index.js';" };

/** What the rule says of the first file. */
function lint(t, files) {
  const cwd = tempFolder(t, files);
  const [path, text] = Object.entries(files)[0];
  return new Linter({ cwd }).verify(text, config, join(cwd, path)).map(({ message }) => message);
}

for (const [title, files, expected] of [
  ['upwards', { 'transport/a.ts': "import '../crawler/index.js';" }, /may import only: registry/],
  ['upwards, of a type', { 'site/a.ts': "type A = import('../cli/a.js').A;" }, /may import only/],
  ['of the tests', { 'cli/a.ts': "await import('../test/a.js');" }, /may import only/],
  ['past an index', { 'cli/a.ts': "export * from '../site/serve.js';" }, /through its index/],
  ['past an index, from the root', { 'index.ts': "import './site/a.js';" }, /through its index/],
  [
    'of the crawler when the client starts',
    { 'client/a.ts': "import { type A } from '../crawler/index.js';" },
    /await import/,
  ],
  [
    'of one ecosystem by another',
    { 'ecosystems/go/a.ts': "import '../npm/ranges.js';", ...list },
    /may import ecosystems\/npm\//,
  ],
  [
    'of an ecosystem by shared code',
    { 'ecosystems/shared/a.ts': "import '../npm/index.js';", ...list },
    /may import ecosystems\/npm\//,
  ],
  [
    'that closes a cycle of types',
    {
      'site/a.ts': "import type { B } from './b.js';",
      'site/b.tsx': "export type { C } from './c.js';",
      'site/c.ts': "await import('./a.js');",
    },
    /cycle: site\/a -> site\/b -> site\/c -> site\/a/,
  ],
  [
    'between sibling folders, both ways',
    { 'site/x/deep/a.ts': "import '../../y/b.js';", 'site/y/c.ts': "import '../x/d.js';" },
    /site\/x\/ and site\/y\/ import each other: site\/y\/c imports site\/x\/d/,
  ],
]) {
  test(`the linter refuses an import ${title}`, (t) => t.regex(lint(t, files).join(), expected));
}

test('the linter allows imports that go the right way', (t) => {
  const text = `import '../../registry/names.js';
    import '../../transport/index.js';
    import type { A } from '../../crawler/index.js';
    import '../options.js';
    import '../y/b.js';
    await import('../../crawler/index.js');`;
  t.deepEqual(lint(t, { 'client/x/a.ts': text, 'client/index.ts': "import './x/a.js';" }), []);
  t.deepEqual(lint(t, list), []);
});
