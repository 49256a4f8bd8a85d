// One-dimensional differential operators, tested against the B-splines of a level.
import { Band } from "./band.js";
import type { Wavelets } from "./wavelets.js";

/** A matrix on B-spline coefficients that can be applied in linear time. */
export interface Form {
  /** out += this · u, or the same with the transpose. */
  addProduct(u: Float64Array, out: Float64Array, isTransposed: boolean): void;
}

/**
 * The matrix of (scale · coefficient · ∂^order u, v). A second derivative is that of u continued by constants, so it
 * has point masses where the slope jumps: at the ends, and for degree 1 at every break. That is the usual weak form
 * with natural boundary conditions, but needs no derivative of the coefficient or of the weight.
 */
export function differentialForm(
  basis: Wavelets,
  level: number,
  order: number,
  scale: number,
  coefficient: (x: number) => number = () => 1,
): Form {
  const splines = basis.levels[level];
  const { degree, breaks, skipped } = splines;
  const matrix = new Band(splines.size, degree);
  basis.addMoments(matrix, level, basis.samples(level, order).values, (x) => scale * coefficient(x));
  if (order < 2) return matrix;

  const [tests, slopes] = [new Float64Array(degree + 1), new Float64Array(degree + 1)];
  const addEdge = (element: number, x: number, side: number) => {
    // Where the coefficient vanishes, the weight may be infinite.
    const strength = coefficient(x) && side * scale * coefficient(x) * basis.measure.density(x);
    splines.evaluate(element, x, 0, tests);
    splines.evaluate(element, x, 1, slopes);
    const first = element - skipped;
    tests.forEach((test, i) => slopes.forEach((slope, j) => matrix.add(first + i, first + j, strength * test * slope)));
  };
  for (let element = 0; element < splines.elements; element++) {
    if (degree === 1 || element === 0) addEdge(element, breaks[element], 1);
    if (degree === 1 || element === splines.elements - 1) addEdge(element, breaks[element + 1], -1);
  }
  return matrix;
}
