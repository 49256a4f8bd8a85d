// Splines on an interval in the B-spline basis, and how a coarser space lies in a finer one (Lyche and Mørken, Spline
// Methods, ch. 2 to 4). Degree 1 gives the hat functions of Hilber, Kehtari, Schwab and Winter (2010, §4.2).

/** Whether the functions vanish at the lower and at the upper end. */
export type Ends = readonly [boolean, boolean];

/** A row of a sparse matrix: consecutive entries, from a column that may lie outside the matrix. */
export interface Row {
  readonly from: number;
  readonly values: Float64Array;
}

export class Splines {
  readonly size: number;
  readonly elements: number;
  /** 1 if the first B-spline is left out. B-spline `element + k − skipped` is the k-th on an element. */
  readonly skipped: number;

  /** @param breaks ascending. Every derivative below the degree is continuous across them. */
  constructor(
    readonly degree: number,
    readonly breaks: Float64Array,
    ends: Ends,
  ) {
    this.elements = breaks.length - 1;
    this.skipped = Number(ends[0]);
    this.size = this.elements + degree - this.skipped - Number(ends[1]);
  }

  /** The element that holds x; at a break, the one above it. */
  elementAt(x: number): number {
    let [low, high] = [0, this.elements];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.breaks[middle] <= x) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Fills `out` with a derivative of the degree + 1 B-splines of an element. */
  evaluate(element: number, x: number, order: number, out: Float64Array): void {
    out[0] = order > this.degree ? 0 : 1;
    for (let k = 1; k <= this.degree; k++) this.raise(element, k, x, k > this.degree - order, out);
  }

  /** A function's value. */
  valueAt(coefficients: Float64Array, x: number, scratch: Float64Array): number {
    const element = this.elementAt(x);
    this.evaluate(element, x, 0, scratch);
    let total = 0;
    for (let k = 0; k <= this.degree; k++) total += scratch[k] * (coefficients[element + k - this.skipped] ?? 0);
    return total;
  }

  /** The coefficient of B-spline `index` in each function of a space that has fewer breaks, or one degree less. */
  refinement(coarse: Splines, index: number): Row {
    const j = index + this.skipped;
    if (coarse.degree < this.degree) {
      return { from: j - 1 - coarse.skipped, values: Float64Array.of(j / this.degree, 1 - j / this.degree) };
    }
    // The Oslo algorithm.
    const element = coarse.elementAt(this.knot(j - this.degree));
    const values = new Float64Array(this.degree + 1).fill(1, 0, 1);
    for (let k = 1; k <= this.degree; k++) coarse.raise(element, k, this.knot(j - this.degree + k), false, values);
    return { from: element - coarse.skipped, values };
  }

  private knot(index: number): number {
    return this.breaks[Math.max(0, Math.min(this.elements, index))];
  }

  /** One step of Cox and de Boor's recurrence, from degree k − 1 to k, or of its derivative. */
  private raise(element: number, k: number, x: number, isDerivative: boolean, values: Float64Array): void {
    let carried = 0;
    for (let m = 0; m < k; m++) {
      const left = this.knot(element + m + 1 - k);
      const right = this.knot(element + m + 1);
      const share = values[m] / (right - left);
      values[m] = carried + share * (isDerivative ? -k : right - x);
      carried = share * (isDerivative ? k : x - left);
    }
    values[k] = carried;
  }
}

/** The elements of the meshes that halving leads through from `elements`, coarsest first, and starting from 1. */
function meshSizes(elements: number): number[] {
  if (elements === 1) return [1];
  return [...meshSizes(elements % 2 === 0 ? elements / 2 : 1), elements];
}

/** The degree and the elements of each level: polynomials of rising degree, then meshes that double. */
export function levelShapes(degree: number, elements: number, ends: Ends) {
  const lost = Number(ends[0]) + Number(ends[1]);
  return [
    ...Array.from({ length: degree }, (_, lower) => ({ degree: lower, elements: 1 })),
    ...meshSizes(elements).map((count) => ({ degree, elements: count })),
  ]
    .map((shape) => ({ ...shape, size: shape.degree + shape.elements - lost }))
    .filter(({ size }) => size > 0);
}

/** Nested spaces, coarsest first, up to the splines on all of `breaks`. */
export function nestedSplines(degree: number, breaks: Float64Array, ends: Ends): Splines[] {
  const finest = breaks.length - 1;
  return levelShapes(degree, finest, ends).map(({ degree, elements }) => {
    const kept = breaks.filter((_, k) => k % (finest / elements) === 0);
    return new Splines(degree, kept, ends);
  });
}
