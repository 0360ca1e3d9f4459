import { caret, comparePadded, pessimistic } from '../shared/ranges/bounds.js';
import { translateRange, type OperatorSemantics } from '../shared/ranges/notation.js';
import { semver } from '../shared/ranges/semver.js';
import { inBothSpellings } from '../shared/stages.js';

const meaning: OperatorSemantics = (operator, pattern) => {
  if (operator === '^') return caret(pattern);
  return operator.startsWith('~') ? pessimistic(pattern) : comparePadded(operator || '=', pattern);
};

const STABILITY = /@(dev|alpha|beta|rc|stable)\b/gi;

/**
 * A flag such as `@beta` also accepts pre-releases that are at least so stable. A range can say that
 * only of its lower bound. The index orders `RC1` before `alpha`, so capitals get their own span.
 */
function withStability(range: string, flag: string): string {
  const widened = range.split(' || ').flatMap((alternative) => {
    const [, lowest, rest = ''] = /^>=([\d.]+)( .*)?$/.exec(alternative) ?? [];
    if (lowest === undefined) return [alternative];
    // 2-0 is no version.
    const dotted = lowest.includes('.') ? lowest : `${lowest}.0`;
    if (flag === 'dev' || flag === 'alpha') return [`>=${dotted}-0${rest}`];
    return [`>=${lowest}-${flag}${rest}`, `>=${lowest}-${flag.toUpperCase()} <${lowest}-a`];
  });
  return widened.join(' || ');
}

/** Branches (`dev-main`, `2.x-dev`) and `self.version` have no range. */
function translate(text: string): string | null {
  const range = translateRange(text.replace(STABILITY, ''), meaning, semver);
  const flag = text.match(STABILITY)?.[0].slice(1).toLowerCase();
  return range && flag && flag !== 'stable' ? withStability(range, flag) : range;
}

export const composerRange = (text: string) => inBothSpellings(text, translate);
