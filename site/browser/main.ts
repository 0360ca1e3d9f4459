import { staleness } from '../catalogue/format.js';
import { enableCopyButtons } from './copy.js';
import { startSearch } from './search/search-page.js';

/** Only the visitor's clock can tell that the site has not been built for a while. */
function warnIfStale(): void {
  const checked = document.querySelector<HTMLTimeElement>('#checked');
  const warning = checked && staleness(checked.dateTime, Date.now());
  const banner = document.getElementById('stale');
  if (!warning || !banner) return;
  Object.assign(banner, { textContent: warning, hidden: false });
  checked.parentElement?.classList.add('doubtful');
}

/** `#usage` leads to a README's heading, as it does on GitHub. */
function followReadmeAnchor(): void {
  if (!location.hash || document.querySelector(':target')) return;
  const headings = document.querySelectorAll('[id^="user-content-"]');
  const wanted = `user-content-${location.hash.slice(1)}`;
  [...headings].find(({ id }) => encodeURIComponent(id) === wanted)?.scrollIntoView();
}

/** A former name's redirect would drop the `#v1.2` or `?path=` of a link. */
function redirectWithWholeUrl(): void {
  const refresh = document.querySelector<HTMLMetaElement>('meta[http-equiv=refresh]');
  const rest = location.search + location.hash;
  if (refresh && rest) location.replace(refresh.content.replace(/^.*?url=/, '') + rest);
}

/** A release that has moved to a later page leaves a link to it under its anchor. */
function followOlderRelease(): void {
  const link = document.querySelector<HTMLAnchorElement>(
    `.older a[id="${CSS.escape(location.hash.slice(1))}"]`,
  );
  if (link) location.replace(link.href);
}

const isTyping = ({ target }: Event) =>
  target instanceof Element && target.matches('input, textarea');

function focusOnSlash(input: HTMLInputElement): void {
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping(event)) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}

const input = document.querySelector<HTMLInputElement>('.search input');
const results = document.getElementById('results');
document.documentElement.classList.add('has-script');
if (input) focusOnSlash(input);
if (input && results) startSearch(input, results);
redirectWithWholeUrl();
followOlderRelease();
enableCopyButtons();
warnIfStale();
followReadmeAnchor();
addEventListener('hashchange', followReadmeAnchor);
