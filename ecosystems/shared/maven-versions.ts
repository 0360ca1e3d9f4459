import { revisionOf } from './revisions.js';

// https://maven.apache.org/pom.html#version-order-specification
const QUALIFIED =
  /^(\d+(?:\.\d+)*)[-.]?(?:(?:final|ga|release)|(alpha|beta|milestone|rc|cr|snapshot|[abm](?=\d))[-.]?(\d*))$/;
const REISSUED = /^(\d+(?:\.\d+)+)(?:-(\d+)|[-.]sp[-.]?(\d{0,9}))$/;
const IN_FULL: Record<string, string> = { a: 'alpha', b: 'beta', m: 'milestone', cr: 'rc' };

/**
 * `1.0-rc.2` for `1.0-RC2`, which then follows `1.0-beta.10`. `1.0-sp1` and then `1.0-1` follow 1.0.
 * Maven puts any other word after 1.0 too, but whoever tags `1.0-preview` means a pre-release.
 */
export function spellMavenVersion(written: string): string | null {
  const text = written.slice(0, 256).toLowerCase();
  const [, base, build, servicePack = ''] = REISSUED.exec(text) ?? [];
  if (base && build !== undefined && /^0+$/.test(build)) return base;
  if (base) return revisionOf(base.split('.'), build ?? `0.${Number(servicePack) + 1}`);
  const [, numbers, word, serial] = QUALIFIED.exec(text) ?? [];
  if (!numbers || !word) return numbers ?? null;
  return `${numbers}-${IN_FULL[word] ?? word}${serial ? `.${serial}` : ''}`;
}
