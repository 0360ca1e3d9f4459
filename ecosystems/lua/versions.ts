import { withSamePrefix, type Bounds } from '../shared/ranges/bounds.js';
import { translateClauses } from '../shared/ranges/clauses.js';
import { aboveZero, pastRevisions, revisionOf } from '../shared/revisions.js';

const VERSION =
  /^(\d+(?:\.\d+)*)(?:[._-]?(alpha|beta|pre|rc)(?:(?:[._]|-(?=\d+-))?(\d+))?)?(?:-(\d+))?$/;

/** `past` is the lowest version above it and, if it names no revision, above all of those. */
function parse(written: string) {
  const [, release, phase, number = '0', revision] = VERSION.exec(written.slice(0, 256)) ?? [];
  if (!release) return null;
  const numbers = release.split('.');
  if (!phase) {
    const text = revision ? revisionOf(numbers, revision) : release;
    return { numbers, text, past: revision ? null : pastRevisions(numbers), isPrerelease: false };
  }
  const base = `${release}-${phase}.${number}`;
  const text = revision ? `${base}.0.${aboveZero(revision)}` : base;
  return { numbers, text, past: revision ? null : `${base}.1`, isPrerelease: true };
}

/** What follows the last hyphen is the rockspec's revision, and no pre-release. */
export const spell = (written: string) => parse(written)?.text ?? null;

/** A constraint that names no revision takes all of them as the same version. */
function meaning(operator: string, written: string): Bounds {
  const version = parse(written);
  if (!version) return null;
  const { text, past } = version;
  const [above, atMost] = past ? [`>=${past}`, `<${past}`] : [`>${text}`, `<=${text}`];
  const equal = [past ? [`>=${text}`, atMost] : [`=${text}`]];
  if (operator === '~>' && past && !version.isPrerelease) {
    return withSamePrefix({ ...version, hasWildcard: false });
  }
  if (/^(?:={0,2}|~>)$/.test(operator)) return equal;
  if (operator === '~=' || operator === '!=') return [[`<${text}`], [above]];
  if (operator === '>' || operator === '<=') return [[operator === '>' ? above : atMost]];
  return operator === '>=' || operator === '<' ? [[`${operator}${text}`]] : null;
}

export const rockRange = (text: string) => translateClauses(text, { and: /,|(?<=\w)\s/, meaning });
