import type { Rule } from "../../grid/rules.js";

/**
 * How much each leg grows at each node of one axis, as table[node × legs + leg]. The exponentials are divided by
 * their mean under the rule, not by their true mean, so that every grid prices every forward exactly (for one node
 * this is the drift correction of Hilber, Kehtari, Schwab and Winter 2010).
 *
 * @param rootTime the square root of the time, as a share of the maturity
 */
export function growthTable(axis: Float64Array, rule: Rule, rootTime: number): Float64Array {
  const { nodes, weights } = rule;
  const legs = axis.length;
  const table = new Float64Array(nodes.length * legs);
  for (let i = 0; i < legs; i++) {
    let mean = 0;
    for (let m = 0; m < nodes.length; m++) {
      const growth = Math.exp(axis[i] * rootTime * nodes[m]);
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

/**
 * Visits the points of a tensor grid, the last axis fastest, with the legs' values there and the point's weight. The
 * array passed to `visit` is reused.
 */
export function forEachPoint(
  values: Float64Array,
  axes: readonly GridAxis[],
  visit: (values: Float64Array, weight: number) => void,
): void {
  const legs = values.length;
  const scratch = axes.map(() => values.slice());
  const descend = (depth: number, from: Float64Array, weight: number): void => {
    const { weights, growth } = axes[depth];
    const to = scratch[depth];
    for (let m = 0; m < weights.length; m++) {
      for (let i = 0; i < legs; i++) to[i] = from[i] * growth[m * legs + i];
      if (depth + 1 < axes.length) descend(depth + 1, to, weight * weights[m]);
      else visit(to, weight * weights[m]);
    }
  };
  if (axes.length > 0) descend(0, values, 1);
  else visit(values, 1);
}
