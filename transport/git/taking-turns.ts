import type { LimitFunction } from 'p-limit';
import type { Remote } from '../../crawler/discover/source.js';

/** Bounds git's processes and scratch space: a remote holds its turn from `open` until `close`. */
export function takingTurns(remote: Remote, limit: LimitFunction): Remote {
  let turn: Promise<() => void> | null = null;
  return {
    ...remote,
    offers: () => limit(() => remote.offers()),
    async open(wanted, rank) {
      turn ??= new Promise((begin) => {
        void limit(() => new Promise<void>((end) => begin(end)));
      });
      await turn;
      return remote.open(wanted, rank);
    },
    async close() {
      const end = await turn;
      turn = null;
      await remote.close().finally(end);
    },
  };
}
