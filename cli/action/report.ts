import type { CrawlResult } from '../../crawler/index.js';
import { writeAtomically } from '../../registry/files.js';
import { count } from '../../registry/text.js';
import { commitMessage, commitMessagePath } from './commit-message.js';
import { jobSummary, listedPackages } from './summary.js';
import { annotate, appendToRunner, setOutputs } from '../output/workflow-commands.js';

/** Tells GitHub Actions what a crawl did: annotations, job summary, outputs and commit message. */
export async function reportToActions(
  result: CrawlResult,
  options: { data: string },
): Promise<void> {
  // GitHub shows only a step's first ten warnings, so the one for the operator leads.
  if (!result.complete) {
    const what = count(result.unread.length, 'package or source', 'packages or sources');
    annotate({
      level: 'warning',
      title: 'Incomplete crawl',
      message: `${what} could not be checked; the job summary says why. The next crawl goes on from there.`,
    });
  }
  // They name no file, since the file is in the package's repository and not in this one.
  for (const { code, package: name, tag, message, fix } of result.changes.newProblems) {
    const title = `${name}${tag ? ` ${tag}` : ''} (${code})`;
    annotate({ level: 'warning', title, message: `${title}: ${message} ${fix}` });
  }
  await appendToRunner('GITHUB_STEP_SUMMARY', jobSummary(result));
  await setOutputs({
    changed: result.changed,
    packages: listedPackages(result.index),
    'new-releases': result.changes.released.length,
    complete: result.complete,
  });
  await writeAtomically(commitMessagePath(options.data), commitMessage(result));
}
