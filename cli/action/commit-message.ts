import { join } from 'node:path';
import type { CrawlResult } from '../../crawler/index.js';
import { dataPaths } from '../../registry/data-folder.js';
import { isSafeName } from '../../registry/names.js';
import type { Problem } from '../../registry/schema.js';
import { count, listFirst } from '../../registry/text.js';
import { groupChanges, type ChangeGroup } from './change-groups.js';

const MAX_SUBJECT_LENGTH = 72;

/** Where a crawl under Actions leaves the message, for `git commit --file`. */
export const commitMessagePath = (data: string) =>
  join(dataPaths(data).cache, 'commit-message.txt');

function subjectOf({ verb, items }: ChangeGroup): string {
  const naming = (shown: number) => `${verb} ${listFirst(items, shown)}`;
  let shown = 1;
  while (shown < items.length && naming(shown + 1).length <= MAX_SUBJECT_LENGTH) shown++;
  return naming(shown);
}

// GitHub acts on words in a commit ("fixes #1", "@someone"), so a problem's own text stays out.
const problemLine = (problem: Problem) =>
  [problem.package, problem.code].map((word) => (isSafeName(word) ? word : '(unsafe name)'));

/** Names every release, so that `git log --grep` finds when each came and went. */
export function commitMessage({ changes, complete }: CrawlResult): string {
  const events = groupChanges(changes);
  const problems = changes.newProblems.map((problem) => problemLine(problem).join(': '));
  const quiet =
    problems.length > 0 ? `Report ${count(problems.length, 'new problem')}` : 'Update the index';
  const sections = [...events, { heading: 'New problems', items: [...new Set(problems)] }]
    .filter(({ items }) => items.length > 0)
    .map(({ heading, items }) => [`${heading}:`, ...items.map((item) => `- ${item}`)].join('\n'));
  const caveat = complete ? [] : ['The crawl was incomplete; the next one goes on from here.'];
  return `${[events[0] ? subjectOf(events[0]) : quiet, ...sections, ...caveat].join('\n\n')}\n`;
}
