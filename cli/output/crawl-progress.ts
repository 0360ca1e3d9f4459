import type { SingleBar } from 'cli-progress';
import type { CrawlEvent } from '../../crawler/index.js';
import { count } from '../../registry/text.js';
import { report } from '../terminal.js';

type Step = Extract<CrawlEvent, { kind: 'step' }>;

const LABELS = {
  check: 'Checking tags',
  read: 'Reading releases',
  reread: 'Rereading releases',
  mirror: 'Mirroring',
};
const LINE_EVERY_MS = 10_000;

function lineFor(event: Exclude<CrawlEvent, Step>): string {
  if (event.kind === 'warning') return `Warning: ${event.message}`;
  if (event.kind === 'waiting') return `Waiting ${event.seconds} s: ${event.reason}`;
  return `Found ${count(event.packages, 'package')} in ${event.source}`;
}

async function progressBar(): Promise<SingleBar> {
  const { SingleBar } = (await import('cli-progress')).default;
  const format = '{label} {bar} {value}/{total}';
  const look = { barCompleteChar: '█', barIncompleteChar: '░', barsize: 30 };
  return new SingleBar({
    format,
    ...look,
    stream: process.stderr,
    clearOnComplete: true,
    linewrap: true,
  });
}

/** A bar in a terminal, and plain lines anywhere else. */
export async function crawlProgress(): Promise<{
  show: (event: CrawlEvent) => void;
  end: () => void;
}> {
  const bar = process.stderr.isTTY && process.env.TERM !== 'dumb' ? await progressBar() : null;
  let current: Step | null = null;
  let lastLineAt = Date.now();

  function showStep(event: Step): void {
    const { step, done, total } = event;
    if (bar && current?.step === step) bar.update(done);
    else bar?.start(total, done, { label: LABELS[step] });
    current = done === total ? null : event;
    if (done === total) bar?.stop();
    if (done === total || (!bar && Date.now() - lastLineAt > LINE_EVERY_MS)) {
      report(
        `${LABELS[step]}: ${done} of ${count(total, step === 'mirror' ? 'release' : 'package')}`,
      );
      lastLineAt = Date.now();
    }
  }

  return {
    show(event) {
      if (event.kind === 'step') {
        showStep(event);
        return;
      }
      bar?.stop();
      report(lineFor(event));
      if (current) bar?.start(current.total, current.done, { label: LABELS[current.step] });
    },
    end: () => bar?.stop(),
  };
}
