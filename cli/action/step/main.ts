// The crawl step of action.yml: accept, crawl, commit and push, then say whether to build.
import { readIndex } from '../../../registry/data-folder.js';
import { messageOf, TagshelfError } from '../../../registry/errors.js';
import { readStatus } from '../../../registry/status.js';
import { explainFailure } from '../../failure.js';
import { report } from '../../terminal.js';
import { failureSummary } from '../summary.js';
import { annotate, appendToRunner, setOutputs } from '../workflow-commands.js';
import { acceptance } from './acceptance.js';
import { attemptCrawl, type CrawlAttempt } from './attempt.js';
import { catchUp } from './branch.js';
import { planBuild, readDeployment, restoreStatus } from './deployment.js';
import { readInputs, type ActionInputs } from './inputs.js';
import { overdueSince, recordCheckIfDue } from './last-check.js';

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

async function runStep(inputs: ActionInputs): Promise<void> {
  const live = inputs.build === 'if-changed' ? await readDeployment(inputs) : null;
  if (live) await restoreStatus(inputs.data, live);
  const attempt = await update(inputs);
  await attempt.announce();

  const index = await readIndex(inputs.data);
  if (!index) throw new TagshelfError(`The crawl left no index in ${inputs.data}.`);
  const status = await readStatus(inputs.data, index);
  const since = overdueSince(status, new Date());
  if (since) {
    const message = `No crawl has checked everything since ${since}. Fix what the job summary lists as not checked, or exclude it in registry.yml.`;
    annotate({ level: 'error', title: 'No complete check for a day', message });
  }
  const version = process.env.TAGSHELF_VERSION ?? '';
  const { reason, ...plan } = await planBuild(inputs, { version, status, live });
  report(plan.build ? `Building ${reason}.` : 'The live site is up to date.');
  await setOutputs({ ...plan, overdue: since !== null });
}

try {
  await runStep(readInputs(process.env));
} catch (error) {
  process.exitCode = explainFailure(error);
  annotate({ level: 'error', title: 'Crawl failed', message: messageOf(error) });
  await appendToRunner('GITHUB_STEP_SUMMARY', failureSummary(messageOf(error)));
}
