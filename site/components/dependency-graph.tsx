import type { DependencyGraph, GraphNode } from '../catalogue/dependencies.js';
import { clip } from '../catalogue/format.js';
import {
  NODE_HEIGHT,
  type GraphLayout,
  type GraphShape,
  type GraphPoint,
} from '../catalogue/graph-layout.js';
import { sitePaths } from '../catalogue/site-paths.js';

const CHARACTER_WIDTH = 7.4;

function labelsOf({ name, version, listed }: GraphNode): [string, string] {
  return [clip(name, 28), clip(version ?? (listed ? 'no match' : 'external'), 16)];
}

function widthOf(node: GraphNode): number {
  const [name, note] = labelsOf(node);
  return Math.ceil(Math.max(name.length, note.length * 0.85, 7) * CHARACTER_WIDTH) + 18;
}

export function shapeOf({ nodes, edges }: DependencyGraph): GraphShape {
  return { widths: nodes.map(widthOf), edges };
}

/** A smooth line that bends towards each of the layout's inner points. */
function curve(points: GraphPoint[]): string {
  const steps = points.map(({ x, y }, at) => {
    const next = points[at + 1];
    if (at === 0 || !next) return `${at === 0 ? 'M' : 'L'}${x} ${y}`;
    const share = at === points.length - 2 ? 0.9 : 0.5;
    return `Q${x} ${y} ${Math.round(x + (next.x - x) * share)} ${Math.round(y + (next.y - y) * share)}`;
  });
  return steps.join('');
}

interface Props {
  root: string;
  graph: DependencyGraph;
  layout: GraphLayout;
}

export function GraphDrawing({ root, graph, layout }: Props) {
  const { width, height, centres, routes } = layout;
  return (
    <>
      <div class="graph" tabIndex={0} role="group" aria-label="Dependency graph">
        <svg viewBox={`0 0 ${width} ${height}`} width={width} height={height}>
          <marker
            id="arrow"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="6"
            markerHeight="6"
            orient="auto"
          >
            <path d="M0 0l8 4-8 4z" />
          </marker>
          {routes.map((route) => (
            <path class="edge" d={curve(route)} />
          ))}
          {graph.nodes.map((node, at) => {
            const { x, y } = centres[at] ?? { x: 0, y: 0 };
            const [name, note] = labelsOf(node);
            const wide = widthOf(node);
            const box = (
              <>
                <rect
                  x={x - wide / 2}
                  y={y - NODE_HEIGHT / 2}
                  width={wide}
                  height={NODE_HEIGHT}
                  rx="7"
                />
                <text x={x} y={y - 2}>
                  {name}
                </text>
                <text class="note" x={x} y={y + 12}>
                  {note}
                </text>
              </>
            );
            if (at === 0 || !node.listed) return <g class={at === 0 ? 'self' : 'outside'}>{box}</g>;
            return <a href={root + sitePaths.package(node.name)}>{box}</a>;
          })}
        </svg>
      </div>
      {graph.partial && <p class="quiet">Only the nearest dependencies are drawn.</p>}
    </>
  );
}
