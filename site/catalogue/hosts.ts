import type { Package } from '../../registry/schema.js';
import { repositoryAddress, webUrl } from '../../registry/urls.js';
import { encodeComponent } from './format.js';

/** A host's URL layout, relative to a repository's home page. */
interface UrlLayout {
  file: string;
  /** Where it differs from a file's. */
  folder?: string;
  /** What precedes a line's number in a link to it. The default is `#L`. */
  line?: string;
  raw: string;
  commit: string;
  compare?: (from: string, to: string) => string;
}

const threeDots = (path: string) => (from: string, to: string) => `${path}/${from}...${to}`;
const GITHUB: UrlLayout = {
  file: 'blob',
  folder: 'tree',
  raw: 'raw',
  commit: 'commit',
  compare: threeDots('compare'),
};

const KNOWN_HOSTS: [RegExp, UrlLayout][] = [
  [/^github\.|\.ghe\.com$/, GITHUB],
  [
    /^gitlab\.|^salsa\.debian\.org$|^framagit\.org$/,
    {
      file: '-/blob',
      folder: '-/tree',
      raw: '-/raw',
      commit: '-/commit',
      compare: threeDots('-/compare'),
    },
  ],
  [
    /^codeberg\.org$|^(gitea|forgejo)\./,
    { ...GITHUB, file: 'src/commit', folder: 'src/commit', raw: 'raw/commit' },
  ],
  [
    /^bitbucket\.org$/,
    {
      file: 'src',
      line: '#lines-',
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
  folder?: (commit: string, path: string) => string;
  file?: (commit: string, path: string, line?: number) => string;
  /** The base URLs, ending in a slash, of a commit's file pages and of its raw files. */
  folders?: (commit: string) => { file: string; raw: string };
}

const encodePath = (path: string) => path.split('/').map(encodeComponent).join('/');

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
    folder: (commit, folder) =>
      `${home}/${paths.folder ?? paths.file}/${commit}/${encodePath(folder)}`,
    file: (commit, file, line) =>
      `${home}/${paths.file}/${commit}/${encodePath(file)}${line ? `${paths.line ?? '#L'}${line}` : ''}`,
    folders: (commit) => ({ file: `${home}/${paths.file}/${commit}/`, raw: `${raw}/${commit}/` }),
  };
}
