// Restarted GMRES (Saad and Schultz 1986) for (pole − step·A) x = u, with A real and the pole complex. It is
// preconditioned on the left, so that the residual is of the size of the error.
import { addScaled, dot } from "../../math/vectors.js";
import { type Complex, complex, conjugate, magnitude, minus, over, plus, times } from "../../math/complex.js";
import type { LinearOperator } from "./operator.js";
import { type ComplexVector, BlockJacobi } from "./preconditioner.js";

export const RESTART = 40;
/** Residuals, as shares of the solution. */
const GOOD_GUESS = 1e-2;
const ROUNDING = 1e-13;

function norm({ re, im }: ComplexVector): number {
  return Math.sqrt(dot(re, re) + dot(im, im));
}

function scale({ re, im }: ComplexVector, factor: number): void {
  for (let n = 0; n < re.length; n++) re[n] *= factor;
  for (let n = 0; n < im.length; n++) im[n] *= factor;
}

/** Σ conj(a)·b. */
function inner({ re: ar, im: ai }: ComplexVector, { re: br, im: bi }: ComplexVector): Complex {
  if (ai.length === 0) return complex(dot(ar, br));
  let re = 0, im = 0; // prettier-ignore
  for (let n = 0; n < ar.length; n++) {
    re += ar[n] * br[n] + ai[n] * bi[n];
    im += ar[n] * bi[n] - ai[n] * br[n];
  }
  return { re, im };
}

function addMultiple({ re: tr, im: ti }: ComplexVector, { re, im }: Complex, { re: sr, im: si }: ComplexVector): void {
  if (ti.length === 0) addScaled(tr, re, sr);
  for (let n = 0; n < ti.length; n++) {
    tr[n] += re * sr[n] - im * si[n];
    ti[n] += re * si[n] + im * sr[n];
  }
}

/**
 * The residual to stop at: tolerance × min(|x|, first residual / GOOD_GUESS). The second term makes even a good first
 * guess improve with the tolerance. Otherwise every stage would return that guess, and their agreement would say nothing.
 */
function targetOf(tolerance: number, size: number, residual: number): number {
  return Math.max(tolerance * Math.min(size, residual / GOOD_GUESS), ROUNDING * size);
}

export class Resolvent {
  /** Over all solves so far. */
  iterations = 0;
  solves = 0;
  /** The sum of the residuals of the solves that ran out of iterations. */
  unresolved = 0;

  private readonly preconditioner: BlockJacobi;
  private readonly krylov: ComplexVector[] = [];
  private pole = complex(1);
  private step = 0;

  /** @param tolerance for the scaled residual, as a share of the solution's size */
  constructor(
    private readonly operator: LinearOperator,
    private readonly tolerance: number,
    private readonly mostIterations: number,
  ) {
    this.preconditioner = new BlockJacobi(operator.diagonalPart());
  }

  solve(pole: Complex, step: number, u: Float64Array): ComplexVector {
    [this.pole, this.step] = [pole, step];
    this.preconditioner.prepare(pole, step);
    const inverse = over(complex(1), pole);
    const x = { re: u.map((value) => inverse.re * value), im: u.slice(0, pole.im ? u.length : 0) };
    for (let n = 0; n < x.im.length; n++) x.im[n] *= inverse.im;
    let target: number | undefined;
    const limit = this.iterations + this.mostIterations;
    this.solves++;
    for (;;) {
      const residual = this.vector(0);
      this.image(x, residual, u);
      scale(residual, -1);
      target ??= targetOf(this.tolerance, norm(x), norm(residual));
      const left = this.cycle(x, target, Math.min(RESTART, limit - this.iterations));
      if (left <= target) return x;
      if (this.iterations >= limit || Number.isNaN(left)) {
        this.unresolved += left * magnitude(pole);
        return x;
      }
    }
  }

  private vector(k: number): ComplexVector {
    const { size } = this.operator;
    const { re, im } = (this.krylov[k] ??= { re: new Float64Array(size), im: new Float64Array(size) });
    return { re, im: this.pole.im ? im : im.subarray(0, 0) };
  }

  /** out = D⁻¹ ((pole − step·A) x − less). */
  private image(x: ComplexVector, out: ComplexVector, less?: Float64Array): void {
    const { operator, step } = this;
    const { re, im } = out;
    const { re: a, im: b } = this.pole;
    operator.add(x.re, re.fill(0));
    if (b) operator.add(x.im, im.fill(0));
    for (let n = 0; n < re.length; n++) re[n] = a * x.re[n] - step * re[n];
    for (let n = 0; n < im.length; n++) {
      re[n] -= b * x.im[n];
      im[n] = a * x.im[n] + b * x.re[n] - step * im[n];
    }
    if (less) addScaled(re, -1, less);
    this.preconditioner.divide(out);
  }

  /** Improves x from the residual in the first Krylov vector. Returns the size of the residual that is left. */
  private cycle(x: ComplexVector, target: number, most: number): number {
    const basis = [this.vector(0)];
    let length = norm(basis[0]);
    const right = [complex(length)];
    const columns: Complex[][] = [];
    const rotations: { cosine: Complex; sine: number }[] = [];
    for (let j = 0; j < most && magnitude(right[j]) > target; j++) {
      const next = this.vector(j + 1);
      scale(basis[j], 1 / length);
      this.image(basis[j], next);
      const column = basis.map((known) => {
        const share = inner(known, next);
        addMultiple(next, complex(-share.re, -share.im), known);
        return share;
      });
      basis.push(next);
      length = norm(next);
      rotations.forEach(({ cosine, sine }, i) => {
        const [above, below] = [column[i], column[i + 1]];
        column[i] = plus(times(conjugate(cosine), above), times(complex(sine), below));
        column[i + 1] = minus(times(cosine, below), times(complex(sine), above));
      });
      const pivot = Math.hypot(magnitude(column[j]), length);
      const [cosine, sine] = [over(column[j], complex(pivot)), length / pivot];
      rotations.push({ cosine, sine });
      column[j] = complex(pivot);
      columns.push(column);
      right.push(times(complex(-sine), right[j]));
      right[j] = times(conjugate(cosine), right[j]);
      this.iterations++;
    }
    for (let j = columns.length - 1; j >= 0; j--) {
      const weight = over(right[j], columns[j][j]);
      for (let i = 0; i < j; i++) right[i] = minus(right[i], times(columns[j][i], weight));
      addMultiple(x, weight, basis[j]);
    }
    return magnitude(right[columns.length]);
  }
}
