import test from 'ava';
import MarkdownIt from 'markdown-it';
import { commitMessage } from '../../../dist/cli/action/commit-message.js';
import { readInputs } from '../../../dist/cli/action/step/inputs.js';
import { recordCheckIfDue } from '../../../dist/cli/action/step/last-check.js';
import { jobSummary } from '../../../dist/cli/action/summary.js';
import { formatAnnotation } from '../../../dist/cli/output/workflow-commands.js';
import { changesBetween } from '../../../dist/registry/changes.js';
import { readStatus } from '../../../dist/registry/status.js';
import { tempFolder } from '../../support/folders.js';

const index = { formatVersion: 1, updatedAt: '2025-01-01T00:00:00Z', packages: [], problems: [] };
const resultWith = (changes, more) => ({
  index,
  changed: true,
  complete: true,
  unread: [],
  changes: { ...changesBetween(null, index), ...changes },
  spent: { graphql: 3, points: 4, rest: 1, git: 0, web: 0 },
  ...more,
});
const releases = (amount) =>
  Array.from({ length: amount }, (_, minor) => ({ package: 'tide', version: `1.${minor}` }));
const problemSaying = (text) => ({
  code: 'bad-tag',
  package: text,
  tag: text,
  message: text,
  fix: text,
});

const HOSTILE =
  '</td></table>\n\n# Hi <img src=x> [a](https://b.example) **c** `d` ![e](f)\r::error::g ##[h] %0A fixes #1 @i';

test('text from a package is only text in the summary', (t) => {
  const summary = jobSummary(
    resultWith(
      { newProblems: [problemSaying(HOSTILE)] },
      { unread: [{ subject: HOSTILE, reason: HOSTILE }] },
    ),
  );
  const html = new MarkdownIt({ html: true, linkify: true }).render(summary);
  t.deepEqual([...new Set(html.match(/(?<=<)\w+/g))], ['h2', 'p', 'h3', 'table', 'tr', 'th', 'td']);
  t.is(html.match(/<\/table>/g).length, 2);
});

test('text from a package is only text in an annotation or a commit', (t) => {
  const line = formatAnnotation({ level: 'warning', title: 'a,file=b::c', message: HOSTILE });
  t.true(line.startsWith('::warning title=a%2Cfile=b%3A%3Ac::'));
  t.notRegex(line, /[\r\n]|##\[|%0A/);
  t.is(
    commitMessage(resultWith({ newProblems: [problemSaying(HOSTILE)] })),
    'Report 1 new problem\n\nNew problems:\n- (unsafe name): bad-tag\n',
  );
});

test('the summary tells each kind of change, and the quota', (t) => {
  const [released, withdrawn, moved] = releases(3).map((release) => [release]);
  t.regex(
    jobSummary(resultWith({ released, withdrawn, moved })),
    /New releases.*tide@1\.0.*Withdrawn.*tide@1\.1.*Moved.*tide@1\.2.*3 GraphQL requests \(4 points\) and 1 REST request/s,
  );
});

test("a huge crawl fits GitHub's limit on a summary, and its commit names every release", (t) => {
  const long = '<'.repeat(5000);
  const result = resultWith(
    { released: releases(5000), newProblems: Array(5000).fill(problemSaying(long)) },
    { unread: Array(5000).fill({ subject: long, reason: long }) },
  );
  t.true(Buffer.byteLength(jobSummary(result)) < 2 ** 20);
  const message = commitMessage(result);
  t.regex(
    message,
    /^Publish tide@1\.0, tide@1\.1, tide@1\.2, tide@1\.3, tide@1\.4 and 4995 more\n/,
  );
  t.is(message.match(/^- tide@/gm).length, 5000);
});

test('a check is recorded after each 30 quiet days, and no sooner', async (t) => {
  const data = tempFolder(t, { 'index.json': JSON.stringify(index), 'last-check.json': '{"che' });
  const recorded = [];
  for (const day of [29, 30, 31, 59, 60]) {
    if (await recordCheckIfDue(data, false, new Date(Date.UTC(2025, 0, 1 + day)))) {
      recorded.push(day);
    }
  }
  t.deepEqual(recorded, [30, 60]);
  t.like(await readStatus(data, index), { checkedAt: '2025-03-02T00:00:00Z', complete: false });
});

test("the action's inputs become options, and a doubtful one is refused", (t) => {
  t.deepEqual(
    readInputs({ INPUT_REFRESH: 'True', INPUT_ALLOW_REMOVALS: '', INPUT_ACCEPT: 'a@1, b' }),
    {
      data: 'data',
      url: '',
      build: 'always',
      commit: false,
      accept: ['a@1', 'b'],
      only: undefined,
      refresh: true,
      allowRemovals: false,
      deadlineSeconds: Infinity,
    },
  );
  t.throws(() => readInputs({ INPUT_COMMIT: 'yes' }), { message: /"commit".*true or false/ });
  t.throws(() => readInputs({ INPUT_BUILD: 'true' }), { message: /always or if-changed/ });
  t.throws(() => readInputs({ INPUT_DEADLINE: '40m' }), { message: /number of seconds/ });
});
