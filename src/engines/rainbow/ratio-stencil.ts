// Interpolates a log-ratio lattice at today's spots, which are on no node. The value has kinks where assets tie, so the
// cubic takes only nodes where the assets are in today's order. In the gaps between successive assets, these nodes fill
// an orthant of the integer lattice.

const DEGREE = 3;

/** All lists of `length` counts that sum to at most `most`. */
function degrees(length: number, most: number): number[][] {
  if (length === 0) return [[]];
  return Array.from({ length: most + 1 }, (_, n) => degrees(length - 1, most - n).map((rest) => [n, ...rest])).flat();
}

function nearestIntegers(x: number, least: number): number[] {
  const near = Array.from({ length: 2 * DEGREE + 1 }, (_, k) => Math.round(x) + k - DEGREE).filter((n) => n >= least);
  return near.sort((a, b) => Math.abs(a - x) - Math.abs(b - x)).slice(0, DEGREE + 1);
}

/** Coordinates are in spacings: those of the ratios to the last asset, then the common axis's. */
export class SpotStencil {
  /** The nodes to read. */
  readonly points: number[][];
  private readonly order: number[];
  private readonly knots: number[][];
  private readonly indices: number[][];

  constructor(spot: readonly number[]) {
    const d = spot.length;
    const logs = [...spot.slice(0, -1), 0];
    this.order = [...logs.keys()].sort((i, j) => logs[i] - logs[j]);
    this.knots = this.gaps(spot).map((gap, k) => nearestIntegers(gap, k < d - 1 ? 0 : -Infinity));
    this.indices = degrees(d, DEGREE);
    this.points = this.indices.map((index) => {
      const gaps = index.map((n, k) => this.knots[k][n]);
      const heights = logs.map(() => 0);
      for (let k = 1; k < d; k++) heights[this.order[k]] = heights[this.order[k - 1]] + gaps[k - 1];
      return [...heights.slice(0, -1).map((height) => height - heights[d - 1]), gaps[d - 1]];
    });
  }

  private gaps(point: readonly number[]): number[] {
    const logs = [...point.slice(0, -1), 0];
    return [...this.order.slice(1).map((i, k) => logs[i] - logs[this.order[k]]), point[point.length - 1]];
  }

  /** The cubic through these values at `points`, in Newton's form. */
  fit(values: readonly number[]): (point: readonly number[]) => number {
    const { indices, knots } = this;
    const basis = (index: readonly number[], gaps: readonly number[]): number =>
      index.reduce((product, n, k) => knots[k].slice(0, n).reduce((p, knot) => p * (gaps[k] - knot), product), 1);
    const coefficients: number[] = [];
    const at = (gaps: readonly number[]): number =>
      coefficients.reduce((total, coefficient, m) => total + coefficient * basis(indices[m], gaps), 0);
    indices.forEach((index, m) => {
      const gaps = index.map((n, k) => knots[k][n]);
      coefficients.push((values[m] - at(gaps)) / basis(index, gaps));
    });
    return (point) => at(this.gaps(point));
  }
}
