// The weighted inner product of one axis, as a quadrature rule that follows its finest mesh.
import { gaussLegendre } from "../../methods/gauss-legendre.js";

/** Gauss and Legendre's five points are exact to degree 9, and two cubics need 6. */
export const POINTS_PER_CELL = 5;
const GAUSS = gaussLegendre(POINTS_PER_CELL);

/** Towards a degenerate end, this many cells shrink by this ratio. */
const GRADING = { cells: 12, ratio: 0.4 };

export interface Weighting {
  /** Positive inside the interval. */
  readonly weight: (x: number) => number;
  /** If the lower end is degenerate: the weight goes like the distance from it to this power, which is above −1. */
  readonly power?: number;
  /** A point at which an integrand may have a kink. */
  readonly kink?: number;
}

/** Calls `visit` with the points of a cell, and their share of its length. */
export function overCell(from: number, to: number, visit: (x: number, length: number) => void): void {
  for (let q = 0; q < POINTS_PER_CELL; q++) visit(from + (to - from) * GAUSS.nodes[q], (to - from) * GAUSS.weights[q]);
}

export class Measure {
  /** The ends of the cells, ascending. No cell straddles a break. */
  readonly cuts: number[];
  /** `POINTS_PER_CELL` for each cell. */
  readonly points: number[] = [];
  /** They sum to 1. */
  readonly masses: number[] = [];
  /** The weight, scaled as the masses are. */
  readonly density: (x: number) => number;

  /** @param cuts the finest breaks, with any more points that accuracy needs between them */
  constructor(cuts: Float64Array, { weight, power, kink }: Weighting) {
    const [lower, first] = cuts;
    const extra = kink !== undefined && kink > lower && kink < cuts[cuts.length - 1] ? [kink] : [];
    for (let k = 1; power !== undefined && k <= GRADING.cells; k++) {
      extra.push(lower + (first - lower) * GRADING.ratio ** k);
    }
    this.cuts = [...new Set([...cuts, ...extra])].sort((a, b) => a - b);
    for (let cell = 0; cell + 1 < this.cuts.length; cell++) {
      overCell(this.cuts[cell], this.cuts[cell + 1], (x, length) => {
        this.points.push(x);
        this.masses.push(length * weight(x));
      });
    }
    if (power !== undefined) this.lumpFirstCell(weight, power);
    const total = this.masses.reduce((sum, mass) => sum + mass);
    this.masses.forEach((mass, q) => (this.masses[q] = mass / total));
    this.density = (x) => weight(x) / total;
  }

  /** A singular weight can hold most of its mass in the first cell, however small. It goes to the cell's centroid. */
  private lumpFirstCell(weight: Weighting["weight"], power: number): void {
    const [lower, end] = this.cuts;
    this.points.fill(lower + ((end - lower) * (power + 1)) / (power + 2), 0, POINTS_PER_CELL);
    this.masses.fill((weight(end) * (end - lower)) / (power + 1) / POINTS_PER_CELL, 0, POINTS_PER_CELL);
  }
}
