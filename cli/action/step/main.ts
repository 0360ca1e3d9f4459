// The crawl step of action.yml: accept, crawl, commit and push, in the runner's checkout.
import { messageOf, TagshelfError } from '../../../registry/errors.js';
import { explainFailure } from '../../failure.js';
import { report } from '../../terminal.js';
import { failureSummary } from '../summary.js';
import { annotate, appendToRunner } from '../workflow-commands.js';
import { acceptance } from './acceptance.js';
import { attemptCrawl, type CrawlAttempt } from './attempt.js';
import { catchUp } from './branch.js';
import { readInputs, type ActionInputs } from './inputs.js';
import { recordCheckIfDue } from './last-check.js';

const MAX_ATTEMPTS = 5;

/**
 * Two indexes are never merged. The loser of a race drops its own and crawls again from the
 * winner's, which keeps the winner's pins and costs only the releases that the winner lacks.
 */
async function update(inputs: ActionInputs): Promise<CrawlAttempt> {
  const accept = acceptance(inputs);
  for (let round = 1; round <= MAX_ATTEMPTS; round++) {
    const branch = inputs.commit ? await catchUp() : null;
    await accept();
    const attempt = await attemptCrawl(inputs);
    if (!branch) return attempt;
    const record = await recordCheckIfDue(inputs.data, attempt.complete, new Date());
    await branch.commit(inputs.data, record ?? attempt.commitMessage);
    if (await branch.publish()) return attempt;
    report('The branch moved during the crawl, so its result is dropped.');
  }
  throw new TagshelfError(
    `The branch moved during each of ${MAX_ATTEMPTS} crawls. Run the workflow again when it is quieter.`,
  );
}

try {
  const attempt = await update(readInputs(process.env));
  await attempt.announce();
} catch (error) {
  process.exitCode = explainFailure(error);
  annotate({ level: 'error', title: 'Crawl failed', message: messageOf(error) });
  await appendToRunner('GITHUB_STEP_SUMMARY', failureSummary(messageOf(error)));
}
