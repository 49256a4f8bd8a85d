// The double-exponential jump integral in linear time (Griebel and Hullmann 2012, §3.5), here for any mesh and degree.
// For upward jumps of rate η, F(x) = η ∫ₓ^∞ exp(−η(y − x)) u(y) dy. On an element that ends at b,
//
//   F(x) = exp(−η(b − x)) F(b) + η ∫ₓᵇ exp(−η(y − x)) u(y) dy,
//
// so one number carries the rest of the axis from element to element. Past its ends, u is constant.
import type { JumpSize } from "../../models/model.js";
import { Band } from "./band.js";
import type { Form } from "./forms.js";
import type { Splines } from "./splines.js";
import type { Wavelets } from "./wavelets.js";

/** Jumps of this rate leave any axis, as longer ones would, and its inverse powers do not overflow. */
const LEAST_RATE = 1e-30;

/** P(k + 1, t) = ∫₀ᵗ exp(−s) sᵏ/k! ds. The series is for where the closed form would cancel. */
function incompleteGamma(k: number, t: number): number {
  let term = Math.exp(-t);
  let head = term;
  for (let m = 1; m <= k; m++) head += term *= t / m;
  if (t > 1) return 1 - head;
  let tail = 0;
  for (let m = k + 1; term > 1e-17 * tail; m++) tail += term *= t / m;
  return tail;
}

/** Jumps in one direction. */
class OneSidedJumps implements Form {
  /** What stays within an element. */
  private readonly near: Band;
  /** For each element: how F at its far end loads its test functions, and how its B-splines add to F at its near end. */
  private readonly loads: Float64Array;
  private readonly sources: Float64Array;
  private readonly decays: Float64Array;
  private readonly splines: Splines;

  /** @param side +1 for upward jumps, −1 for downward */
  constructor(
    basis: Wavelets,
    level: number,
    private readonly side: number,
    private readonly rate: number,
    scale: number,
  ) {
    const splines = (this.splines = basis.levels[level]);
    const { breaks, degree } = splines;
    const width = degree + 1;
    const farEnd = (element: number) => breaks[side > 0 ? element + 1 : element];
    const { points, masses } = basis.measure;
    const { elements, values } = basis.samples(level, 0);
    const derivatives = Array.from({ length: width }, (_, order) => basis.samples(level, order).values);

    const trials = new Float64Array(values.length);
    this.loads = new Float64Array(splines.elements * width);
    points.forEach((x, q) => {
      const distance = Math.abs(farEnd(elements[q]) - x);
      const load = scale * masses[q] * Math.exp(-rate * distance);
      for (let k = 0; k < width; k++) {
        const moment = this.moment(k, distance);
        for (let j = 0; j < width; j++) trials[q * width + j] += moment * derivatives[k][q * width + j];
        this.loads[elements[q] * width + k] += load * values[q * width + k];
      }
    });
    this.near = new Band(splines.size, degree);
    basis.addMoments(this.near, level, trials, () => scale);

    this.sources = new Float64Array(this.loads.length);
    this.decays = new Float64Array(splines.elements);
    const local = new Float64Array(width);
    for (let element = 0; element < splines.elements; element++) {
      const length = breaks[element + 1] - breaks[element];
      this.decays[element] = Math.exp(-rate * length);
      for (let k = 0; k < width; k++) {
        splines.evaluate(element, farEnd(element - side), k, local);
        local.forEach((value, j) => (this.sources[element * width + j] += this.moment(k, length) * value));
      }
    }
  }

  /** What the k-th derivative of a polynomial at a point adds to its integral over the jumps shorter than `distance`. */
  private moment(k: number, distance: number): number {
    return incompleteGamma(k, this.rate * distance) * (this.side / this.rate) ** k;
  }

  addProduct(u: Float64Array, out: Float64Array, isTransposed: boolean): void {
    const { side, decays } = this;
    const { degree, elements, size, skipped } = this.splines;
    const [loads, sources] = isTransposed ? [this.sources, this.loads] : [this.loads, this.sources];
    // The B-spline that is 1 at the end which the jumps go past, unless a boundary condition removed it.
    const edge = side > 0 ? elements + degree - 1 - skipped : -skipped;
    const hasEdge = edge >= 0 && edge < size;
    const isDescending = side > 0 !== isTransposed;
    let carried = hasEdge && !isTransposed ? u[edge] : 0;
    for (let n = 0; n < elements; n++) {
      const element = isDescending ? elements - 1 - n : n;
      const first = element - skipped;
      const at = element * (degree + 1) - first;
      let next = decays[element] * carried;
      for (let j = Math.max(0, first); j <= Math.min(size - 1, first + degree); j++) {
        out[j] += loads[at + j] * carried;
        next += sources[at + j] * u[j];
      }
      carried = next;
    }
    if (hasEdge && isTransposed) out[edge] += carried;
    this.near.addProduct(u, out, isTransposed);
  }
}

/** The parts of the matrix of scale · (E u(x + size), v). */
export function jumpForms(basis: Wavelets, level: number, size: JumpSize, scale: number): Form[] {
  const { upProbability, upRate, downRate } = size;
  return [
    ...(upProbability > 0
      ? [new OneSidedJumps(basis, level, 1, Math.max(upRate, LEAST_RATE), scale * upProbability)]
      : []),
    ...(upProbability < 1
      ? [new OneSidedJumps(basis, level, -1, Math.max(downRate, LEAST_RATE), scale * (1 - upProbability))]
      : []),
  ];
}
