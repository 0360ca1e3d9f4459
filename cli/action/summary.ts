import type { CrawlResult, Spending } from '../../crawler/index.js';
import type { Index } from '../../registry/schema.js';
import { clip, count, plain } from '../../registry/text.js';
import { groupChanges } from './change-groups.js';

// GitHub drops a summary of more than 1 MiB. These keep the worst case under that.
const MAX_ROWS = 50;
const MAX_CELL_LENGTH = 300;
const MAX_CAUSE_LENGTH = 10_000;

/** Text that means nothing in HTML or Markdown. */
function escapeMarkup(text: string, maxLength = MAX_CELL_LENGTH): string {
  return plain(clip(text, maxLength)).replace(
    /[&<>`*_~[\]\\|$]/g,
    (mark) => `&#${mark.charCodeAt(0)};`,
  );
}

function section<T>(heading: string, items: T[], render: (shown: T[]) => string): string[] {
  if (items.length === 0) return [];
  const rest = items.length - MAX_ROWS;
  return [
    `### ${heading} (${items.length})`,
    render(items.slice(0, MAX_ROWS)),
    ...(rest > 0 ? [`And ${rest} more.`] : []),
  ];
}

// Markdown does not look inside a block of HTML, so not even a bare URL becomes a link.
const list = (items: string[]) =>
  ['<ul>', ...items.map((item) => `<li><code>${escapeMarkup(item)}</code></li>`), '</ul>'].join(
    '\n',
  );

const table = (headings: string[]) => (rows: string[][]) => {
  const row = (tag: string, cells: string[]) =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join('')}</tr>`;
  const body = rows.map((cells) => row('td', cells));
  return ['<table>', row('th', headings), ...body, '</table>'].join('\n');
};

function quota({ graphql, points, rest, git, web }: Spending): string {
  const api = `${count(graphql, 'GraphQL request')} (${count(points, 'point')})`;
  const free = `${count(git, 'git exchange')} and ${count(web, 'download')}`;
  return `Quota spent: ${api} and ${count(rest, 'REST request')}. Outside the quota: ${free}.`;
}

export const listedPackages = (index: Index) =>
  index.packages.filter((pkg) => pkg.status !== 'missing').length;

export function jobSummary(result: CrawlResult): string {
  const { index, changes, changed, complete, unread, spent } = result;
  const figures = [
    count(listedPackages(index), 'package'),
    count(changes.released.length, 'new release'),
    count(index.problems.length, 'open problem'),
  ];
  const problems = changes.newProblems.map((problem) => [
    `${problem.package} ${problem.tag ?? ''}`.trim(),
    problem.code,
    problem.message,
    problem.fix,
  ]);
  const unchecked = unread.map(({ subject, reason }) => [subject, reason]);
  const caveat =
    '> [!WARNING]\n> The crawl was incomplete. What it could not check stays as it was, and the next crawl goes on from there.';
  const blocks = [
    '## Registry crawl',
    `${figures.join(', ')}.${changed ? '' : ' Nothing changed.'}`,
    ...(complete ? [] : [caveat]),
    ...section('Not checked', unchecked, table(['What', 'Why'])),
    ...groupChanges(changes).flatMap(({ heading, items }) => section(heading, items, list)),
    ...section('New problems', problems, table(['Package', 'Code', 'Problem', 'Fix'])),
    quota(spent),
  ];
  return `${blocks.join('\n\n')}\n`;
}

export function failureSummary(cause: string): string {
  const outcome = 'Nothing was committed, and the live site stays as it was.';
  return `## Registry crawl failed\n\n<p>${escapeMarkup(cause, MAX_CAUSE_LENGTH)}</p>\n\n${outcome}\n`;
}
