// The crawl step of action.yml: accept, crawl, commit and push, then say whether to build.
import type { CrawlResult } from '../../../crawler/index.js';
import { messageOf, TagshelfError } from '../../../registry/errors.js';
import { contentIdsOf } from '../../../registry/lookup.js';
import { archivesOf, storedPath } from '../../../registry/mirror.js';
import type { Index } from '../../../registry/schema.js';
import { readStatus } from '../../../registry/status.js';
import { listFirst } from '../../../registry/text.js';
import { explainFailure, withoutToken } from '../../failure.js';
import { interruptSignal } from '../../interrupt.js';
import { printSummary } from '../../output/crawl-summary.js';
import { runCrawl } from '../../run-crawl.js';
import { report } from '../../terminal.js';
import { commitMessage } from '../commit-message.js';
import { reportToActions } from '../report.js';
import { failureSummary } from '../summary.js';
import { annotate, appendToRunner, setOutputs } from '../../output/workflow-commands.js';
import { acceptance } from './acceptance.js';
import { catchUp } from './branch.js';
import { planBuild, readDeployment, restoreStatus } from './deployment.js';
import { readInputs, type ActionInputs } from './inputs.js';
import { overdueSince, recordCheckIfDue } from './last-check.js';

const MAX_ATTEMPTS = 5;

/** GitHub names the files that it refuses, by their hashes, and only this index knows whose they are. */
function withPackagesNamed(error: unknown, { packages }: Index): unknown {
  const message = messageOf(error);
  const owners = packages.filter((pkg) =>
    [...contentIdsOf(pkg), ...pkg.versions.flatMap(archivesOf).map(storedPath)].some((file) =>
      message.includes(file),
    ),
  );
  if (owners.length === 0) return error;
  const names = listFirst(owners.map(({ name }) => name));
  return new TagshelfError(`${message} The refused files are from ${names}.`);
}

/**
 * Two indexes are never merged. The loser of a race drops its own and crawls again from the
 * winner's, which keeps the winner's pins and costs only the releases that the winner lacks.
 */
async function updateIndex(inputs: ActionInputs): Promise<CrawlResult> {
  const { data, only, refresh, allowRemovals } = inputs;
  const signal = interruptSignal();
  const accept = acceptance(inputs);
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    const branch = inputs.commit ? await catchUp() : null;
    await accept();
    // All attempts share the deadline. A late one still gets a quarter of it, to save something.
    const deadlineSeconds = Math.max(
      inputs.deadlineSeconds - process.uptime(),
      inputs.deadlineSeconds / 4,
    );
    const result = await runCrawl({ data, only, refresh, allowRemovals, deadlineSeconds, signal });
    if (!branch) return result;
    const record = only ? null : await recordCheckIfDue(data, result.complete, new Date());
    await branch.commit(data, record ?? commitMessage(result));
    const published = await branch.publish().catch((error: unknown) => {
      throw withPackagesNamed(error, result.index);
    });
    if (published) return result;
    report('The branch moved during the crawl, so its result is dropped.');
  }
  throw new TagshelfError(
    `The branch moved during each of ${MAX_ATTEMPTS} crawls. Run the workflow again when it is quieter.`,
  );
}

async function runStep(inputs: ActionInputs): Promise<void> {
  const live = inputs.build === 'if-changed' ? await readDeployment(inputs) : null;
  if (live) await restoreStatus(inputs.data, live);
  const result = await updateIndex(inputs);
  printSummary(result, inputs.data);
  await reportToActions(result, inputs);

  const status = await readStatus(inputs.data, result.index);
  const since = overdueSince(status, new Date());
  if (since) {
    const message = `No crawl has checked everything since ${since}. See that the schedule runs, and fix or exclude what the job summary lists as not checked.`;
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
  const message = withoutToken(messageOf(error));
  annotate({ level: 'error', title: 'Crawl failed', message });
  await appendToRunner('GITHUB_STEP_SUMMARY', failureSummary(message));
}
