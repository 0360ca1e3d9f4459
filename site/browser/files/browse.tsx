import { useEffect } from 'preact/hooks';
import { count } from '../../../registry/text.js';
import { byteSize, contentOf, type ArchivedFiles } from './archive.js';
import { Code, useHighlightedLines, type CodeLine } from './code.js';
import { urlOf, type FileQuery } from './location.js';
import { entriesOf } from './tree.js';

interface Props {
  query: FileQuery;
  files: ArchivedFiles;
}

function FileText({ path, text }: { path: string; text: string }) {
  const chosen = location.hash.slice(1);
  const lines = useHighlightedLines(path, text).map((html, at): CodeLine => {
    const id = `L${at + 1}`;
    return { html, id, numbers: [at + 1], kind: id === chosen ? 'chosen' : undefined };
  });
  // The line did not exist when the browser looked for it.
  useEffect(
    () => document.querySelector('.chosen')?.scrollIntoView({ block: 'center', inline: 'start' }),
    [text],
  );
  return <Code path={path} lines={lines} />;
}

function Breadcrumbs({ query }: { query: FileQuery }) {
  const parts = [query.version, ...query.path.split('/').filter(Boolean)];
  return (
    <h2>
      {parts.map((part, at) =>
        at === parts.length - 1 ? (
          part
        ) : (
          <>
            <a href={urlOf({ ...query, path: parts.slice(1, at + 1).join('/') })}>{part}</a> /{' '}
          </>
        ),
      )}
    </h2>
  );
}

function Listing({ query, files }: Props) {
  const entries = entriesOf([...files.keys()], query.path);
  if (entries.length === 0)
    return <p>{query.path ? `${query.version} has no such file.` : 'It has no files.'}</p>;
  return (
    <ul class="folder">
      {entries.map(({ name, path, inside }) => (
        <li>
          <a href={urlOf({ ...query, path })}>{inside.length > 0 ? `${name}/` : name}</a>
          <small>
            {inside.length > 0
              ? count(inside.length, 'file')
              : byteSize(files.get(path)?.bytes.length ?? 0)}
          </small>
        </li>
      ))}
    </ul>
  );
}

/** One file of a release, or what one of its folders holds. */
export function Browse({ query, files }: Props) {
  const file = files.get(query.path);
  const content = file && contentOf(file);
  return (
    <section class="file">
      <header>
        <Breadcrumbs query={query} />
        <small>
          {file ? byteSize(file.bytes.length) : !query.path && count(files.size, 'file')}
        </small>
      </header>
      {!content ? (
        <Listing query={query} files={files} />
      ) : 'text' in content ? (
        <FileText path={query.path} text={content.text} />
      ) : (
        <p>{content.notice}.</p>
      )}
    </section>
  );
}
