// Rendered at build time for lists, and in the browser for search results.
import type { MatchReason } from '../../registry/search.js';
import { count } from '../../registry/text.js';
import { clip, toneOf } from '../catalogue/format.js';
import type { PackageSummary } from '../catalogue/summary.js';
import { Day, States, Tag } from './basics.js';

/** `path` leads from the root to a module's or an export's entry in the reference. */
export type LinkedReason = MatchReason & { path?: string; isExact?: boolean };

export type PackageCardData = PackageSummary & { reasons?: LinkedReason[] };

function Reasons({ root, reasons }: { root: string; reasons: LinkedReason[] }) {
  return (
    <p class="matches">
      {reasons[0]?.isSimilar ? 'Similar to' : 'Matches'}
      {reasons.map(({ field, text, path, isExact }, at) => {
        const code = text && <code>{clip(text, 80)}</code>;
        const isFirst = reasons[at - 1]?.field !== field;
        return (
          <span>
            {isFirst && ` ${at > 0 ? '· ' : ''}${field}`}{' '}
            {path ? (
              <a href={root + path} class={isExact ? 'exact' : undefined}>
                {code}
              </a>
            ) : (
              code
            )}
          </span>
        );
      })}
    </p>
  );
}

export function PackageCard({ root, card }: { root: string; card: PackageCardData }) {
  const { name, version, description, reasons = [] } = card;
  return (
    <li class={`card ${toneOf(name)}`}>
      <p class="card-title">
        <a href={`${root}packages/${name}/`}>{name}</a>
        {version && <Tag version={version} />}
        <States states={card.states} />
      </p>
      {description && <p class="card-text">{description}</p>}
      {reasons.length > 0 && <Reasons root={root} reasons={reasons} />}
      <p class="card-facts">
        {card.ecosystem && <b>{card.ecosystem.title}</b>}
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
