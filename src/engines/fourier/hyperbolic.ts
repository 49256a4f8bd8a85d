// The even functions of x that the volatility models' transforms are made of. Each is multiplied by exp(−x), so that none
// overflows, and is taken from its series in w = x² where its closed form would cancel.
import {
  combined,
  type Complex,
  complex,
  exponential,
  minus,
  over,
  polynomial,
  scaled,
  times,
} from "../../math/complex.js";

export function inverseFactorial(n: number): number {
  return n <= 1 ? 1 : inverseFactorial(n - 1) / n;
}

/** Twelve terms reach rounding for |w| below this. */
const NEAR = 4;
const series = (term: (k: number) => number) => Array.from({ length: 12 }, (_, k) => term(k));
/** Of twice the derivative by w. */
const doubledSlope = (term: (k: number) => number) => (k: number) => 2 * (k + 1) * term(k + 1);

const sinhcTerm = (k: number) => inverseFactorial(2 * k + 1);
const versineTerm = (k: number) => inverseFactorial(2 * k + 2);
const SERIES = {
  sinhc: series(sinhcTerm),
  bessel: series(doubledSlope(sinhcTerm)),
  besselSlope: series(doubledSlope(doubledSlope(sinhcTerm))),
  versine: series(versineTerm),
  versineSlope: series(doubledSlope(versineTerm)),
  versineCurvature: series(doubledSlope(doubledSlope(versineTerm))),
};

/** A slope is twice the derivative by w. */
export class Hyperbolic {
  /** exp(−x). */
  readonly decay: Complex;
  readonly cosh: Complex;
  /** sinh(x)/x, the slope of cosh x. */
  readonly sinhc: Complex;
  /** (x cosh x − sinh x)/x³, the slope of that. */
  readonly bessel: Complex;
  private readonly w: Complex;
  private readonly isNear: boolean;

  /** @param x with a real part of at least 0 */
  constructor(x: Complex) {
    this.w = times(x, x);
    this.isNear = x.re * x.re + x.im * x.im < NEAR;
    this.decay = exponential(scaled(-1, x));
    const { re, im } = times(this.decay, this.decay);
    this.cosh = complex((1 + re) / 2, im / 2);
    this.sinhc = this.isNear ? this.summed(SERIES.sinhc) : over(complex((1 - re) / 2, -im / 2), x);
    this.bessel = this.isNear ? this.summed(SERIES.bessel) : over(minus(this.cosh, this.sinhc), this.w);
  }

  private summed(coefficients: readonly number[]): Complex {
    return times(this.decay, polynomial(coefficients, this.w.re, this.w.im));
  }

  /** (a − n b)/w. */
  private next(coefficients: readonly number[], a: Complex, n: number, b: Complex): Complex {
    return this.isNear ? this.summed(coefficients) : over(combined(1, a, -n, b), this.w);
  }

  /** (cosh x − 1)/x², and its slope. */
  versines(): [Complex, Complex] {
    const versine = this.next(SERIES.versine, this.cosh, 1, this.decay);
    return [versine, this.next(SERIES.versineSlope, this.sinhc, 2, versine)];
  }

  /** The slopes of `bessel` and of the versine's slope. */
  curvatures(versineSlope: Complex): [Complex, Complex] {
    return [
      this.next(SERIES.besselSlope, this.sinhc, 3, this.bessel),
      this.next(SERIES.versineCurvature, this.bessel, 4, versineSlope),
    ];
  }
}
