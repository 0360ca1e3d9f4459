import { count } from '../../registry/text.js';
import { PackageCards } from '../components/package-card.js';
import type { Answer, Facet, Filters, Question } from './results.js';

export type Outcome = Answer | 'loading' | 'failed';

interface Props {
  question: Question;
  outcome: Outcome;
  change: (changed: Partial<Question>) => void;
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
  props: Props & { name: keyof Filters; label: string; options: [string, string][] },
) {
  const { name, label, options, question, change } = props;
  const wanted = question[name];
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

const optionsOf = (facet: Facet = []): [string, string][] => [
  ['', 'Any'],
  ...facet.map(([value, packages]): [string, string] => [value, `${value} (${packages})`]),
];

function headline({ question: { q }, outcome }: Props): string {
  if (outcome === 'loading') return 'Loading the catalogue…';
  if (outcome === 'failed') return 'Search could not be loaded';
  const found = outcome.total === 0 ? 'No packages' : count(outcome.total, 'package');
  return q.trim() ? `${found} for “${q.trim()}”` : found;
}

function Advice({ question, outcome, change }: Props) {
  const filtered = outcome !== 'failed' && (question.keyword || question.license);
  return (
    <div class="panel advice">
      <p>
        {outcome === 'failed'
          ? 'Check your connection, then type again.'
          : 'Try fewer or shorter words, or the name of a module or an export.'}
      </p>
      <p>
        {filtered && (
          <button type="button" class="button" onClick={() => change({ keyword: '', license: '' })}>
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
  const { question, outcome, change } = props;
  const answer = typeof outcome === 'string' ? undefined : outcome;
  return (
    <>
      <div class="results-bar">
        <h2 aria-live="polite">{headline(props)}</h2>
        <div class="choices">
          <Choice {...props} name="sort" label="Sort" options={SORTS} />
          <Choice {...props} name="keyword" label="Keyword" options={optionsOf(answer?.keywords)} />
          <Choice {...props} name="license" label="Licence" options={optionsOf(answer?.licenses)} />
        </div>
      </div>
      {(outcome === 'failed' || answer?.total === 0) && <Advice {...props} />}
      {answer && <PackageCards root="./" cards={answer.cards} />}
      {answer && answer.total > answer.cards.length && (
        <p class="more">
          <button
            type="button"
            class="button"
            onClick={() => change({ most: question.most + PAGE_SIZE })}
          >
            Show more
          </button>
        </p>
      )}
    </>
  );
}
