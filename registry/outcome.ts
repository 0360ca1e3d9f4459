import type { Fault } from './schema.js';

export interface Found<T> {
  kind: 'found';
  value: T;
}

/** Certainly not there. Only this may withdraw anything. */
export interface Absent {
  kind: 'absent';
}

/** There, but unusable. It becomes a problem for the author. */
export interface Invalid {
  kind: 'invalid';
  fault: Fault;
}

/** Could not be checked. What the index had stays as it was. */
export interface Unknown {
  kind: 'unknown';
  reason: string;
  /** Only for want of quota. */
  limited?: boolean;
}

export type Outcome<T> = Found<T> | Absent | Invalid | Unknown;

export const found = <T>(value: T): Found<T> => ({ kind: 'found', value });
export const absent: Absent = { kind: 'absent' };
export const invalid = (fault: Fault): Invalid => ({ kind: 'invalid', fault });
export const unknown = (reason: string): Unknown => ({ kind: 'unknown', reason });

/**
 * `Unknown` on its way up from a transport. It is thrown, so that no reader in between can take
 * "the host did not answer" for "there is no such file".
 */
export class Unavailable extends Error {
  override name = 'Unavailable';
}

export async function orUnknown<T>(work: Promise<T>): Promise<T | Unknown> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    return { ...unknown(error.message), limited: error instanceof RateLimited };
  }
}

/** Unavailable because a quota has run out, though the host is well. */
export class RateLimited extends Unavailable {
  override name = 'RateLimited';
}
