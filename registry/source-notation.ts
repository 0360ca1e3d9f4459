import { UsageError } from './errors.js';
import { nearest } from './names.js';
import { withoutCredentials } from './urls.js';

const FORMS = {
  'github-org': 'github-org:PREFIX:OWNER',
  dir: 'dir:PREFIX:PATH',
  git: 'git:URL',
  archive: 'archive:URL',
  externals: 'externals:GIT-URL',
  pkglist: 'pkglist:URL',
  index: 'index:URL-or-PATH',
};

export type SourceKind = keyof typeof FORMS;

export interface SourceSpec {
  kind: SourceKind;
  /** The notation in full, without any credentials: what the index and messages call the source. */
  id: string;
  /** Empty for the kinds that have none. */
  prefix: string;
  /** The owner, path or URL. It may hold credentials, so it is never shown. */
  location: string;
}

const isKind = (word: string): word is SourceKind => Object.hasOwn(FORMS, word);

export function isArchiveUrl(url: string): boolean {
  return /\.(tar\.gz|tgz)([?#].*)?$/i.test(url);
}

export function isBareUrl(text: string): boolean {
  return /^([a-z][a-z0-9+.-]*:\/\/|[\w.-]+@[\w.-]+:)/i.test(text);
}

/** Throws if a source is the web page of an organization or user on the GitHub host `origin`. */
export function rejectOwnerUrl(text: string, origin = 'https://github.com'): void {
  const page =
    /^(?:(?:git|github-org):(?:([\w.-]*):(?!\/))?)?(?:https?:\/\/)?(?:www\.)?([^/]+)\/(?:orgs\/([\w-]+)(?:\/\w*)?|([\w-]+)\/?)(?:[?#].*)?$/i;
  const [, prefix = '', host, org, user] = page.exec(withoutCredentials(text)) ?? [];
  if (host?.toLowerCase() !== new URL(origin).host) return;
  const owner = org ?? user ?? '';
  throw new UsageError(
    `${origin}/${owner} is an organization or user, not a repository. Write the source as github-org:${prefix}:${owner}.`,
  );
}

export function parseSource(notation: string): SourceSpec {
  const text = notation.trim();
  rejectOwnerUrl(text);
  if (isBareUrl(text)) return parseSource(`${isArchiveUrl(text) ? 'archive' : 'git'}:${text}`);
  const id = withoutCredentials(text);
  const [kind = '', ...parts] = text.split(':');
  if (/^(\.{1,2}([/\\]|$)|[/\\])/.test(text)) {
    throw new UsageError(
      `"${id}" is not a source. Write index:${id} for a registry, dir::${id} for a folder of repositories, or git:${id} for one repository.`,
    );
  }
  if (!isKind(kind)) {
    const kinds = Object.keys(FORMS);
    const guess = kinds.find((known) => known.startsWith(kind)) ?? nearest(kind, kinds, 2);
    const meant = guess as SourceKind | undefined;
    const forms = meant && parts.length > 0 ? FORMS[meant] : Object.values(FORMS).join(', ');
    throw new UsageError(`"${id}" is not a source. Write it as ${forms}.`);
  }
  const hasPrefix = kind === 'github-org' || kind === 'dir';
  const prefix = hasPrefix ? (parts.shift() ?? '') : '';
  const location = parts.join(':');
  const wellFormed =
    kind === 'github-org'
      ? /^\w[\w-]*$/.test(location) && /^[\w.-]*$/.test(prefix)
      : /^[^-]/.test(location);
  if (!wellFormed) {
    const hint = hasPrefix ? `; with no prefix that is ${FORMS[kind].replace('PREFIX', '')}` : '';
    throw new UsageError(`"${id}" is not a source. Write it as ${FORMS[kind]}${hint}.`);
  }
  return { kind, id, prefix, location };
}
