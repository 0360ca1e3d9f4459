// The index's grammar puts nothing between a version and the next but further numbers.

const padded = (numbers: string[]) => [...numbers, '0', '0'].slice(0, Math.max(3, numbers.length));

/** A range cannot tell 1.2.0 from 1.2, so a count that starts at 0 needs one more number. */
export const aboveZero = (number: string) => (/^0+$/.test(number) ? '0.1' : number);

/** A version's Nth reissue: `1.2.0.0.N` for 1.2. The last zero leaves 1.2.0.1 to its owner. */
export const revisionOf = (numbers: string[], revision: string) =>
  [...padded(numbers), '0', aboveZero(revision)].join('.');

/** The lowest version past all of a version's reissues. */
export const pastRevisions = (numbers: string[]) => [...padded(numbers), '1'].join('.');
