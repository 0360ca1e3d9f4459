import type { ComponentChildren } from 'preact';
import { clip, day } from '../catalogue/format.js';

export interface ChildrenProps {
  children?: ComponentChildren;
}

/** A version, drawn as the tag that it is. */
export function Tag({ version }: { version: string }) {
  return <span class="tag">{clip(version, 60)}</span>;
}

export function States({ states }: { states: string[] }) {
  return (
    <>
      {states.map((state) => (
        <span class={state === 'pre-release' || state === 'latest' ? 'state calm' : 'state'}>
          {state}
        </span>
      ))}
    </>
  );
}

export function Day({ time }: { time: string }) {
  return <time dateTime={time}>{day(time)}</time>;
}

/** Text that is a link only where there is somewhere safe to go. */
export function MaybeLink({ href, children }: { href: string | undefined } & ChildrenProps) {
  return href ? <a href={href}>{children}</a> : <>{children}</>;
}

/** A path or URL, which wraps after a slash before it wraps inside a word. */
export function Path({ text }: { text: string }) {
  return <>{text.split(/(?<=\/)/).map((part, at) => (at === 0 ? part : [<wbr />, part]))}</>;
}

export function Notice({ title, children }: { title: string } & ChildrenProps) {
  return (
    <p class="notice">
      <strong>{title}.</strong> {children}
    </p>
  );
}

interface CopyableProps {
  text: string;
  what: string;
  /** Long lines scroll sideways instead of wrapping. */
  scrolls?: boolean;
}

/** The browser script reveals the button, which could do nothing without it. */
export function Copyable({ text, what, scrolls }: CopyableProps) {
  return (
    <div class="copyable">
      <code tabIndex={scrolls ? 0 : undefined}>{text}</code>
      <button type="button" aria-label={`Copy ${what}`} aria-live="polite" hidden>
        Copy
      </button>
    </div>
  );
}

export function Heading({ title, children }: { title: string } & ChildrenProps) {
  return (
    <header class="heading">
      <h1>{title}</h1>
      <p>{children}</p>
    </header>
  );
}
