// Time stepping for u′ = A u. A does not change with time, so a step of either scheme is a rational function of it, and
// each is written as a product of substeps with one solve apiece.
import { EigenvalueDecomposition } from "ml-matrix";
import { complex, type Complex, conjugate, magnitude, minus, over, times } from "../../math/complex.js";

/** u ← kept · u + Re(residue · (pole − k A)⁻¹ u), where k is `share` of the whole time. */
export interface Substep {
  readonly share: number;
  readonly kept: number;
  readonly residue: Complex;
  readonly pole: Complex;
}

/** The steps that are taken as two of implicit Euler, to damp the payoff's kink (Rannacher 1984). */
const DAMPED_STEPS = 2;

/** The θ-scheme with θ = ½ on equal steps (Hilber, Kehtari, Schwab and Winter 2010, (4.6), whose right side has M − …). */
export function thetaSubsteps(steps: number): Substep[] {
  const damped = Math.min(steps, DAMPED_STEPS);
  const euler = { share: 1 / steps, kept: 0, residue: complex(2), pole: complex(2) };
  const midpoint = { ...euler, kept: -1, residue: complex(4) };
  return [...new Array<Substep>(2 * damped).fill(euler), ...new Array<Substep>(steps - damped).fill(midpoint)];
}

/** The roots of the numerator of exp's (n, m) Padé approximant: one of each conjugate pair, and any real one last. */
function padeRoots(n: number, m: number): Complex[] {
  if (n === 0) return [];
  const coefficients = [1];
  for (let j = 0; j < n; j++) coefficients.push((coefficients[j] * (n - j)) / ((j + 1) * (n + m - j)));
  // Roots are of the size of n + m. Dividing by that balances the companion matrix.
  const unit = n + m;
  const companion = Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) =>
      j === n - 1 ? (-coefficients[i] / coefficients[n]) * unit ** (i - n) : Number(i === j + 1),
    ),
  );
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues
    .map((re, k) => complex(unit * re, unit * imaginaryEigenvalues[k]))
    .filter(({ im }) => im >= 0)
    .sort((a, b) => b.im - a.im);
}

/** 1 − z/root, times the same for its conjugate if it has one. */
function factorAt(root: Complex | undefined, z: Complex): Complex {
  if (!root) return complex(1);
  const one = (r: Complex) => minus(complex(1), over(z, r));
  return root.im ? times(one(root), one(conjugate(root))) : one(root);
}

/**
 * One discontinuous Galerkin step of degree r. It multiplies by the (r, r + 1) Padé approximant of exp(kA) (Lesaint and
 * Raviart 1974), whose poles are the shifts of the decoupled systems in Hilber, Matache and Schwab (2004, (4.20)).
 * Conjugate poles share a solve. Factors, unlike partial fractions, do not magnify the solver's error.
 */
function galerkinStep(degree: number, share: number): Substep[] {
  const zeros = padeRoots(degree, degree + 1);
  return padeRoots(degree + 1, degree).map(({ re, im }, k) => {
    const pole = complex(-re, im);
    const zero = zeros.at(k);
    const square = magnitude(pole) ** 2;
    return {
      share,
      kept: zero?.im ? square / magnitude(zero) ** 2 : 0,
      residue: times(factorAt(zero, pole), im ? complex(0, square / im) : pole),
      pole,
    };
  });
}

/** hp-dG (their §4.3.1): step m of M has the m-th degree and ends at the share grading^(M − m) of the time. */
export function hpSubsteps(degrees: readonly number[], grading: number): Substep[] {
  const end = (m: number) => (m < 0 ? 0 : grading ** (degrees.length - 1 - m));
  return degrees.flatMap((degree, m) => galerkinStep(degree, end(m) - end(m - 1)));
}

/** What the substeps make of exp(rate). They damp a growth that is too fast for them, as they do a decay. */
export function amplification(substeps: readonly Substep[], rate: number): number {
  return substeps.reduce(
    (total, { share, kept, residue, pole }) => total * (kept + over(residue, minus(pole, complex(share * rate))).re),
    1,
  );
}
