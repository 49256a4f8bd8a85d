// An American call on the worst asset, or put on the best, is exercised where two assets tie, so its value keeps the
// payoff's ridge there. A grid that the ridge cuts across is of first order, and erratic. So these assets share one set
// of nodes in log wᵢSᵢ, which puts the ridge on the grid's diagonal, and their mixed differences do not reach over it.
import { stretch, unstretch } from "../../math/sinh-stretch.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { isAmerican, isConcave } from "../../products/product.js";
import type { Mesh, Span } from "./mesh.js";

export function hasRidge({ product }: ResolvedTrade): boolean {
  return isConcave(product) && isAmerican(product);
}

/** Assets closer than this, in their logarithms, tie. */
const TIE = 1e-9;
/** The cells between today's value and an end that interpolation needs. */
const FEWEST_BEYOND = 3;

/** Meshes over each asset's own span, whose nodes coincide. The asset that leads today is on one. */
export function alignedMeshes({ product, market }: ResolvedTrade, spans: readonly Span[], spacing: number): Mesh[] {
  const { weights, kind } = product.underlying;
  const logs = market.spots.map((spot, i) => Math.log(weights[i] * spot));
  const leader = kind === "best" ? Math.max(...logs) : Math.min(...logs);
  const offsets = logs.map((log) => log - leader);
  const widths = spans.map(({ foci }) => Math.max(...foci.map(({ width }) => width)));
  const foci = spans.flatMap((span, i) => {
    const sharing = sum(offsets.map((other) => 1 / (1 + ((other - offsets[i]) / widths[i]) ** 2)));
    return span.foci.map(({ at, width, weight = 1 }) => ({ at: at + offsets[i], width, weight: weight / sharing }));
  });
  const cellsTo = (x: number) => (stretch(foci, x) - stretch(foci, 0)) / spacing;
  return spans.map(({ lower, upper }, i) => {
    const offset = offsets[i];
    const place = Math.round(cellsTo(offset));
    return {
      foci: foci.map((focus) => ({ ...focus, at: focus.at - offset })),
      anchor: unstretch(foci, stretch(foci, 0) + place * spacing, offset) - offset,
      spacing,
      below: Math.max(FEWEST_BEYOND, Math.ceil(place - cellsTo(offset + lower))),
      above: Math.max(FEWEST_BEYOND, Math.ceil(cellsTo(offset + upper) - place)),
    };
  });
}

/** For each asset and node of its axis, log wS for a best-of, and its negative for a worst-of. The largest leads. */
export function ranksOf(
  { product }: ResolvedTrade,
  origins: readonly number[],
  nodes: readonly Float64Array[],
): Float64Array[] {
  const { kind, weights } = product.underlying;
  return origins.map((origin, i) =>
    nodes[i].map((x) => (kind === "best" ? 1 : -1) * (Math.log(weights[i] * origin) + x)),
  );
}

/** On each axis, the first and the last of the nodes that lie on today's side of every ridge. */
export function sectorOf(ranks: readonly Float64Array[], today: readonly number[]): [number, number][] {
  const lead = Math.max(...today);
  return ranks.map((axis, i) => {
    const isInside = Array.from(axis, (rank) => (i === today.indexOf(lead) ? rank > lead - TIE : rank < lead + TIE));
    return [isInside.indexOf(true), isInside.lastIndexOf(true)];
  });
}

/** A node of the grid at which the two leading assets tie, and its place on each of their axes. */
interface Tie {
  readonly node: number;
  readonly axes: readonly number[];
  readonly places: readonly number[];
}

/** Where a grid's ridges lie, and the force that holds them up. */
export class Ridge {
  /** At each node, the asset that is not among the two that lead. */
  readonly trailing: Uint8Array;
  private readonly ties: Tie[] = [];
  /** For each tie, the force that lifts it by 1. */
  private readonly stiffnesses: Float64Array;

  /** @param ranks see `ranksOf` */
  constructor(ranks: readonly Float64Array[]) {
    this.trailing = new Uint8Array(ranks.reduce((size, { length }) => size * length, 1));
    const place = ranks.map(() => 0);
    for (let node = 0; node < this.trailing.length; node++) {
      const first = ranks[0][place[0]] > ranks[1][place[1]] - TIE ? 0 : 1;
      let second = 1 - first;
      if (ranks.length > 2 && ranks[2][place[2]] > ranks[second][place[second]] + TIE) second = 2;
      this.trailing[node] = 3 - first - second;
      if (Math.abs(ranks[first][place[first]] - ranks[second][place[second]]) < TIE) {
        this.ties.push({ node, axes: [first, second], places: [place[first], place[second]] });
      }
      for (let k = 0; k < ranks.length && ++place[k] === ranks[k].length; k++) place[k] = 0;
    }
    this.stiffnesses = new Float64Array(this.ties.length);
  }

  /**
   * A step spreads a force on the ridge to both sides, so it lifts the ridge by only (1 + 1/pq) / (p + q) of itself, with
   * p² and q² the symbols of the two axes' I − αAₖ at their highest frequency.
   * @param outflow the sum of the weights of a node's neighbours in αAₖ
   */
  factor(outflow: (axis: number, place: number) => number): void {
    this.ties.forEach(({ axes, places }, k) => {
      const p = Math.sqrt(1 + 2 * Math.max(0, outflow(axes[0], places[0])));
      const q = Math.sqrt(1 + 2 * Math.max(0, outflow(axes[1], places[1])));
      this.stiffnesses[k] = (p + q) / (1 + 1 / (p * q));
    });
  }

  /** Turns the force on the ridge into the lift that it gives, or back. Corrected as if they were one, it would lag. */
  convert(force: Float64Array, to: "lift" | "force"): void {
    const { ties, stiffnesses } = this;
    for (let k = 0; k < ties.length; k++) force[ties[k].node] *= to === "force" ? stiffnesses[k] : 1 / stiffnesses[k];
  }
}
