import { composerRange, userRange } from '../ecosystems/index.js';
import { UsageError } from '../registry/errors.js';
import { splitSpec } from '../registry/names.js';
import {
  isArchiveUrl,
  isBareUrl,
  parseSource,
  type SourceSpec,
} from '../registry/source-notation.js';
import { withoutCredentials } from '../registry/urls.js';
import { parseVersion } from '../registry/versions.js';

/** Which of a repository's versions is wanted. */
export type Selector =
  | { kind: 'range'; range: string }
  /** That release if there is one, else the series that `range` spans. */
  | { kind: 'version'; version: string; range: string }
  | { kind: 'ref'; ref: string };

/** A value under `dependencies` in `tagshelf.json`. `text` is that value, without any credentials. */
export type DependencySpec = { text: string } & (
  | { kind: 'listed'; selector: Selector }
  | { kind: 'git'; url: string; selector: Selector }
  /** `url` may be a path from the project's folder. */
  | { kind: 'archive'; url: string }
  | { kind: 'folder'; path: string }
);

const LOCATION = /^(git:|archive:|[a-z][a-z0-9+.-]*:\/\/)/i;
/** Composer's way to accept pre-releases, as in `^2.0@beta`. */
const STABILITY_FLAG = /[\d*]@(dev|alpha|beta|rc|stable)$/i;
const NOT_IN_REF = /[\s~^:?*[\\<>=|\p{Cc}]|\.\.|@\{|^[-/.]|[/.]$/u;

export const isLocalPath = (text: string) => /^(\.{1,2}([/\\]|$)|[/\\]|[a-z]:[/\\])/i.test(text);

function seriesOf(version: string, [...numbers]: string[]): string {
  const next = BigInt(numbers.pop() ?? 0) + 1n;
  return `>=${version} <${[...numbers, next].join('.')}`;
}

function parseSelector(text: string): Selector {
  if (['', '*', 'latest'].includes(text)) return { kind: 'range', range: '*' };
  // A commit id can be all digits.
  const version = /^\w{40,}$/.test(text) ? null : parseVersion(text);
  if (version) {
    const range = version.prerelease.length > 0 ? `=${text}` : seriesOf(text, version.numbers);
    return { kind: 'version', version: text, range };
  }
  const flagged = STABILITY_FLAG.test(text) ? composerRange(text) : null;
  if (flagged !== null) return { kind: 'range', range: flagged };
  const isRef = !NOT_IN_REF.test(text);
  const range = isRef && !/^v?\d+(\.(\d+|x))*\.x$/i.test(text) ? null : userRange(text);
  if (range !== null) return { kind: 'range', range };
  if (isRef) return { kind: 'ref', ref: text };
  throw new UsageError(
    `"${text}" is no version, range or git ref. Write one such as 1.2, ^1.2, ">=1 <2" or HEAD.`,
  );
}

export const isRefName = (text: string) => text !== '' && !NOT_IN_REF.test(text);

export function parseDependencySpec(written: string): DependencySpec {
  const given = written.trim();
  const text = withoutCredentials(given) || '*';
  if (isLocalPath(given)) {
    return isArchiveUrl(given)
      ? { kind: 'archive', text, url: given }
      : { kind: 'folder', text, path: given };
  }
  if (!LOCATION.test(given) && !isBareUrl(given)) {
    return { kind: 'listed', text, selector: parseSelector(given) };
  }
  const [, kind, url = '', fragment = ''] =
    /^(?:(git|archive):(?!\/\/)|git\+)?([^#]*)#?(.*)$/s.exec(given) ?? [];
  if (!/^((https?|ssh|git|file):\/\/|\w[\w.-]*@\w[\w.-]*:)[^\p{Cc}]+$/iu.test(url)) {
    throw new UsageError(`"${text}" cannot be fetched. Give an https, ssh, git or file URL.`);
  }
  if (kind ? kind === 'archive' : isArchiveUrl(url)) return { kind: 'archive', text, url };
  return { kind: 'git', text, url, selector: parseSelector(fragment) };
}

/** A name as a manifest may declare it: `tide`, `@sea/tide`, `acme/log` or `example.org/sea/tide`. */
export const isDeclaredName = (text: string) =>
  /^@?[\p{L}\d_][\p{L}\d_.+-]*(\/[\p{L}\d_][\p{L}\d_.+-]*)*$/u.test(text);

/**
 * An argument of `install`. A URL or folder has no name until it has been looked at. `isFolder`
 * decides whether `a/b` is a path or a name.
 */
export function parseSpec(
  written: string,
  isFolder: (path: string) => boolean = () => true,
): { name: string | null; spec: DependencySpec } {
  const argument = written.trim();
  const { name, selector: tail = '' } = splitSpec(argument);
  const isScpUrl = isBareUrl(argument) && !LOCATION.test(tail);
  if (isScpUrl || LOCATION.test(argument) || isLocalPath(argument))
    return { name: null, spec: parseDependencySpec(argument) };
  // Scheme writes the name `sea/tide` as `(sea tide)`.
  const joined = name.replace(/^\((.*)\)$/, (_, parts: string) => parts.trim().replace(/ +/g, '/'));
  if (/^[^@:]+[/\\]/.test(argument) && (!isDeclaredName(name) || isFolder(argument)))
    return { name: null, spec: parseDependencySpec(`./${argument}`) };
  if (isDeclaredName(joined)) return { name: joined, spec: parseDependencySpec(tail) };
  throw new UsageError(
    `"${withoutCredentials(argument)}" is not a package. Write NAME, NAME@VERSION, a URL or ./FOLDER.`,
  );
}

/** The URL or path of an `index.json` needs no `index:` before it. */
export function parseClientSource(notation: string): SourceSpec {
  const text = notation.trim();
  const isBareIndex = /\.json$/i.test(text) && (isBareUrl(text) || !text.includes(':'));
  return parseSource(isBareIndex ? `index:${text}` : text);
}
