const QUALIFIED =
  /^(\d+(?:\.\d+)*)[-._+ ]?(alpha|beta|pre|rc|snapshot|cvs|git|bzr|svn|hg|darcs)[-._]?(\d*)$/;

/** In the order of Emacs's `version-to-list`, in which a snapshot comes before an alpha. */
export function spellEmacsVersion(written: string): string | null {
  const [, numbers, word = '', serial] = QUALIFIED.exec(written.slice(0, 256).toLowerCase()) ?? [];
  if (!numbers) return null;
  const stage = /^(?:alpha|beta|pre|rc)$/.test(word) ? word : `0.${word}`;
  return `${numbers}-${stage}${serial ? `.${serial}` : ''}`;
}
