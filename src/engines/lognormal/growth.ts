import type { Rule } from "../../methods/rules.js";

/**
 * How much each leg grows at each node of one axis, as table[node × legs + leg]. The exponentials are divided by
 * their mean under the rule, not by their true mean, so that every grid prices every forward exactly (for one node
 * this is the drift correction of Hilber, Kehtari, Schwab and Winter 2010).
 *
 * @param rootTime the square root of the time, as a share of the maturity
 * @param table one to reuse
 */
export function growthTable(
  axis: Float64Array,
  rule: Rule,
  rootTime: number,
  table: Float64Array = new Float64Array(rule.nodes.length * axis.length),
): Float64Array {
  const { nodes, weights } = rule;
  const legs = axis.length;
  for (let i = 0; i < legs; i++) {
    let mean = 0;
    for (let m = 0; m < nodes.length; m++) {
      // The nodes are symmetric.
      const mirror = nodes.length - 1 - m;
      const growth =
        m > mirror ? 1 / table[mirror * legs + i] : m === mirror ? 1 : Math.exp(axis[i] * rootTime * nodes[m]);
      table[m * legs + i] = growth;
      mean += weights[m] * growth;
    }
    for (let m = 0; m < nodes.length; m++) table[m * legs + i] /= mean;
  }
  return table;
}

/** One outer axis of a tensor grid. */
export interface GridAxis {
  readonly weights: Float64Array;
  /** From `growthTable`. */
  readonly growth: Float64Array;
}

export interface PointVisitor {
  /** The array is reused. */
  add(values: Float64Array, weight: number): void;
}

/** Visits the points of tensor grids, the last axis fastest, with the legs' values there and the point's weight. */
export class PointWalk {
  private readonly scratch: Float64Array[] = [];

  constructor(private readonly legs: number) {}

  over(values: Float64Array, axes: readonly GridAxis[], visitor: PointVisitor, depth = 0, weight = 1): void {
    if (depth === axes.length) return visitor.add(values, weight);
    const { legs } = this;
    const { weights, growth } = axes[depth];
    const next = (this.scratch[depth] ??= new Float64Array(legs));
    for (let m = 0; m < weights.length; m++) {
      for (let i = 0; i < legs; i++) next[i] = values[i] * growth[m * legs + i];
      this.over(next, axes, visitor, depth + 1, weight * weights[m]);
    }
  }
}
