const QUALIFIED =
  /^(\d+(?:\.\d+)*)[-._+ ]?(alpha|beta|pre|rc|snapshot|cvs|git|bzr|svn|hg|darcs|[a-z]$)[-._]?(\d*)$/;
const STAGES: Record<string, string> = { alpha: 'alpha', beta: 'beta', pre: 'rc', rc: 'rc' };

/** In the order of Emacs's `version-to-list`: a snapshot comes before an alpha, and 1.2b is 1.2.2. */
export function spellEmacsVersion(written: string): string | null {
  const [, numbers, word = '', serial] = QUALIFIED.exec(written.slice(0, 256).toLowerCase()) ?? [];
  if (!numbers) return null;
  if (word.length === 1) return `${numbers}.${parseInt(word, 36) - 9}`;
  return `${numbers}-${STAGES[word] ?? '0.snapshot'}${serial ? `.${serial}` : ''}`;
}
