import type { About, Dependency } from '../../registry/schema.js';
import { clip, plain } from '../../registry/text.js';
import { withoutCredentials } from '../../registry/urls.js';
import { parseVersion } from '../../registry/versions.js';
import { spdxExpression } from './licenses.js';
import type { Manifest, Requirement } from './manifest.js';
import { personName, withoutAddresses } from './people.js';

const LONGEST_TEXT = 1000;
const LONGEST_WORD = 200;
const MAX_ITEMS = 100;

/** One line of bounded length, with no control characters or terminal colours. */
export function oneLine(text: string | undefined, longest = LONGEST_TEXT): string {
  if (!text) return '';
  const line = plain(text.replace(/\p{Cc}\[[\d;]{0,20}m/gu, ''))
    .replace(/\s+/g, ' ')
    .trim();
  // Cutting at a space leaves no half of an e-mail address behind.
  return line.length > longest ? clip(line, longest + 1).replace(/ \S*$/, '…') : line;
}

function list(items: string[] | undefined, clean: (item: string) => string): string[] {
  const lines = (items ?? [])
    .slice(0, MAX_ITEMS)
    .map((item) => oneLine(item.normalize(), LONGEST_WORD));
  return [...new Set(lines.map(clean))].filter(Boolean);
}

/** The fields that the manifest gives, with no e-mail address or credentials. */
export function aboutOf(manifest: Manifest): Partial<About> {
  const homepage = withoutCredentials(oneLine(manifest.homepage));
  const about = {
    description: withoutAddresses(withoutCredentials(oneLine(manifest.description?.normalize()))),
    license: spdxExpression(withoutAddresses(oneLine(manifest.license, LONGEST_WORD))),
    keywords: list(manifest.keywords, withoutAddresses),
    authors: list(manifest.authors, personName),
    homepage: /^mailto:|^[^/]*@/i.test(homepage) ? '' : homepage,
  };
  return Object.fromEntries(Object.entries(about).filter(([, value]) => value.length > 0));
}

export function deprecationOf({ deprecated }: Manifest): string | undefined {
  if (deprecated === undefined) return undefined;
  return withoutAddresses(withoutCredentials(oneLine(deprecated))) || 'No longer maintained.';
}

/** Each need once, in the manifest's order. What is always needed is not also `dev` or `optional`. */
export function dependenciesOf(requirements: Requirement[]): Dependency[] {
  const toRun = new Set(
    requirements.filter((one) => !one.dev && !one.optional).map(({ name }) => name),
  );
  const dependencies = new Map<string, Dependency>();
  for (const { name, range, declared, url, ref, dev, optional, platform } of requirements) {
    const key = `${name}\0${declared}\0${dev ? 'dev' : ''}`;
    const isCovered = (dev === true || optional === true) && toRun.has(name);
    if (name.trim() === '' || dependencies.has(key) || isCovered) continue;
    dependencies.set(key, {
      name: withoutCredentials(oneLine(name)),
      range,
      declared: withoutCredentials(oneLine(declared)),
      package: null,
      ...(url && { url: withoutCredentials(oneLine(url)) }),
      ...(ref && { ref: oneLine(ref) }),
      ...(dev && { dev }),
      ...(optional && { optional }),
      ...(platform && { platform }),
    });
  }
  return [...dependencies.values()];
}

export const writtenVersion = ({ version }: Manifest) =>
  oneLine(version, 100).replace(/^v(?=\d)/i, '');

export function declaredVersion(manifest: Manifest): string | null {
  const version = writtenVersion(manifest);
  return parseVersion(version) ? version : null;
}
