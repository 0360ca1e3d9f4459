import { count } from '../../../registry/text.js';
import { PackageCards } from '../../components/package-card.js';
import type { SearchResponse, SearchFacet, SearchFilters, SearchRequest } from './results.js';

export type SearchState = SearchResponse | 'loading' | 'failed';

interface Props {
  request: SearchRequest;
  state: SearchState;
  change: (changed: Partial<SearchRequest>) => void;
}

export const PAGE_SIZE = 20;

const SORTS: [string, string][] = [
  ['', 'Relevance'],
  ['name', 'Name'],
  ['newest', 'Newest release'],
  ['stars', 'Stars'],
  ['dependents', 'Dependents'],
];

function Choice(
  props: Props & { name: keyof SearchFilters; label: string; options: [string, string][] },
) {
  const { name, label, options, request, change } = props;
  const wanted = request[name];
  const chosen = options.find(([value]) => value.toLowerCase() === wanted.toLowerCase());
  return (
    <div>
      <label for={name}>{label}</label>
      <select
        id={name}
        value={chosen?.[0] ?? wanted}
        onChange={({ currentTarget }) => change({ [name]: currentTarget.value })}
      >
        {options.map(([value, text]) => (
          <option value={value}>{text}</option>
        ))}
        {!chosen && <option value={wanted}>{wanted}</option>}
      </select>
    </div>
  );
}

const optionsOf = (facet: SearchFacet = []): [string, string][] => [
  ['', 'Any'],
  ...facet.map(([value, packages]): [string, string] => [value, `${value} (${packages})`]),
];

function headline({ request: { q }, state }: Props): string {
  if (state === 'loading') return 'Loading the catalogue…';
  if (state === 'failed') return 'Search could not be loaded';
  const found = state.total === 0 ? 'No packages' : count(state.total, 'package');
  return q.trim() ? `${found} for “${q.trim()}”` : found;
}

function Advice({ request, state, change }: Props) {
  const filtered = state !== 'failed' && (request.keyword || request.license || request.ecosystem);
  return (
    <div class="panel advice">
      <p>
        {state === 'failed'
          ? 'Check your connection, then type again.'
          : 'Try fewer or shorter words, or the name of a module or an export.'}
      </p>
      <p>
        {filtered && (
          <button
            type="button"
            class="button"
            onClick={() => change({ keyword: '', license: '', ecosystem: '' })}
          >
            Clear the filters
          </button>
        )}
        <a href="browse/">Browse every package</a>
        <a href="status/">Why is my tag not here?</a>
      </p>
    </div>
  );
}

export function ResultsView(props: Props) {
  const { request, state, change } = props;
  const response = typeof state === 'string' ? undefined : state;
  return (
    <>
      <div class="results-bar">
        <h2 aria-live="polite">{headline(props)}</h2>
        <div class="choices">
          <Choice {...props} name="sort" label="Sort" options={SORTS} />
          {response && response.ecosystems.length > 0 && (
            <Choice
              {...props}
              name="ecosystem"
              label="Ecosystem"
              options={[
                ['', 'Any'],
                ...response.ecosystems.map(([id, title, packages]): [string, string] => [
                  id,
                  `${title} (${packages})`,
                ]),
              ]}
            />
          )}
          <Choice
            {...props}
            name="keyword"
            label="Keyword"
            options={optionsOf(response?.keywords)}
          />
          <Choice
            {...props}
            name="license"
            label="Licence"
            options={optionsOf(response?.licenses)}
          />
        </div>
      </div>
      {(state === 'failed' || response?.total === 0) && <Advice {...props} />}
      {response && <PackageCards root="./" cards={response.cards} />}
      {response && response.total > response.cards.length && (
        <p class="more">
          <button
            type="button"
            class="button"
            onClick={() => change({ limit: request.limit + PAGE_SIZE })}
          >
            Show more
          </button>
        </p>
      )}
    </>
  );
}
