import type { Answer, Question } from './results.js';

/**
 * Gives the function that asks the worker. Questions that are overtaken while it is busy are
 * never sent, so fast typing builds no queue. A null answer is a failure; the next question retries.
 */
export function connectSearch(
  addresses: { worker: string; rows: string },
  onAnswer: (answer: Answer | null, isCurrent: boolean) => void,
): (question: Question) => void {
  let worker: Worker | undefined;
  let sent: Question | undefined;
  let newest: Question | undefined;

  function receive(answer: Answer | null): void {
    const isCurrent = sent === newest;
    sent = undefined;
    if (!isCurrent && newest) ask(newest);
    onAnswer(answer, isCurrent);
  }

  function start(): Worker {
    const started = new Worker(addresses.worker);
    started.addEventListener('message', ({ data }: MessageEvent<Answer | null>) => receive(data));
    started.addEventListener('error', () => {
      worker = undefined;
      receive(null);
    });
    return started;
  }

  function ask(question: Question): void {
    newest = question;
    if (sent) return;
    try {
      worker ??= start();
    } catch {
      // A page opened from a file may not start workers.
      return onAnswer(null, true);
    }
    sent = question;
    worker.postMessage({ rows: new URL(addresses.rows, location.href).href, question });
  }

  return ask;
}
