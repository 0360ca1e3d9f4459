import { githubSchema, graphql } from './schema.js';

const STRING = /"(?:[^"\\]|\\.)*"/g;

/**
 * Of sibling fields that differ only in their aliases and strings, one is valid if and only if all
 * are. Keeping one makes a batch of hundreds as quick to validate as a single look-up.
 */
function withoutRepeats(node, source) {
  if (!node.selectionSet) return node;
  const uses = new Map();
  for (const { alias, name } of node.selectionSet.selections) {
    const key = (alias ?? name)?.value;
    uses.set(key, (uses.get(key) ?? 0) + 1);
  }
  const shapes = new Set();
  const selections = node.selectionSet.selections.filter(({ alias, name, loc }) => {
    if (!alias || uses.get(alias.value) > 1) return true;
    const shape = source.slice(name.loc.start, loc.end).replace(STRING, '""');
    return !shapes.has(shape) && shapes.add(shape);
  });
  const inner = selections.map((selection) => withoutRepeats(selection, source));
  return { ...node, selectionSet: { ...node.selectionSet, selections: inner } };
}

/** The errors of a query against GitHub's schema, by every rule of the GraphQL specification. */
export function validate(document, source) {
  const definitions = document.definitions.map((node) => withoutRepeats(node, source));
  return graphql.validate(githubSchema(), { ...document, definitions });
}
