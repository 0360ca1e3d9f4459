// The file view. It reads a release's archive here, so the site needs no page for each file.
import { render } from 'preact';
import { messageOf } from '../../../registry/errors.js';
import { getOrMake } from '../../../registry/maps.js';
import { publishedPath } from '../../../registry/mirror.js';
import type { Package } from '../../../registry/schema.js';
import { byteSize, fetchOk, loadArchive, type ArchivedFiles } from './archive.js';
import { Browse } from './browse.js';
import { changedFiles, Compare, type FileChange } from './compare.js';
import { queryInUrl, urlOf, type FileQuery } from './location.js';
import { moveInTree, Tree } from './tree.js';

const ROOT = '../../../';
const MAX_ARCHIVE_BYTES = 50_000_000;

type Loaded = { files: ArchivedFiles; changes?: Map<string, FileChange> } | { notice: string };

const container = document.getElementById('files') ?? document.body;
const archives = new Map<string, Promise<ArchivedFiles>>();
let pkg: Package | undefined;

const mirrored = () => pkg?.versions.filter(({ mirror }) => mirror?.source) ?? [];
const archiveOf = (version: string) =>
  mirrored().find((one) => one.version === version)?.mirror?.source;

async function filesOf(version: string): Promise<ArchivedFiles> {
  const archive = archiveOf(version);
  if (!archive) throw new Error(`there is no archive of version ${version}. Choose another above`);
  if (archive.size > MAX_ARCHIVE_BYTES)
    throw new Error(`the archive of ${version} is ${byteSize(archive.size)}. Download it instead`);
  return getOrMake(archives, version, () => loadArchive(ROOT + publishedPath(archive))).catch(
    (error: unknown) => {
      archives.delete(version);
      throw error;
    },
  );
}

function go(url: string): void {
  history.pushState(null, '', url);
  void show();
}

function VersionChoice({
  query,
  name,
  label,
}: {
  query: FileQuery;
  name: 'version' | 'from';
  label: string;
}) {
  return (
    <div>
      <label for={name}>{label}</label>
      <select
        id={name}
        value={query[name]}
        onChange={({ currentTarget }) => go(urlOf({ ...query, [name]: currentTarget.value }))}
      >
        {name === 'from' && <option value="">Nothing</option>}
        {mirrored().map(({ version, withdrawn }) => (
          <option value={version}>{withdrawn ? `${version} (withdrawn)` : version}</option>
        ))}
      </select>
    </div>
  );
}

function View({ query, loaded }: { query: FileQuery; loaded: Loaded }) {
  const archive = archiveOf(query.version);
  const changes = 'files' in loaded ? loaded.changes : undefined;
  return (
    <>
      <div class="results-bar">
        <div class="choices">
          <VersionChoice query={query} name="version" label="Version" />
          <VersionChoice query={query} name="from" label="Compare with" />
        </div>
        {archive && (
          <a
            href={ROOT + publishedPath(archive)}
            download={`${pkg?.name ?? ''}-${query.version}.tar.gz`}
          >
            Download ({byteSize(archive.size)})
          </a>
        )}
      </div>
      {'notice' in loaded ? (
        <p class="panel" role="status">
          {loaded.notice}
        </p>
      ) : (
        <div class="browser">
          <nav class="tree" aria-label="Files" onKeyDown={moveInTree}>
            <Tree
              query={query}
              folder=""
              paths={[...(changes ?? loaded.files).keys()]}
              changeOf={changes && ((path) => changes.get(path)?.kind ?? '')}
            />
          </nav>
          <div id="viewer" tabIndex={-1}>
            {changes ? (
              <Compare query={query} changes={changes} />
            ) : (
              <Browse query={query} files={loaded.files} />
            )}
          </div>
        </div>
      )}
    </>
  );
}

let shown = 0;

async function show(): Promise<void> {
  const [turn, query] = [++shown, queryInUrl()];
  const draw = (loaded: Loaded) =>
    turn === shown && render(<View query={query} loaded={loaded} />, container);
  const hadFocus = container.contains(document.activeElement);
  container.ariaBusy = 'true';
  try {
    pkg ??= (await (await fetchOk(ROOT + (container.dataset.package ?? ''))).json()) as Package;
    query.version ||=
      (pkg.latest && archiveOf(pkg.latest) ? pkg.latest : mirrored()[0]?.version) ?? '';
    if ([query.version, query.from].some((version) => version && !archives.has(version)))
      draw({ notice: 'Loading…' });
    const [files, old] = await Promise.all([
      filesOf(query.version),
      query.from ? filesOf(query.from) : null,
    ]);
    draw({ files, changes: old ? changedFiles(old, files) : undefined });
  } catch (error) {
    draw({ notice: `The files could not be shown: ${messageOf(error)}.` });
  }
  if (turn !== shown) return;
  container.ariaBusy = 'false';
  const viewer = document.getElementById('viewer');
  // The link that was followed may be gone, or far below what it opened.
  if (hadFocus && !container.contains(document.activeElement))
    viewer?.focus({ preventScroll: true });
  if (viewer && viewer.getBoundingClientRect().top < 0 && !location.hash) viewer.scrollIntoView();
}

container.addEventListener('click', (event) => {
  if (!(event.target instanceof HTMLElement) || event.ctrlKey || event.metaKey || event.shiftKey)
    return;
  const line = event.target.matches('[data-line]') && event.target.parentElement?.id;
  const url = line ? `#${line}` : event.target.closest('a[href^="?"]')?.getAttribute('href');
  if (!url) return;
  event.preventDefault();
  go(url);
});
addEventListener('popstate', () => void show());
void show();
