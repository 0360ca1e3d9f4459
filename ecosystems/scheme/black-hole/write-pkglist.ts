// Black Hole's package list. That client parses every entry before it uses any, so one that it
// would refuse is left out here.
import { limits } from '../../../registry/limits.js';
import { hasBadManifest } from '../../../registry/lookup.js';
import type { Dependency, Package, Release } from '../../../registry/schema.js';
import { webUrl } from '../../../registry/urls.js';
import { parseVersion } from '../../../registry/versions.js';

/** Only ASCII is written, since Gambit may read a file one byte a character. */
function quoted(text: string, quote: '"' | '|'): string {
  const escaped = text.replace(/\p{Cs}/gu, '\uFFFD').replace(/[^ -~]|["|\\]/gu, (char) => {
    if (char === quote || char === '\\') return `\\${char}`;
    return '"|'.includes(char) ? char : `\\x${(char.codePointAt(0) ?? 0).toString(16)};`;
  });
  return quote + escaped + quote;
}

const string = (text: string) => quoted(text, '"');
/** Bars keep `42` from being read as a number, and `a:` as a keyword. */
const symbol = (text: string) => (/^[a-z][\w/+.*-]*$/i.test(text) ? text : quoted(text, '|'));
const field = (name: string, values: string[]) =>
  values.length > 0 ? [`(${[name, ...values].join(' ')})`] : [];

/** Whether a text is nothing but Black Hole constraints, checked from the inside out. */
function isConstraints(text: string): boolean {
  if (text.includes('#') || text.length > 1000) return false;
  let rest = text
    .replace(/(?<=^|[\s()])v\d+(\.\d+)*(?=$|[\s()])/g, '#v')
    .replace(/\(\s*(?:[<>]=?|=)\s+#v\s*\)/g, ' #v ');
  for (let depth = 0; depth < limits.nesting && rest.includes('('); depth++) {
    rest = rest.replace(/\(\s*(?:and|or)(?:\s+#v)*\s*\)/g, ' #v ');
  }
  return /^(?:[ \t\n]|#v)*$/.test(rest);
}

/** The constraint goes as written, since Black Hole's comparisons differ from the index's. */
function dependency({ name, declared, package: provider }: Dependency): string {
  const constraints = declared.trim().replace(/\s+/g, ' ');
  const needed = symbol(provider ?? name);
  return constraints ? `(${needed} ${constraints})` : needed;
}

function entry(pkg: Package, release: Release): string[] {
  if (release.manifest !== 'pkgfile' || hasBadManifest(release)) return [];
  const tarball = webUrl(release.archive);
  const version = parseVersion(release.version);
  const needs = release.dependencies.filter(({ dev, platform }) => !dev && !platform);
  if (!tarball || !version || version.prerelease.length > 0 || release.withdrawn) return [];
  if (!needs.every(({ declared }) => isConstraints(declared))) return [];
  const present = (text: string | null | undefined) => (text ? [text] : []);
  const fields = [
    `(version v${version.numbers.join('.')})`,
    ...field('description', present(pkg.description).map(string)),
    ...field('author', present(pkg.authors.join(', ')).map(string)),
    ...field('homepage', present(webUrl(pkg.homepage)).map(string)),
    ...field('keywords', pkg.keywords.filter(Boolean).map(symbol)),
    ...field('license', present(pkg.license).map(symbol)),
    ...field('dependencies', needs.map(dependency)),
    ...field('default-module', present(release.defaultModule).map(symbol)),
  ];
  return [`\n  (${string(tarball)}\n   (package ${fields.join(' ')}))`];
}

export function writePkglist(packages: Package[]): string {
  const entries = packages.flatMap((pkg) => {
    const releases = pkg.versions.flatMap((release) => entry(pkg, release));
    return releases.length > 0 ? `(${string(pkg.name)}${releases.join('')})` : [];
  });
  return `(${entries.join('\n ')})\n`;
}
