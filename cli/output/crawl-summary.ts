import type { CrawlResult, Spending } from '../../crawler/index.js';
import type { ReleaseChange } from '../../registry/changes.js';
import { dataPaths } from '../../registry/data-folder.js';
import { append } from '../../registry/maps.js';
import { foldRepeats } from '../../registry/problems.js';
import type { Problem } from '../../registry/schema.js';
import { count, listFirst } from '../../registry/text.js';
import { print, report } from '../terminal.js';

const MAX_NAMES = 8;
const MAX_PROBLEMS = 20;

const listed = (names: string[]) => listFirst(names, MAX_NAMES);

function spending({ graphql, points, rest, git, web }: Spending): string {
  const parts = [
    count(graphql + rest, 'API request') +
      (graphql > 0 ? ` (${count(points, 'GraphQL point')})` : ''),
    git > 0 && count(git, 'git request'),
    web > 0 && count(web, 'download'),
  ];
  return parts.filter(Boolean).join(', ');
}

function printProblems(problems: Problem[]): void {
  let more = problems.length;
  for (const { shown, folded } of foldRepeats(problems).slice(0, MAX_PROBLEMS)) {
    for (const { package: name, tag, code, message, fix } of shown) {
      print(`${name}${tag ? ` ${tag}` : ''}: ${code}: ${message}`);
      print(`  Fix: ${fix}`);
    }
    const tags = [...new Set(folded.flatMap(({ tag }) => tag ?? []))];
    if (folded.length > 0)
      print(
        `  ${folded.length} more of this kind${tags.length > 0 ? `, at ${listed(tags)}` : ''}.`,
      );
    more -= shown.length + folded.length;
  }
  if (more > 0)
    print(`The index and the catalogue's status page have ${count(more, 'more problem')}.`);
}

function reportUnread(unread: CrawlResult['unread']): void {
  const byReason = new Map<string, string[]>();
  for (const { subject, reason } of unread) append(byReason, reason, subject);
  for (const [reason, subjects] of [...byReason].slice(0, MAX_PROBLEMS)) {
    report(`Could not check ${listed(subjects)}: ${reason}`);
  }
  report('The crawl is incomplete. Nothing was lost, and the next crawl goes on from here.');
}

/** `strict` shows every problem, since any of them fails the crawl; otherwise only the new ones. */
export function printSummary(result: CrawlResult, data: string, strict = false): void {
  const { index, changes } = result;
  const releases = (list: ReleaseChange[]) => list.map((one) => `${one.package}@${one.version}`);
  const news = {
    Released: releases(changes.released),
    Withdrawn: releases(changes.withdrawn),
    Restored: releases(changes.restored),
    Repinned: releases(changes.repinned),
    Renamed: changes.renamed.map(({ from, to }) => `${from} to ${to}`),
    Missing: changes.missing,
    Returned: changes.returned,
    Replaced: changes.replaced,
    Erased: changes.erased,
  };
  for (const [label, names] of Object.entries(news))
    if (names.length > 0) print(`${label}: ${listed(names)}`);
  printProblems(strict ? index.problems : changes.newProblems);
  const figures = [
    count(index.packages.length, 'package'),
    count(changes.released.length, 'new release'),
    count(index.problems.length, 'problem'),
    spending(result.spent),
  ];
  print(
    `${result.changed ? 'Wrote' : 'No change to'} ${dataPaths(data).index}: ${figures.join(', ')}.`,
  );
  if (!result.complete) reportUnread(result.unread);
}
