// Spline wavelets on one axis. They span the spaces of Hilber, Kehtari, Schwab and Winter (2010, §4.2), but are
// orthonormal in the axis's weighted inner product, like Strömberg's (1983) on the line. So the mass matrix is the
// identity, and a term of the operator touches only the axes that it names.
//
// With RᵀR the mass matrix of a level's B-splines, y = Ru are orthonormal coordinates. The level below is the range of
// RP, P being the refinement matrix. The Givens rotations that make RP triangular are the wavelet transform: they take
// y to the coordinates of the level below, followed by those of the wavelets. There are a few for each function.
import { remembered } from "../../math/remembered.js";
import { Band } from "./band.js";
import type { Measure } from "./measure.js";
import type { Splines } from "./splines.js";

/** The orthogonal map between a level's coordinates and those of the level below with the wavelets'. */
class Split {
  /** The factor R of the level below. */
  readonly coarseRoot: Band;
  /** Two positions for each rotation, and its cosine and sine. */
  private readonly pairs: Int32Array;
  private readonly angles: Float64Array;
  /** Where each coarse coordinate, and then each wavelet, is left by the rotations. */
  private readonly order: Int32Array;
  private readonly scratch: Float64Array;

  constructor(fine: Splines, root: Band, coarse: Splines) {
    const width = 2 * fine.degree + 3;
    const refinement = Array.from({ length: fine.size }, (_, j) => fine.refinement(coarse, j));
    const triangle: Float64Array[] = [];
    const [pairs, angles, pivots, details]: number[][] = [[], [], [], []];
    for (let i = 0; i < fine.size; i++) {
      // Row i of RP. Its entry 0 is in `column`, and it is shifted as that entry is rotated away.
      let column = Math.max(0, refinement[i].from);
      const row = new Float64Array(width);
      for (let j = i; j <= Math.min(fine.size - 1, i + root.bandwidth); j++) {
        const { from, values } = refinement[j];
        for (let k = Math.max(0, -from); k < values.length && from + k < coarse.size; k++) {
          row[from + k - column] += root.get(i, j) * values[k];
        }
      }
      for (; row.some(Boolean) && (row[0] === 0 || triangle[column]); column++) {
        if (row[0] !== 0) {
          pairs.push(pivots[column], i);
          angles.push(...annihilate(triangle[column], row));
        }
        row.copyWithin(0, 1)[width - 1] = 0;
      }
      if (row[0] === 0) details.push(i);
      else [triangle[column], pivots[column]] = [row, i];
    }
    this.pairs = Int32Array.from(pairs);
    this.angles = Float64Array.from(angles);
    this.order = Int32Array.from([...pivots, ...details]);
    this.scratch = new Float64Array(fine.size);
    this.coarseRoot = new Band(coarse.size, coarse.degree);
    triangle.forEach((row, i) => {
      for (let k = 0; k <= coarse.degree; k++) this.coarseRoot.add(i, i + k, row[k]);
    });
  }

  analyse(y: Float64Array): void {
    const { pairs, angles, order, scratch } = this;
    for (let i = 0; i < order.length; i++) scratch[i] = y[i];
    for (let r = 0; r < pairs.length; r += 2) {
      const a = scratch[pairs[r]];
      const b = scratch[pairs[r + 1]];
      scratch[pairs[r]] = angles[r] * a + angles[r + 1] * b;
      scratch[pairs[r + 1]] = angles[r] * b - angles[r + 1] * a;
    }
    for (let i = 0; i < order.length; i++) y[i] = scratch[order[i]];
  }

  synthesise(y: Float64Array): void {
    const { pairs, angles, order, scratch } = this;
    for (let i = 0; i < order.length; i++) scratch[order[i]] = y[i];
    for (let r = pairs.length - 2; r >= 0; r -= 2) {
      const a = scratch[pairs[r]];
      const b = scratch[pairs[r + 1]];
      scratch[pairs[r]] = angles[r] * a - angles[r + 1] * b;
      scratch[pairs[r + 1]] = angles[r] * b + angles[r + 1] * a;
    }
    for (let i = 0; i < order.length; i++) y[i] = scratch[i];
  }
}

/** Rotates two rows so that the second starts with 0. Returns the cosine and the sine. */
function annihilate(kept: Float64Array, row: Float64Array): [number, number] {
  const length = Math.hypot(kept[0], row[0]);
  const [cosine, sine] = [kept[0] / length, row[0] / length];
  for (let k = 0; k < row.length; k++) {
    const above = kept[k];
    kept[k] = cosine * above + sine * row[k];
    row[k] = cosine * row[k] - sine * above;
  }
  return [cosine, sine];
}

/** A derivative of a level's B-splines at the points of the measure. */
interface Samples {
  readonly elements: Int32Array;
  /** Degree + 1 for each point. */
  readonly values: Float64Array;
}

/** Coefficients are listed level by level, so those of a coarser space are the first of a finer one's. */
export class Wavelets {
  /** The functions up to and including each level. */
  readonly sizes: number[];
  readonly top: number;
  /** For each level, the factor R of its B-splines' mass matrix. */
  readonly roots: Band[] = [];
  private readonly splits: Split[] = [];

  /** @param levels nested, coarsest first */
  constructor(
    readonly levels: readonly Splines[],
    readonly measure: Measure,
  ) {
    this.sizes = levels.map(({ size }) => size);
    const top = (this.top = levels.length - 1);
    const mass = new Band(levels[top].size, levels[top].degree);
    this.addMoments(mass, top, this.samples(top, 0).values, () => 1);
    this.roots[top] = mass.cholesky();
    for (let level = top; level > 0; level--) {
      this.splits[level] = new Split(levels[level], this.roots[level], levels[level - 1]);
      this.roots[level - 1] = this.splits[level].coarseRoot;
    }
  }

  readonly samples = remembered((level: number, order: number): Samples => {
    const splines = this.levels[level];
    const { points } = this.measure;
    const local = new Float64Array(splines.degree + 1);
    const found = { elements: new Int32Array(points.length), values: new Float64Array(points.length * local.length) };
    for (let q = 0; q < points.length; q++) {
      splines.evaluate((found.elements[q] = splines.elementAt(points[q])), points[q], order, local);
      found.values.set(local, q * local.length);
    }
    return found;
  });

  /** Adds ∫ coefficient · Bᵢ · trialⱼ to entry (i, j), for trial functions that are laid out as samples are. */
  addMoments(matrix: Band, level: number, trials: Float64Array, coefficient: (x: number) => number): void {
    const { degree, skipped } = this.levels[level];
    const { elements, values } = this.samples(level, 0);
    const { points, masses } = this.measure;
    for (let q = 0; q < points.length; q++) {
      const [first, at, scale] = [elements[q] - skipped, q * (degree + 1), masses[q] * coefficient(points[q])];
      for (let i = 0; i <= degree; i++) {
        for (let j = 0; j <= degree; j++) matrix.add(first + i, first + j, scale * values[at + i] * trials[at + j]);
      }
    }
  }

  /** In place, from the coordinates of level `from` to those of level `to` followed by the wavelets in between. */
  analyse(y: Float64Array, from: number, to = 0): void {
    for (let level = from; level > to; level--) this.splits[level].analyse(y);
  }

  /** The inverse of `analyse`. */
  synthesise(y: Float64Array, to: number, from = 0): void {
    for (let level = from + 1; level <= to; level++) this.splits[level].synthesise(y);
  }

  /** In place, from what a functional gives on a level's B-splines to what it gives on the wavelets. */
  fromMoments(moments: Float64Array, level = this.top): void {
    this.roots[level].divideTransposed(moments);
    this.analyse(moments, level);
  }

  /** In place, from wavelet coefficients to those of the finest B-splines. */
  toSplines(coefficients: Float64Array): void {
    this.synthesise(coefficients, this.top);
    this.roots[this.top].divide(coefficients);
  }

  /** Every wavelet at one point. */
  at(x: number): Float64Array {
    const splines = this.levels[this.top];
    const element = splines.elementAt(x);
    const [local, all] = [new Float64Array(splines.degree + 1), new Float64Array(splines.size)];
    splines.evaluate(element, x, 0, local);
    local.forEach((value, k) => (all[element + k - splines.skipped] = value));
    this.fromMoments(all);
    return all;
  }
}
