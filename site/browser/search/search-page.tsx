import { render } from 'preact';
import type { SearchRequest } from './results.js';
import { PAGE_SIZE, ResultsView, type SearchState } from './results-view.js';
import { connectSearch } from './search-client.js';

const FILTERS = ['q', 'sort', 'keyword', 'license', 'ecosystem'] as const;
/** Changing the URL slows the next key, so it waits longer than a slow typist does. */
const URL_DELAY = 1000;

function requestInUrl(): SearchRequest {
  const value = (name: string) => new URLSearchParams(location.search).get(name) ?? '';
  return {
    q: value('q'),
    sort: value('sort'),
    keyword: value('keyword'),
    license: value('license'),
    ecosystem: value('ecosystem'),
    // Going back returns to as many results as were shown.
    limit: typeof history.state === 'number' ? history.state : PAGE_SIZE,
  };
}

/** Arrows move between the box and the results, and typing goes back to the box. */
function moveFocus(event: KeyboardEvent, input: HTMLInputElement, results: HTMLElement): void {
  if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const stops: HTMLElement[] = [
    input,
    ...results.querySelectorAll<HTMLElement>('.card-title a, .card .exact'),
  ];
  const at = stops.findIndex((stop) => stop === event.target);
  if (at === -1 || results.hidden) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops[at + step]?.focus();
  } else if (at > 0 && /^(\S|Backspace|Escape)$/.test(event.key)) {
    input.focus();
  }
}

export function startSearch(input: HTMLInputElement, results: HTMLElement): void {
  let request = requestInUrl();
  let state: SearchState = 'loading';
  let opensFirst = false;
  let timer: number | undefined;
  const isSearching = () => FILTERS.some((name) => request[name].trim());

  function show(): void {
    results.hidden = !isSearching();
    document.body.classList.toggle('searching', !results.hidden);
    render(results.hidden ? null : <ResultsView {...{ request, state, change }} />, results);
  }

  function saveUrl(): void {
    clearTimeout(timer);
    timer = undefined;
    const query = new URLSearchParams(
      FILTERS.flatMap((name) => (request[name] ? [[name, request[name]]] : [])),
    );
    history.replaceState(
      request.limit,
      '',
      `${location.pathname}?${query.toString()}`.replace(/\?$/, ''),
    );
  }

  const { worker = '', rows = '' } = results.dataset;
  const send = connectSearch({ worker, rows }, (response, isCurrent) => {
    results.ariaBusy = String(!isCurrent);
    if (!isCurrent) return;
    state = response ?? 'failed';
    show();
    const first = opensFirst ? results.querySelector('.card') : null;
    (first?.querySelector<HTMLElement>('.exact') ?? first?.querySelector('a'))?.click();
    opensFirst = false;
  });

  function change(changed: Partial<SearchRequest>): void {
    request = { ...request, limit: PAGE_SIZE, ...changed };
    opensFirst = false;
    results.ariaBusy = 'true';
    clearTimeout(timer);
    timer = window.setTimeout(saveUrl, URL_DELAY);
    if (results.hidden || !isSearching()) {
      state = 'loading';
      show();
    }
    send(request);
  }

  input.addEventListener('focus', () => state === 'loading' && send(request), { once: true });
  input.addEventListener('input', () => change({ q: input.value }));
  input.form?.addEventListener('submit', (event) => {
    event.preventDefault();
    change({ q: input.value });
    saveUrl();
    // On a phone, the key that puts the keyboard away should not leave the page.
    if (matchMedia('(pointer: coarse)').matches) input.blur();
    else opensFirst = true;
  });
  results.addEventListener('click', saveUrl);
  // Whoever goes to the location bar, or follows a link, must not find an older search there.
  document.addEventListener('focusout', () => timer !== undefined && saveUrl());
  document.addEventListener('keydown', (event) => moveFocus(event, input, results));

  // Someone may have begun to type before this script came.
  request.q = input.value ||= request.q;
  if (!isSearching()) return;
  change({ limit: request.limit });
  if (request.q && matchMedia('(pointer: fine)').matches) input.focus({ preventScroll: true });
}
