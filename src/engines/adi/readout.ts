// The value at today's point and its derivatives, from the polynomial through the nodes around it.
import type { Matrix } from "../../math/vectors.js";

export interface Reading {
  readonly price: number;
  /** By each spot, and then by each factor. */
  readonly first: readonly number[];
  /** By each pair of spots. */
  readonly second: Matrix;
}

/** The weights of the nodes from `first` on, in the value and in the first two derivatives at 0. */
interface Stencil {
  readonly first: number;
  readonly weights: readonly (readonly [number, number, number])[];
}

/** A node this near to today's value, in cells, is meant to be on it. */
const ON_NODE = 1e-9;

/** The first node that is not below today's value. */
export function todayIndex(nodes: Float64Array): number {
  return nodes.findIndex((x, j) => x >= -ON_NODE * ((nodes[j + 1] ?? x) - x));
}

/** Of a stencil that may have to be one-sided. */
const IN_SECTOR = 4;

/**
 * @param reach the nodes on each side of one that is today's value. If none is, there are three on each side.
 * @param sector the first and the last node that it may use
 */
function stencilOf(
  nodes: Float64Array,
  coordinate: (offset: number) => number,
  reach: number,
  sector?: readonly number[],
): Stencil {
  const at = todayIndex(nodes);
  const isBetween = at === 0 || nodes[at] > ON_NODE * (nodes[at] - nodes[at - 1]);
  const count = sector ? IN_SECTOR : isBetween ? 6 : 2 * reach + 1;
  const [lowest, highest] = sector ?? [0, nodes.length - 1];
  const first = Math.max(lowest, Math.min(highest + 1 - count, at - Math.floor(count / 2)));
  const points = Array.from(nodes.subarray(first, first + count), coordinate);
  const weights = points.map((own, j) =>
    points.reduce<[number, number, number]>(
      ([value, slope, bend], other, m) => {
        if (m === j) return [value, slope, bend];
        const gap = own - other;
        return [(-other * value) / gap, (value - other * slope) / gap, (2 * slope - other * bend) / gap];
      },
      [1, 0, 0],
    ),
  );
  return { first, weights };
}

/**
 * @param origins the state that each asset's nodes are measured from
 * @param states each asset's today, which a bump moves off its origin
 * @param hasObstacle whether an exercise boundary may be near, across which the second derivative jumps
 * @param sector see `sectorOf`
 */
export function readToday(
  u: Float64Array,
  nodes: readonly Float64Array[],
  origins: readonly number[],
  states: readonly number[],
  hasObstacle: boolean,
  sector?: readonly (readonly number[])[],
): Reading {
  // The polynomial is in the price and not its logarithm, so that an exercised option has no gamma.
  const coordinate = (k: number) => (offset: number) =>
    k < origins.length ? origins[k] * Math.expm1(offset) + (origins[k] - states[k]) : offset;
  const stencils = nodes.map((axis, k) => stencilOf(axis, coordinate(k), hasObstacle ? 1 : 2, sector?.[k]));
  const derivative = (by: number, andBy: number, axis = nodes.length - 1, line = 0): number => {
    if (axis < 0) return u[line];
    const { first, weights } = stencils[axis];
    const [start, order] = [line * nodes[axis].length + first, Number(axis === by) + Number(axis === andBy)];
    return weights.reduce((sum, weight, j) => sum + weight[order] * derivative(by, andBy, axis - 1, start + j), 0);
  };
  return {
    price: derivative(-1, -1),
    first: nodes.map((_, axis) => derivative(axis, -1)),
    second: origins.map((_, i) => origins.map((_, j) => derivative(i, j))),
  };
}
