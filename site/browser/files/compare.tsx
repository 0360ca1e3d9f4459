import { structuredPatch, type StructuredPatchHunk } from 'diff';
import { useMemo } from 'preact/hooks';
import { count } from '../../../registry/text.js';
import { contentOf, isSameFile, type ArchivedFile, type ArchivedFiles } from './archive.js';
import { Code, useHighlightedLines, type CodeLine } from './code.js';
import { urlOf, type FileQuery } from './location.js';

const MAX_FILES = 50;
/** Changed lines of one file: among others, and when it is shown alone. */
const [MAX_EDITS, MAX_EDITS_ALONE] = [600, 5000];

export interface FileChange {
  kind: 'added' | 'removed' | 'changed';
  before: ArchivedFile | undefined;
  after: ArchivedFile | undefined;
}

export function changedFiles(old: ArchivedFiles, current: ArchivedFiles): Map<string, FileChange> {
  const changes = new Map<string, FileChange>();
  for (const path of [...new Set([...old.keys(), ...current.keys()])].sort()) {
    const [before, after] = [old.get(path), current.get(path)];
    if (!isSameFile(before, after))
      changes.set(path, {
        before,
        after,
        kind: before ? (after ? 'changed' : 'removed') : 'added',
      });
  }
  return changes;
}

function Hunks({
  path,
  hunks,
  texts,
}: {
  path: string;
  hunks: StructuredPatchHunk[];
  texts: string[];
}) {
  const [old, current] = [
    useHighlightedLines(path, texts[0] ?? ''),
    useHighlightedLines(path, texts[1] ?? ''),
  ];
  const lines = hunks.flatMap(({ oldStart, newStart, lines: marked }, at) => {
    let [was, is] = [oldStart, newStart];
    const rows = marked.flatMap((line): CodeLine | [] => {
      if (line.startsWith('-'))
        return { kind: 'removed', html: old[was - 1] ?? '', numbers: [was++, undefined] };
      if (line.startsWith('+'))
        return { kind: 'added', html: current[is - 1] ?? '', numbers: [undefined, is++] };
      if (line.startsWith(' ')) return { html: current[is - 1] ?? '', numbers: [was++, is++] };
      return { kind: 'skipped', html: 'No line break at the end', numbers: [undefined, undefined] };
    });
    return at === 0
      ? rows
      : [
          { kind: 'skipped', html: '⋯', numbers: [undefined, undefined] } satisfies CodeLine,
          ...rows,
        ];
  });
  return <Code path={path} lines={lines} />;
}

function FileDiff({ query, path, change }: { query: FileQuery; path: string; change: FileChange }) {
  const isAlone = query.path === path;
  const { notice, texts, hunks } = useMemo(() => {
    const contents = [change.before, change.after].map((file) =>
      file ? contentOf(file) : { text: '' },
    );
    const [before = '', after = ''] = contents.map((one) => ('text' in one ? one.text : ''));
    const found = contents.findLast((one) => 'notice' in one);
    const maxEditLength = isAlone ? MAX_EDITS_ALONE : MAX_EDITS;
    const patch = found
      ? undefined
      : structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength });
    return { notice: found?.notice, texts: [before, after], hunks: patch?.hunks };
  }, [change, isAlone]);
  const tally = (sign: string) =>
    hunks?.flatMap(({ lines }) => lines).filter((line) => line.startsWith(sign)).length;
  const whole = urlOf({ version: change.after ? query.version : query.from, from: '', path });
  return (
    <section class="file">
      <header>
        <h2>
          <a href={whole}>{path}</a>
        </h2>
        <small>
          {change.kind}{' '}
          {hunks && (
            <>
              <ins>+{tally('+')}</ins> <del>−{tally('-')}</del>
            </>
          )}
        </small>
      </header>
      {hunks?.length ? (
        <Hunks path={path} hunks={hunks} texts={texts} />
      ) : (
        <p>
          {notice ??
            (hunks ? 'No line differs' : `Too many lines differ to show${isAlone ? '' : ' here'}`)}
          .{' '}
          {!notice && !hunks && !isAlone && (
            <a href={urlOf({ ...query, path })}>Show this file alone</a>
          )}
        </p>
      )}
    </section>
  );
}

/** The difference between two releases: of every file, or of those at `path`. */
export function Compare({
  query,
  changes,
}: {
  query: FileQuery;
  changes: Map<string, FileChange>;
}) {
  const shown = [...changes].filter(
    ([path]) => !query.path || `${path}/`.startsWith(`${query.path}/`),
  );
  return (
    <>
      <p class="compared">
        {count(changes.size, 'file differs', 'files differ')} from {query.from} to {query.version}.{' '}
        {query.path && shown.length === 0 && `${query.path} is not one of them. `}
        {query.path && <a href={urlOf({ ...query, path: '' })}>Show all</a>}
        {shown.length > MAX_FILES &&
          ` The first ${MAX_FILES} are shown; choose any other from the list.`}
      </p>
      {shown.slice(0, MAX_FILES).map(([path, change]) => (
        <FileDiff key={path} query={query} path={path} change={change} />
      ))}
    </>
  );
}
