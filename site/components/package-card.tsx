// Rendered at build time for lists, and in the browser for search results.
import { count } from '../../registry/text.js';
import { clip, toneOf } from '../catalogue/format.js';
import type { PackageSummary } from '../catalogue/summary.js';
import { Day, States, Tag } from './basics.js';

/** With the modules and exports that a search matched. */
export type PackageCardData = PackageSummary & { matches?: string[] };

function PackageCard({ root, card }: { root: string; card: PackageCardData }) {
  const { name, version, description, matches = [] } = card;
  return (
    <li class={`card ${toneOf(name)}`}>
      <p class="card-title">
        <a href={`${root}packages/${name}/`}>{name}</a>
        {version && <Tag version={version} />}
        <States states={card.states} />
      </p>
      {description && <p class="card-text">{description}</p>}
      {matches.length > 0 && (
        <p class="matches">
          Provides{' '}
          {matches.map((match) => (
            <code>{clip(match, 80)}</code>
          ))}
        </p>
      )}
      <p class="card-facts">
        {card.released && <Day time={card.released} />}
        {card.license && <span>{card.license}</span>}
        {card.dependents > 0 && <span>{count(card.dependents, 'dependent')}</span>}
        {card.stars > 0 && <span>{count(card.stars, 'star')}</span>}
      </p>
    </li>
  );
}

/** The cards have no keys, so that new results reuse the elements of the old, which is quicker. */
export function PackageCards({ root, cards }: { root: string; cards: PackageCardData[] }) {
  return (
    <ul class="cards">
      {cards.map((card) => (
        <PackageCard root={root} card={card} />
      ))}
    </ul>
  );
}
