import { TagshelfError } from '../../registry/errors.js';
import { nearest } from '../../registry/names.js';
import { versionKey } from '../../registry/versions.js';
import type { Need } from '../solver/puzzle.js';
import type { Selector, Wish } from '../spec.js';
import { constraintOf, isRelease, meets, type Choice } from './choice.js';
import type { Origins } from './origins.js';

const anyOf = (name: string): Need<Choice> => ({ package: name, text: '*', allows: () => true });

const needOf = (
  name: string,
  constraint: { range: string | null; ref?: string },
): Need<Choice> => ({
  package: name,
  text: constraintOf(constraint),
  allows: meets(constraint),
});

async function refNeed(origins: Origins, name: string, ref: string): Promise<Need<Choice>> {
  // A release's tag means its pin, wherever the tag points now.
  if (origins.hasRef(name, ref)) return needOf(name, { range: null, ref });
  const entry = await origins.addRef(name, ref);
  if (entry) {
    origins.override(name, entry);
    return anyOf(name);
  }
  const { repository, lack } = origins.of(name);
  if (!repository) {
    const why = lack ? `: ${lack}` : '';
    throw new TagshelfError(`${name} has no repository to take "${ref}" from${why}.`);
  }
  const meant = nearest(ref, await origins.read.refNames(name, repository), 2);
  const hint = /^[0-9a-f]{7,}$/.test(ref)
    ? 'Give a commit id in full.'
    : meant
      ? `Did you mean ${name}@${meant}?`
      : `See its releases with "tagshelf info ${name}".`;
  throw new TagshelfError(`${name} has no branch or tag "${ref}". ${hint}`);
}

async function selectorNeed(origins: Origins, name: string, selector: Selector) {
  if (selector.kind === 'ref') return refNeed(origins, name, selector.ref);
  const range = needOf(name, selector);
  if (selector.kind === 'range') return range;
  const { choices, withdrawn } = origins.of(name);
  const isExact = ({ entry }: Choice) =>
    isRelease(entry) && versionKey(entry.version ?? '') === versionKey(selector.version);
  // A release that was asked for by name is never swapped for another because it is withdrawn.
  if ([...choices, ...withdrawn].some(isExact))
    return { package: name, text: selector.version, allows: isExact };
  if ([...choices, ...withdrawn].some((choice) => range.allows(choice))) return range;
  // It may be a branch or a bare tag that only looks like a version. If not, the solver says so.
  const entry = await origins.addRef(name, selector.version).catch((error: unknown) => {
    if (!(error instanceof TagshelfError)) throw error;
  });
  if (!entry) return { ...range, text: selector.version };
  origins.override(name, entry);
  return anyOf(name);
}

/** Fetches what a wish needs looked at, and gives what it asks of the solver. */
export async function needOfWish(
  origins: Origins,
  name: string,
  wish: Wish,
): Promise<Need<Choice>> {
  if (wish.kind === 'listed') return selectorNeed(origins, name, wish.selector);
  if (wish.kind === 'git') {
    await origins.addRepository(name, wish.url);
    const { selector } = wish;
    const isAny = selector.kind === 'range' && selector.range === '*';
    const isUnreleased = isAny && !origins.of(name).choices.some(meets(selector));
    return isUnreleased ? refNeed(origins, name, 'HEAD') : selectorNeed(origins, name, selector);
  }
  const entry =
    wish.kind === 'folder'
      ? await origins.read.folder(name, wish.path)
      : await origins.addArchive(name, wish.url);
  origins.override(name, entry);
  return anyOf(name);
}
