// The value at today's point and its derivatives, from the polynomial through the nodes around it.

export interface Reading {
  readonly price: number;
  /** S ∂u/∂S, and then the derivative by each factor. */
  readonly first: readonly number[];
  /** S² ∂²u/∂S². */
  readonly second: number;
  /** See `ExerciseBoundaryError`. */
  readonly boundaryError: number;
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

/** @param reach the nodes on each side of one that is today's value. If none is, there are three on each side. */
function stencilOf(nodes: Float64Array, coordinate: (offset: number) => number, reach: number): Stencil {
  const at = todayIndex(nodes);
  const count = at === 0 || nodes[at] > ON_NODE * (nodes[at] - nodes[at - 1]) ? 6 : 2 * reach + 1;
  const first = Math.max(0, Math.min(nodes.length - count, at - Math.floor(count / 2)));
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

/** @param boundaryError given if an exercise boundary may be near, across which the second derivative jumps */
export function readToday(u: Float64Array, nodes: readonly Float64Array[], boundaryError?: number): Reading {
  const reach = boundaryError === undefined ? 2 : 1;
  // The polynomial is in the price and not its logarithm, so that an exercised option has no gamma.
  const stencils = nodes.map((axis, k) => stencilOf(axis, k === 0 ? Math.expm1 : (offset) => offset, reach));
  const derivative = (by: number, order: number, axis = nodes.length - 1, line = 0): number => {
    if (axis < 0) return u[line];
    const { first, weights } = stencils[axis];
    const start = line * nodes[axis].length + first;
    return weights.reduce(
      (sum, weight, j) => sum + weight[axis === by ? order : 0] * derivative(by, order, axis - 1, start + j),
      0,
    );
  };
  const first = nodes.map((_, axis) => derivative(axis, 1));
  return { price: derivative(0, 0), first, second: derivative(0, 2), boundaryError: boundaryError ?? 0 };
}
