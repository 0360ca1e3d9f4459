// Composer and Shards put `beta2` before `beta10` and `RC1`. SemVer, and so the index, does not.

const STAGED =
  /(\d+(?:\.\d+)*)[._-]?(alpha|beta|pre|rc|[ab])(?:[._-]?(\d+(?:\.\d+)*))?(?![\w.-])/gi;
const IN_FULL: Record<string, string> = { a: 'alpha', b: 'beta' };

function withStagesSpelt(text: string): string {
  if (text.length > 1000) return text;
  return text.replace(STAGED, (_, numbers: string, word: string, serial?: string) => {
    const stage = word.toLowerCase();
    return `${numbers}-${IN_FULL[stage] ?? stage}${serial ? `.${serial}` : ''}`;
  });
}

/** `1.0-rc.1` for `1.0-RC1`, `1.0.rc1` and `1.0rc1`. */
export const spellStage = (written: string) => written.replace(/^[\d.]+[^+]*/, withStagesSpelt);

/** Under `tags: v` a version stays as it was tagged, so a range takes both spellings. */
export function inBothSpellings(text: string, translate: (text: string) => string | null) {
  const ranges = [...new Set([withStagesSpelt(text), text])].flatMap((one) => translate(one) ?? []);
  return ranges.length > 0 ? ranges.join(' || ') : null;
}
