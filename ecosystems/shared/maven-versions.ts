// https://maven.apache.org/pom.html#version-order-specification
const QUALIFIED =
  /^(\d+(?:\.\d+)*)[-.]?(?:(?:final|ga|release)|(alpha|beta|milestone|rc|cr|snapshot|[abm](?=\d))[-.]?(\d*))$/;
const IN_FULL: Record<string, string> = { a: 'alpha', b: 'beta', m: 'milestone', cr: 'rc' };

/** `1.0-rc.2` for `1.0-RC2`, which then follows `1.0-beta.10`. The words sort as Maven has them. */
export function spellMavenVersion(written: string): string | null {
  const [, numbers, word, serial] = QUALIFIED.exec(written.slice(0, 256).toLowerCase()) ?? [];
  if (!numbers || !word) return numbers ?? null;
  return `${numbers}-${IN_FULL[word] ?? word}${serial ? `.${serial}` : ''}`;
}
