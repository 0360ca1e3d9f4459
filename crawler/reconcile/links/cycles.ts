import { ecosystemOf } from '../../../ecosystems/index.js';
import { fault, problemOf } from '../../../registry/problems.js';
import type { Problem } from '../../../registry/schema.js';
import { count } from '../../../registry/text.js';
import type { LatestRelease } from './latest.js';

interface GraphNode extends LatestRelease {
  needs: GraphNode[];
  neededBy: GraphNode[];
}

// Tracing a cycle for each member of a group is quadratic.
const LARGEST_TRACED = 30;
const FIX = 'Move what they share into a package of its own, or make one a development dependency.';

export function dependencyCycles(latest: LatestRelease[]): Problem[] {
  return stronglyConnected(graphOf(latest))
    .filter((group) => group.size > 1)
    .flatMap((group) =>
      [...group].map((node) =>
        problemOf(
          fault('dependency-cycle', describe(node, group), FIX),
          node.name,
          node.release.tag,
        ),
      ),
    );
}

function graphOf(latest: LatestRelease[]): GraphNode[] {
  const nodes = new Map<string, GraphNode>(
    latest.map((one) => [one.name, { ...one, needs: [], neededBy: [] }]),
  );
  for (const node of nodes.values()) {
    if (ecosystemOf(node.release.manifest)?.allowsCycles) continue;
    for (const dependency of node.release.dependencies) {
      const needed = nodes.get(dependency.package ?? '');
      if (!needed || dependency.dev || dependency.optional) continue;
      node.needs.push(needed);
      needed.neededBy.push(node);
    }
  }
  return [...nodes.values()];
}

/** Kosaraju's algorithm, with its own stack because a chain of packages can be of any length. */
function stronglyConnected(nodes: GraphNode[]): Set<GraphNode>[] {
  const finished: GraphNode[] = [];
  const unplaced = new Set<GraphNode>();
  const stack = [{ node: null as GraphNode | null, rest: nodes.values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.next().value;
    if (!next) {
      if (top.node) finished.push(top.node);
      stack.pop();
    } else if (!unplaced.has(next)) {
      unplaced.add(next);
      stack.push({ node: next, rest: next.needs.values() });
    }
  }
  return finished.reverse().flatMap((first) => {
    if (!unplaced.delete(first)) return [];
    const group = new Set([first]);
    for (const member of group) {
      for (const user of member.neededBy) if (unplaced.delete(user)) group.add(user);
    }
    return [group];
  });
}

function describe(start: GraphNode, group: Set<GraphNode>): string {
  const within = (node: GraphNode) => node.needs.filter((needed) => group.has(needed));
  if (group.size <= LARGEST_TRACED) {
    const paths = new Map([[start, start.name]]);
    for (const [node, path] of paths) {
      for (const needed of within(node)) {
        const longer = `${path} -> ${needed.name}`;
        if (needed === start) return `Packages need each other in a cycle: ${longer}.`;
        if (!paths.has(needed)) paths.set(needed, longer);
      }
    }
  }
  const path = [start.name, within(start)[0]?.name, '…', start.name].join(' -> ');
  return `${count(group.size, 'package')} need each other in a cycle: ${path}.`;
}
