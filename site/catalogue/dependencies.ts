import { getOrMake } from '../../registry/maps.js';
import { satisfies } from '../../registry/ranges.js';
import type { Dependency, Package, Release } from '../../registry/schema.js';
import { pickLatest } from '../../registry/versions.js';
import { isRequired, type Catalogue } from './catalogue.js';

export interface ResolvedDependency {
  provider?: Package;
  /** Absent when no available release fits, or the constraint is not understood. */
  release?: Release;
}

export type DependencyResolver = (dependency: Dependency) => ResolvedDependency;

function chooseRelease({ versions }: Package, { range, ref }: Dependency): Release | undefined {
  const available = versions.filter((release) => !release.withdrawn);
  const pinned = ref && available.find(({ tag, commit }) => tag === ref || commit === ref);
  if (pinned) return pinned;
  if (range === null) return undefined;
  return pickLatest(available.filter(({ version }) => satisfies(version, range)));
}

/** Graphs meet the same dependencies again and again, so each is resolved once. */
export function createResolver({ byName }: Catalogue): DependencyResolver {
  const byConstraint = new Map<string, ResolvedDependency>();
  const byObject = new Map<Dependency, ResolvedDependency>();

  function resolve(dependency: Dependency): ResolvedDependency {
    const provider = dependency.package === null ? undefined : byName.get(dependency.package);
    if (!provider || provider.status === 'missing') return { provider };
    const key = JSON.stringify([provider.name, dependency.range, dependency.ref]);
    return getOrMake(byConstraint, key, () => ({
      provider,
      release: chooseRelease(provider, dependency),
    }));
  }

  return (dependency) => getOrMake(byObject, dependency, () => resolve(dependency));
}

export interface GraphNode {
  name: string;
  version: string | null;
  /** Whether it has a page here. */
  listed: boolean;
}

export interface DependencyGraph {
  /** The package itself is first. */
  nodes: GraphNode[];
  edges: [from: number, to: number][];
  /** Some were left out, to keep the drawing readable. */
  partial: boolean;
}

const MAX_NODES = 16;
const MAX_EDGES = 32;

/** What installing a package brings in, nearest first. */
export function dependencyGraph(
  pkg: Package,
  direct: Dependency[],
  resolve: DependencyResolver,
): DependencyGraph {
  const nodes: GraphNode[] = [{ name: pkg.name, version: pkg.latest, listed: true }];
  const graph: DependencyGraph = { nodes, edges: [], partial: false };
  const queue = [direct];
  for (const [from, dependencies] of queue.entries()) {
    const reached = new Set([from]);
    for (const dependency of dependencies.filter((one) => isRequired(one) && !one.platform)) {
      const { provider, release } = resolve(dependency);
      const name = provider?.name ?? dependency.name;
      const listed = provider !== undefined;
      let to = nodes.findIndex((node) => node.name === name && node.listed === listed);
      if (reached.has(to)) continue;
      if (graph.edges.length >= MAX_EDGES || (to === -1 && nodes.length >= MAX_NODES)) {
        graph.partial = true;
        continue;
      }
      if (to === -1) {
        to = nodes.push({ name, version: release?.version ?? null, listed }) - 1;
        queue.push(release?.dependencies ?? []);
      }
      reached.add(to);
      graph.edges.push([from, to]);
    }
  }
  return graph;
}
