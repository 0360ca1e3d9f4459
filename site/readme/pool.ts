import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../registry/errors.js';
import type { Readme } from './render-readme.js';
import type { Rendering } from './worker.js';

const MAX_THREADS = 4;
/** A thread takes as long to start as about this many READMEs take to render. */
const WORTH_A_THREAD = 60;
const THREAD_HEAP_MB = 512;

interface Job {
  readme: Readme;
  settle: (rendering: Rendering) => void;
}

/** One thread and its queue. A README that hangs or crashes it fails alone; the rest go on. */
function createLane(seconds: number) {
  const jobs: Job[] = [];
  let worker: Worker | undefined;
  let timer: NodeJS.Timeout | undefined;

  function watch(): void {
    clearTimeout(timer);
    if (jobs.length === 0) return;
    timer = setTimeout(() => abandon(`it took over ${seconds} seconds`), seconds * 1000);
  }

  function start(): Worker {
    return new Worker(new URL('./worker.js', import.meta.url), {
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB },
    })
      .on('message', (rendering: Rendering) => {
        jobs.shift()?.settle(rendering);
        watch();
      })
      .on('error', (error) => abandon(messageOf(error)));
  }

  async function stop(): Promise<void> {
    clearTimeout(timer);
    const stopping = worker?.removeAllListeners('message').removeAllListeners('error');
    worker = undefined;
    await stopping?.on('error', () => undefined).terminate();
  }

  function abandon(failure: string): void {
    void stop();
    jobs.shift()?.settle({ failure });
    jobs.splice(0).forEach(add);
  }

  function add(job: Job): void {
    (worker ??= start()).postMessage(job.readme);
    if (jobs.push(job) === 1) watch();
  }

  return { jobs, add, stop };
}

export interface ReadmePool {
  render(readme: Readme): Promise<Rendering>;
  close(): Promise<void>;
}

/** Renders READMEs on other threads, which start only when there is work for them. */
export function createReadmePool(secondsEach = 30): ReadmePool {
  const threads = Math.min(availableParallelism(), MAX_THREADS);
  const first = createLane(secondsEach);
  const lanes = [first];
  return {
    render: (readme) =>
      new Promise((settle) => {
        let lane = lanes.reduce((a, b) => (b.jobs.length < a.jobs.length ? b : a), first);
        if (lane.jobs.length >= WORTH_A_THREAD && lanes.length < threads) {
          lanes.push((lane = createLane(secondsEach)));
        }
        lane.add({ readme, settle });
      }),
    async close() {
      await Promise.all(lanes.map((lane) => lane.stop()));
    },
  };
}
