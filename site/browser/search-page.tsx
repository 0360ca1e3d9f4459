import { render } from 'preact';
import { PAGE_SIZE, ResultsView, type Outcome } from './results-view.js';
import type { Question } from './results.js';
import { connectSearch } from './search-client.js';

const FILTERS = ['q', 'sort', 'keyword', 'license'] as const;
/** A change of address slows the next key, so it waits longer than a slow typist does. */
const ADDRESS_DELAY = 1000;

function questionInAddress(): Question {
  const value = (name: string) => new URLSearchParams(location.search).get(name) ?? '';
  return {
    q: value('q'),
    sort: value('sort'),
    keyword: value('keyword'),
    license: value('license'),
    // Going back returns to as many results as were shown.
    most: typeof history.state === 'number' ? history.state : PAGE_SIZE,
  };
}

/** Arrows move between the box and the results, and typing goes back to the box. */
function steer(event: KeyboardEvent, input: HTMLInputElement, results: HTMLElement): void {
  if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const stops: HTMLElement[] = [input, ...results.querySelectorAll<HTMLElement>('.card a')];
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
  let question = questionInAddress();
  let outcome: Outcome = 'loading';
  let opensFirst = false;
  let timer: number | undefined;
  const isSearching = () => FILTERS.some((name) => question[name].trim());

  function show(): void {
    results.hidden = !isSearching();
    document.body.classList.toggle('searching', !results.hidden);
    render(results.hidden ? null : <ResultsView {...{ question, outcome, change }} />, results);
  }

  function saveAddress(): void {
    clearTimeout(timer);
    timer = undefined;
    const query = new URLSearchParams(
      FILTERS.flatMap((name) => (question[name] ? [[name, question[name]]] : [])),
    );
    history.replaceState(
      question.most,
      '',
      `${location.pathname}?${query.toString()}`.replace(/\?$/, ''),
    );
  }

  const { worker = '', rows = '' } = results.dataset;
  const ask = connectSearch({ worker, rows }, (answer, isCurrent) => {
    results.ariaBusy = String(!isCurrent);
    if (!isCurrent) return;
    outcome = answer ?? 'failed';
    show();
    if (opensFirst) results.querySelector<HTMLElement>('.card a')?.click();
    opensFirst = false;
  });

  function change(changed: Partial<Question>): void {
    question = { ...question, most: PAGE_SIZE, ...changed };
    opensFirst = false;
    results.ariaBusy = 'true';
    clearTimeout(timer);
    timer = window.setTimeout(saveAddress, ADDRESS_DELAY);
    if (results.hidden || !isSearching()) {
      outcome = 'loading';
      show();
    }
    ask(question);
  }

  input.addEventListener('focus', () => outcome === 'loading' && ask(question), { once: true });
  input.addEventListener('input', () => change({ q: input.value }));
  input.form?.addEventListener('submit', (event) => {
    event.preventDefault();
    change({ q: input.value });
    saveAddress();
    // On a phone, the key that puts the keyboard away should not leave the page.
    if (matchMedia('(pointer: coarse)').matches) input.blur();
    else opensFirst = true;
  });
  results.addEventListener('click', saveAddress);
  // Whoever goes to the address bar, or follows a link, must not find an older search there.
  document.addEventListener('focusout', () => timer !== undefined && saveAddress());
  document.addEventListener('keydown', (event) => steer(event, input, results));

  // Someone may have begun to type before this script came.
  question.q = input.value ||= question.q;
  if (!isSearching()) return;
  change({ most: question.most });
  if (question.q && matchMedia('(pointer: fine)').matches) input.focus({ preventScroll: true });
}
