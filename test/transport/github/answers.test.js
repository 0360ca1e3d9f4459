import test from 'ava';
import { json } from '../../support/github/replies.js';
import { filesOf, repositoryOf, startRegistry } from '../../support/registry.js';

test('a blob fetched by REST is refused unless it has the right hash', async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  const notUtf8 = Buffer.from('\uFEFF# Tide', 'utf16le');
  add('tide').git.release('v1.0', { ...filesOf('tide', '1.0'), 'README.md': notUtf8 });
  const forged = { apply: () => json(200, { content: btoa('# Something else') }) };
  github.intercept = ({ url }) => (url.includes('/git/blobs/') ? forged : undefined);
  const { unread, index } = await crawl();
  t.regex(unread[0]?.reason ?? '', /without the bytes of blob/);
  t.deepEqual(index.packages, []);
});

test('an answer from a repository that has just taken the name is refused', async (t) => {
  const { github, crawl, add, text } = await startRegistry(t);
  add('tide', '1.0');
  await crawl();
  const before = text();
  github.intercept = ({ operation }) => {
    if (operation !== 'Read') return;
    github.intercept = undefined;
    github.remove('acme/lib-tide');
    github.add('acme/lib-tide', repositoryOf('other', '6.6'));
  };
  t.regex((await crawl()).unread[0]?.reason ?? '', /passed to another repository/);
  t.is(text(), before);
});
