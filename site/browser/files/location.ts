/** What the file view's URL holds. An empty value is absent. */
export interface FileQuery {
  version: string;
  path: string;
  /** The release to compare with. */
  from: string;
}

export function queryInUrl(): FileQuery {
  const value = (name: string) => new URLSearchParams(location.search).get(name) ?? '';
  // A version's "+" that was not escaped arrives as a space.
  const version = (name: string) => value(name).replace(/^v/, '').replaceAll(' ', '+');
  return {
    version: version('version'),
    from: version('from'),
    path: value('path').replace(/^\/+|\/+$/g, ''),
  };
}

export function urlOf({ version, from, path }: FileQuery): string {
  const entries = Object.entries({ version, from, path }).filter(([, value]) => value);
  return `?${new URLSearchParams(entries).toString().replaceAll('%2F', '/')}`;
}
