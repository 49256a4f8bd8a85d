// Takes a solution through time, and gives its sensitivities to the operator.
//
// The derivative ũ by a parameter solves ũ′ = Aũ + Ãu with ũ(0) = 0 (Hilber, Kehtari, Schwab and Winter 2010, (5.3)).
// Only one functional of ũ is wanted, so that equation is solved by duality: the functional is taken back through the
// transposed substeps once, and every parameter then costs a product with its Ã in each substep, and no solve.
import { dot } from "../../math/vectors.js";
import type { Resolvent } from "./gmres.js";
import type { LinearOperator } from "./operator.js";
import type { ComplexVector } from "./preconditioner.js";
import type { Substep } from "./time.js";

/** What each substep solved for, in the order of the substeps. */
export type Trajectory = ComplexVector[];

function advance(solver: Resolvent, substep: Substep, u: Float64Array): ComplexVector {
  const { share, kept, residue, pole } = substep;
  const x = solver.solve(pole, share, u);
  for (let n = 0; n < u.length; n++) u[n] = kept * u[n] + residue.re * x.re[n];
  for (let n = 0; n < x.im.length; n++) u[n] -= residue.im * x.im[n];
  return x;
}

/** u ← exp(A) u, as the substeps approximate it. */
export function march(solver: Resolvent, substeps: readonly Substep[], u: Float64Array, trajectory?: Trajectory): void {
  for (const substep of substeps) {
    const solved = advance(solver, substep, u);
    trajectory?.push(solved);
  }
}

/**
 * Takes a functional of the final solution back, in place, to one of the initial values. Returns the map from a change
 * Ã of the operator to the change in that functional.
 */
export function marchBack(
  transposed: Resolvent,
  substeps: readonly Substep[],
  functional: Float64Array,
  trajectory: Trajectory,
): (change: LinearOperator) => number {
  // Each substep contributes k · Re(residue · zᵀÃx), with x and z its solutions forward and back.
  const pairs: [Float64Array, Float64Array][] = [];
  for (let s = substeps.length - 1; s >= 0; s--) {
    const z = advance(transposed, substeps[s], functional);
    const [re, im] = [substeps[s].residue.re, substeps[s].residue.im].map((part) => part * substeps[s].share);
    pairs.push([z.re.map((value, n) => re * value - im * (z.im[n] ?? 0)), trajectory[s].re]);
    if (z.im.length > 0) pairs.push([z.im.map((value, n) => -re * value - im * z.re[n]), trajectory[s].im]);
  }
  const image = new Float64Array(functional.length);
  return (change) =>
    pairs.reduce((total, [left, right]) => {
      change.add(right, image.fill(0));
      return total + dot(left, image);
    }, 0);
}
