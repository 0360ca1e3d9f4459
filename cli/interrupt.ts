import { exitCodes } from './exit-codes.js';

export class Interrupted extends Error {
  override name = 'Interrupted';
}

/** Aborts at the first Ctrl-C, so that the command can clean up. A second one exits at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      if (controller.signal.aborted) process.exit(exitCodes.interrupted);
      controller.abort(new Interrupted('stopped; nothing was changed.'));
    });
  }
  return controller.signal;
}
