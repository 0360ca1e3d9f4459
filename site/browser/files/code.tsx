import type { LanguageFn } from 'highlight.js';
import hljs from 'highlight.js/lib/core';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { languageOf } from '../../catalogue/languages.js';

const MAX_HIGHLIGHTED = 150_000;

const escapeHtml = (text: string) =>
  text.replace(/[<&]/g, (char) => (char === '<' ? '&lt;' : '&amp;'));

/** A span that crosses a line's end is closed there and opened again on the next. */
function splitLines(html: string): string[] {
  const open: string[] = [];
  return html.split('\n').map((line) => {
    const start = open.join('');
    for (const [tag] of line.matchAll(/<[^>]*>/g)) {
      if (tag === '</span>') open.pop();
      else open.push(tag);
    }
    return start + line + '</span>'.repeat(open.length);
  });
}

/** A text's lines as safe HTML. They are plain until the language has loaded. */
export function useHighlightedLines(path: string, text: string): string[] {
  const language = text.length > MAX_HIGHLIGHTED ? undefined : languageOf(path);
  const [, setLoaded] = useState<string>();
  const isReady = language !== undefined && hljs.listLanguages().includes(language);
  useEffect(() => {
    if (!language || isReady) return;
    import(new URL(`languages/${language}.js`, import.meta.url).href).then(
      (module: { default: LanguageFn }) => {
        hljs.registerLanguage(language, module.default);
        setLoaded(language);
      },
      () => undefined,
    );
  }, [language]);
  return useMemo(() => {
    const plain = text.replaceAll('\r\n', '\n').replace(/\n$/, '');
    return splitLines(
      isReady ? hljs.highlight(plain, { language, ignoreIllegals: true }).value : escapeHtml(plain),
    );
  }, [text, language, isReady]);
}

export interface CodeLine {
  /** Safe HTML. */
  html: string;
  /** In a comparison: the line's number before and after. */
  numbers: (number | undefined)[];
  kind?: 'added' | 'removed' | 'skipped' | 'chosen';
  id?: string;
}

export function Code({ path, lines }: { path: string; lines: CodeLine[] }) {
  return (
    <div class="code" tabIndex={0} role="group" aria-label={path}>
      <div>
        {lines.map(({ html, numbers, kind, id }) => {
          const Text = kind === 'added' ? 'ins' : kind === 'removed' ? 'del' : 'span';
          return (
            <div id={id} class={kind}>
              {numbers.map((number) => (
                <i data-line={number} />
              ))}
              <Text dangerouslySetInnerHTML={{ __html: html }} />
            </div>
          );
        })}
      </div>
    </div>
  );
}
