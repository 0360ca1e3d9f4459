/** Drops `user:password@` from every URL in a text. The bare user of `ssh://git@…` is no secret. */
export function withoutCredentials(text: string): string {
  return text.replace(
    /\b([a-z][a-z0-9+.-]{0,20}:\/\/)([^\s/]*)@/gi,
    (whole, scheme: string, user: string) =>
      /ssh/i.test(scheme) && !user.includes(':') ? whole : scheme,
  );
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
