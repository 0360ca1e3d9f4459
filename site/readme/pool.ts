import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../registry/errors.js';
import type { ReadmeSource } from './render-readme.js';
import type { ReadmeResult } from './worker.js';

const MAX_THREADS = 4;
/** A thread takes as long to start as about this many READMEs take to render. */
const JOBS_PER_NEW_THREAD = 60;
const THREAD_HEAP_MB = 512;
/** The Org parser recurses once for each token. Only the stack that is used takes memory. */
const THREAD_STACK_MB = 256;

interface Job {
  readme: ReadmeSource;
  resolve: (rendering: ReadmeResult) => void;
}

/** One thread and its queue. A README that hangs or crashes it fails alone; the rest go on. */
function createThread(seconds: number) {
  const jobs: Job[] = [];
  let worker: Worker | undefined;
  let timer: NodeJS.Timeout | undefined;

  function resetTimeout(): void {
    clearTimeout(timer);
    if (jobs.length === 0) return;
    timer = setTimeout(() => failCurrentJob(`it took over ${seconds} seconds`), seconds * 1000);
  }

  function start(): Worker {
    return new Worker(new URL('./worker.js', import.meta.url), {
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB, stackSizeMb: THREAD_STACK_MB },
    })
      .on('message', (rendering: ReadmeResult) => {
        jobs.shift()?.resolve(rendering);
        resetTimeout();
      })
      .on('error', (error) => failCurrentJob(messageOf(error)));
  }

  async function stop(): Promise<void> {
    clearTimeout(timer);
    const stopping = worker?.removeAllListeners('message').removeAllListeners('error');
    worker = undefined;
    await stopping?.on('error', () => undefined).terminate();
  }

  function failCurrentJob(failure: string): void {
    void stop();
    jobs.shift()?.resolve({ failure });
    jobs.splice(0).forEach(add);
  }

  function add(job: Job): void {
    (worker ??= start()).postMessage(job.readme);
    if (jobs.push(job) === 1) resetTimeout();
  }

  return { jobs, add, stop };
}

export interface ReadmePool {
  render(readme: ReadmeSource): Promise<ReadmeResult>;
  close(): Promise<void>;
}

/** Renders READMEs on other threads, which start only when there is work for them. */
export function createReadmePool(secondsEach = 30): ReadmePool {
  const maxThreads = Math.min(availableParallelism(), MAX_THREADS);
  const first = createThread(secondsEach);
  const threads = [first];
  return {
    render: (readme) =>
      new Promise((resolve) => {
        let thread = threads.reduce((a, b) => (b.jobs.length < a.jobs.length ? b : a), first);
        if (thread.jobs.length >= JOBS_PER_NEW_THREAD && threads.length < maxThreads) {
          threads.push((thread = createThread(secondsEach)));
        }
        thread.add({ readme, resolve });
      }),
    async close() {
      await Promise.all(threads.map((thread) => thread.stop()));
    },
  };
}
