import type { DependencyGraph } from './dependencies.js';

export const NODE_HEIGHT = 40;

export interface GraphPoint {
  x: number;
  y: number;
}

/** All that a layout depends on, so that a new version of a dependency reuses the old layout. */
export interface GraphShape {
  widths: number[];
  edges: DependencyGraph['edges'];
}

export interface GraphLayout {
  width: number;
  height: number;
  centres: GraphPoint[];
  routes: GraphPoint[][];
}

const rounded = ({ x = 0, y = 0 }: Partial<GraphPoint>) => ({ x: Math.round(x), y: Math.round(y) });

export async function layOutGraph({ widths, edges }: GraphShape): Promise<GraphLayout> {
  const dagre = await import('@dagrejs/dagre');
  // Many direct dependencies stack better than they line up.
  const rankdir = edges.filter(([from]) => from === 0).length > 4 ? 'LR' : 'TB';
  const spacing = { nodesep: 12, edgesep: 10, ranksep: rankdir === 'LR' ? 64 : 34 };
  const whole = { rankdir, ...spacing, marginx: 4, marginy: 4, width: 0, height: 0 };
  const boxes = widths.map((width) => ({ width, height: NODE_HEIGHT, x: 0, y: 0 }));
  const lines = edges.map(() => ({ points: [] as GraphPoint[] }));
  const graph = new dagre.Graph().setGraph(whole);
  boxes.forEach((box, at) => graph.setNode(String(at), box));
  edges.forEach(([from, to], at) => graph.setEdge(String(from), String(to), lines[at]));
  dagre.layout(graph);
  return {
    width: Math.ceil(whole.width),
    height: Math.ceil(whole.height),
    centres: boxes.map(rounded),
    routes: lines.map(({ points }) => points.map(rounded)),
  };
}
