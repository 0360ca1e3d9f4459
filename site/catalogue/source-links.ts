import { currentContents, latestRelease } from '../../registry/lookup.js';
import type { Package, Release } from '../../registry/schema.js';
import { encodeComponent } from './format.js';
import { repositoryLinks } from './hosts.js';
import { sitePaths } from './site-paths.js';

export function hasFileView({ status, versions }: Package): boolean {
  return status !== 'missing' && versions.some(({ mirror }) => mirror?.source);
}

/** The file view of a release, or of its difference from another; undefined without their archives. */
export function fileViewUrl(
  root: string,
  pkg: Package,
  release: Release,
  from?: Release,
): string | undefined {
  if (pkg.status === 'missing' || !release.mirror?.source || (from && !from.mirror?.source))
    return undefined;
  const query = new URLSearchParams({
    version: release.version,
    ...(from && { from: from.version }),
  });
  return `${root}${sitePaths.files(pkg.name)}?${query.toString()}`;
}

/** The URL of a file in a package's folder; undefined if there is nowhere to see it. */
export type SourceLink = (file: string, line?: number) => string | undefined;

/** Links to the files of what a package offers today: in the file view, else on its host. */
export function sourceLink(root: string, pkg: Package): SourceLink {
  const release = latestRelease(pkg);
  const view = release && fileViewUrl(root, pkg, release);
  const commit = release?.commit ?? pkg.described?.commit;
  const directory = currentContents(pkg)?.directory;
  const onHost = view ? undefined : repositoryLinks(pkg).file;
  return (file, line) => {
    if (!file) return undefined;
    if (view)
      return `${view}&path=${encodeComponent(file).replaceAll('%2F', '/')}${line ? `#L${line}` : ''}`;
    return commit ? onHost?.(commit, directory ? `${directory}/${file}` : file, line) : undefined;
  };
}
