import { Magnifier } from './icons.js';

export function SearchBox({ root, placeholder }: { root: string; placeholder: string }) {
  return (
    <form class="search" role="search" action={root}>
      <button type="submit" aria-label="Search" tabIndex={-1}>
        <Magnifier />
      </button>
      <input
        type="search"
        name="q"
        placeholder={placeholder}
        aria-label="Search packages"
        aria-keyshortcuts="/"
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
      />
      <kbd aria-hidden="true">/</kbd>
    </form>
  );
}
