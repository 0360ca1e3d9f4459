import { typedError } from '../replies.js';
import { githubSchema, graphql } from './schema.js';

const MAX_NODES = 500_000;

function pageSize(name, { first, last }, listsItems) {
  const size = first ?? last ?? undefined;
  if (size === undefined && !listsItems) return 0;
  if (size === undefined) {
    const message = `You must provide a \`first\` or \`last\` value to properly paginate the \`${name}\` connection.`;
    throw typedError('MISSING_PAGINATION_BOUNDARIES', message);
  }
  if (size < 1 || size > 100) {
    const message = `Requesting ${size} records on the \`${name}\` connection is outside the limit of 1 to 100 records.`;
    throw typedError('EXCESSIVE_PAGINATION', message);
  }
  return size;
}

/**
 * Prices a valid query by GitHub's formula, which takes every page to be full, and throws what
 * GitHub refuses before it runs anything.
 */
export function price(document, operation, variables) {
  const schema = githubSchema();
  const definitions = document.definitions.filter(({ kind }) => kind === 'FragmentDefinition');
  const fragments = new Map(definitions.map((node) => [node.name.value, node]));
  const weights = new Map();
  const objectIds = [];

  function noteObject(field, node) {
    const { oid, expression } = graphql.getArgumentValues(field, node, variables);
    if (typeof oid === 'string' && !/^[0-9a-f]{40}$/.test(oid)) {
      throw new Error(`Argument 'oid' on Field 'object' has an invalid value ("${oid}").`);
    }
    const id = oid ?? /^[0-9a-f]{40}/.exec(expression)?.[0];
    if (id) objectIds.push(id);
  }

  function weighField(node, parent) {
    const field = parent.getFields()[node.name.value];
    if (!field) return { fetches: 0, nodes: 0 };
    if (field.name === 'object' && parent.name === 'Repository') noteObject(field, node);
    const type = graphql.getNamedType(field.type);
    const inner = weigh(node, type);
    if (!type.name.endsWith('Connection')) return inner;
    const listsItems = node.selectionSet.selections.some(
      ({ name }) => name?.value !== 'totalCount',
    );
    const args = graphql.getArgumentValues(field, node, variables);
    const size = pageSize(field.name, args, listsItems);
    return { fetches: 1 + size * inner.fetches, nodes: size + size * inner.nodes };
  }

  function weighFragment(node, parent) {
    const fragment = node.selectionSet ? node : fragments.get(node.name.value);
    const type = schema.getType(fragment.typeCondition?.name.value) ?? parent;
    if (!weights.has(fragment)) weights.set(fragment, weigh(fragment, type));
    return weights.get(fragment);
  }

  function weigh({ selectionSet }, type) {
    const total = { fetches: 0, nodes: 0 };
    for (const node of selectionSet.selections) {
      if (node.kind === 'Field' && !node.selectionSet) continue;
      const part = node.kind === 'Field' ? weighField(node, type) : weighFragment(node, type);
      total.fetches += part.fetches;
      total.nodes += part.nodes;
    }
    return total;
  }

  const { fetches, nodes } = weigh(operation, schema.getRootType(operation.operation));
  if (nodes > MAX_NODES) {
    const message = `This query requests up to ${nodes} possible nodes which exceeds the maximum limit of 500,000.`;
    throw typedError('MAX_NODE_LIMIT_EXCEEDED', message);
  }
  return { points: Math.max(1, Math.round(fetches / 100)), nodes, objectIds };
}
