// The nodes of one axis: equal steps in a smooth stretched coordinate, so that the error of a difference formula has
// an expansion in even powers of the step. Positions are measured from today's value.
import { type Focus, stretch, unstretch } from "../../math/sinh-stretch.js";

export interface Span {
  readonly foci: readonly Focus[];
  readonly lower: number;
  readonly upper: number;
  /** A point that must be a node. */
  readonly anchor?: number;
  /** The end that is the anchor, and so stays where it is. */
  readonly closed?: "lower" | "upper";
}

/** The coarsest mesh of an axis. Every finer one divides each of its cells into the same number of parts. */
export interface Mesh extends Pick<Span, "foci" | "closed"> {
  readonly anchor: number;
  /** In the stretched coordinate. */
  readonly spacing: number;
  /** The cells on each side of the anchor. */
  readonly below: number;
  readonly above: number;
}

/** Today's value is made a node too, unless it is nearer to the anchor than this many cells. */
const NEAREST_NODE = 0.7;
/** The cells between today's value and an open end, and on a whole axis, that interpolation needs. */
const FEWEST = { beyond: 2, cells: 5 };

/** A mesh that covers the span, with about this spacing in the stretched coordinate. */
export function meshOver({ foci, lower, upper, anchor = 0, closed }: Span, wanted: number): Mesh {
  const from = (x: number) => stretch(foci, x) - stretch(foci, anchor);
  const cellsToToday = Math.abs(from(0)) / wanted;
  const spacing = cellsToToday < NEAREST_NODE ? wanted : Math.abs(from(0)) / Math.round(cellsToToday);
  const cells = (side: number, end: number) =>
    Math.ceil(Math.max((side * from(end)) / spacing, (side * from(0)) / spacing + FEWEST.beyond, 0) - 1e-9);
  const below = closed === "lower" ? 0 : cells(-1, lower);
  const above = closed === "upper" ? 0 : cells(1, upper);
  const missing = Math.max(0, FEWEST.cells - below - above);
  const counts = closed === "upper" ? { below: below + missing, above } : { below, above: above + missing };
  return { foci, closed, anchor, spacing, ...counts };
}

/** The mesh with more cells at each open end. It keeps its nodes. */
export function widened(mesh: Mesh, cells: number): Mesh {
  const { below, above, closed } = mesh;
  return {
    ...mesh,
    below: closed === "lower" ? below : below + cells,
    above: closed === "upper" ? above : above + cells,
  };
}

export function nodeCount({ below, above }: Mesh, fineness: number): number {
  return (below + above) * fineness + 1;
}

export function nodesOf(mesh: Mesh, fineness: number): Float64Array {
  const { foci, anchor } = mesh;
  const nodes = new Float64Array(nodeCount(mesh, fineness));
  const [origin, first, step] = [stretch(foci, anchor), mesh.below * fineness, mesh.spacing / fineness];
  nodes[first] = anchor;
  for (let j = first + 1; j < nodes.length; j++) nodes[j] = unstretch(foci, origin + (j - first) * step, nodes[j - 1]);
  for (let j = first - 1; j >= 0; j--) nodes[j] = unstretch(foci, origin + (j - first) * step, nodes[j + 1]);
  return nodes;
}
