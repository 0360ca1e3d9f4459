const USER_INFO =
  /\b([a-z][a-z0-9+.-]{0,20}:\/\/)([^\s/]*|[^\s/:@[]+:(?!\d*[/?#])[^\s@]{0,200})@/gi;
const SECRET_PARAMETER = /([?&])(?:\w{0,20}token|api_?key|password|secret)=[^\s&#'"]*(&?)/gi;

/**
 * Drops `user:password@` from every URL in a text, even a password with a slash in it. The bare
 * user of `ssh://git@…` is no secret.
 */
export function withoutUserInfo(text: string): string {
  return text.replace(USER_INFO, (whole, scheme: string, user: string) =>
    /ssh/i.test(scheme) && !user.includes(':') ? whole : scheme,
  );
}

/** A text that can be shown or stored: its URLs lose parameters such as `?private_token=` too. */
export function withoutCredentials(text: string): string {
  const drop = (from: string) =>
    from.replace(SECRET_PARAMETER, (_, before: string, after: string) => after && before);
  // Neighbouring parameters share an "&", so one pass drops only every other one.
  return drop(drop(withoutUserInfo(text)));
}

/** Whether it holds a password or a token, or is reached with an SSH key. */
export function needsLogin(url: string): boolean {
  return url !== withoutCredentials(url) || /^(?:[\w+]*ssh[\w+]*:|[^/]{2,}:(?!\/\/))/i.test(url);
}

export interface RepositoryAddress {
  /** In lower case, with no port; empty for a local path. */
  host: string;
  /** The path's segments, the last without `.git`. */
  path: string[];
}

/** Takes apart a URL, an scp-style `git@host:owner/repo`, a `host/owner/repo` or a local path. */
export function repositoryAddress(url: string): RepositoryAddress {
  const [, host = '', path = url] =
    /^[a-z][a-z0-9+.-]*:\/\/(?:[^/]*@)?(\[[^\]]*\]|[^/:]*)(?::\d*)?([^?#]*)/i.exec(url) ??
    /^(?:[^/@]+@)?([^/:]+\.[^/:]+)[:/]([^?#]*)/.exec(url) ??
    [];
  const trimmed = path.replace(/\/?\.git\/?$/, '');
  return { host: host.toLowerCase(), path: trimmed.split('/').filter(Boolean) };
}

export function repositoryName(url: string): string {
  return repositoryAddress(url).path.at(-1) ?? '';
}

/** The text as a link, if it is a plain web URL. */
export function webUrl(text: string | null | undefined): string | undefined {
  if (!text || !/^https?:\/\//i.test(text.trim()) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  url.username = url.password = '';
  return url.href;
}

const PAGE_OF_REPOSITORY = /^(?:archive|tarball|zipball|tree|releases|tar\.gz|-)$/;

/** `owner/repository`, from a clone URL or from that of an archive or a page. */
export function repositoryKey(url: string): string {
  const { host, path } = repositoryAddress(url);
  const end = host ? path.findIndex((part, at) => at >= 2 && PAGE_OF_REPOSITORY.test(part)) : -1;
  return (end === -1 || end === path.length - 1 ? path : path.slice(0, end))
    .slice(-2)
    .join('/')
    .toLowerCase();
}
