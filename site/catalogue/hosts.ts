import type { Package } from '../../registry/schema.js';
import { repositoryAddress, webUrl } from '../../registry/urls.js';

/** A host's URL layout, relative to a repository's home page. */
interface UrlLayout {
  file: string;
  raw: string;
  commit: string;
  compare?: (from: string, to: string) => string;
}

const threeDots = (path: string) => (from: string, to: string) => `${path}/${from}...${to}`;
const GITHUB: UrlLayout = {
  file: 'blob',
  raw: 'raw',
  commit: 'commit',
  compare: threeDots('compare'),
};

const KNOWN_HOSTS: [RegExp, UrlLayout][] = [
  [/^github\.|\.ghe\.com$/, GITHUB],
  [
    /^gitlab\.|^salsa\.debian\.org$|^framagit\.org$/,
    { file: '-/blob', raw: '-/raw', commit: '-/commit', compare: threeDots('-/compare') },
  ],
  [/^codeberg\.org$|^(gitea|forgejo)\./, { ...GITHUB, file: 'src/commit', raw: 'raw/commit' }],
  [
    /^bitbucket\.org$/,
    {
      file: 'src',
      raw: 'raw',
      commit: 'commits',
      compare: (a, b) => `branches/compare/${b}%0D${a}`,
    },
  ],
  [/^git\.sr\.ht$/, { file: 'tree', raw: 'blob', commit: 'commit' }],
];

/** A repository's pages. On a host whose layout is not known, there is only `home`. */
export interface RepositoryLinks {
  home?: string;
  commit?: (id: string) => string;
  compare?: (from: string, to: string) => string;
  /** The base URLs, ending in a slash, of a commit's file pages and of its raw files. */
  folders?: (commit: string) => { file: string; raw: string };
}

export function repositoryLinks({ repository, source }: Package): RepositoryLinks {
  if (!repository) return {};
  const { host, path } = repositoryAddress(repository.url);
  // Only GitHub gives ids, so an id identifies an Enterprise host whatever its name.
  const onGitHub = repository.id !== null || source.startsWith('github-org:');
  const paths = KNOWN_HOSTS.find(([name]) => name.test(host))?.[1] ?? (onGitHub ? GITHUB : null);
  const cloned = webUrl(repository.url);
  if (!paths || !host) return { home: cloned };
  const origin = cloned ? new URL(cloned).origin : `https://${host}`;
  const home = webUrl(`${origin}/${path.join('/')}`);
  if (!home) return {};
  const { compare } = paths;
  const raw = home.startsWith('https://github.com/')
    ? home.replace('github.com', 'raw.githubusercontent.com')
    : `${home}/${paths.raw}`;
  return {
    home,
    commit: (id) => `${home}/${paths.commit}/${id}`,
    compare: compare && ((from, to) => `${home}/${compare(from, to)}`),
    folders: (commit) => ({ file: `${home}/${paths.file}/${commit}/`, raw: `${raw}/${commit}/` }),
  };
}
