// Steps of ∂u/∂τ = Au. With M the mixed terms and P = Π (I − θk Aⱼ) over the directions, both second-order ADI schemes
// predict P d = k Au, and then correct:
//
//   modified Craig–Sneyd    P e = k Au + θk M d + (½ − θ) k A d,   ū = u + e,
//   Hundsdorfer–Verwer      P e = k Au + ½ k A d − d,              ū = u + d + e.
//
// Written in increments like this, neither needs a direction's operator on its own. The first is several times the more
// accurate under a strong correlation, but only the second stays stable and damps in three dimensions.
//
// An obstacle adds to the right-hand side a force, the Lagrange multiplier of u ≥ obstacle. As in Ikonen and Toivanen's
// splitting, P is solved with the force last found, which is then corrected. Their correction is node by node, lags the
// exercise boundary and is of order 3/2. With one asset it is implicit along the price, and the order is 2. With several
// the boundary crosses every axis, and theirs is used.
import type { Floats } from "../simd/floats.js";
import type { Operator } from "./operator.js";

const CRAIG_SNEYD = 1 / 3;
const HUNDSDORFER_VERWER = 1 / 2 + Math.sqrt(3) / 6;

export class Stepper {
  readonly u: Floats;
  /** At each node of the assets' axes. Its owner may set it, and change it, between steps. */
  obstacle?: Floats;
  /** What the last step added to u to hold it above the obstacle. */
  readonly force: Floats;
  private readonly residual: Floats;
  private readonly increment: Floats;
  /** The length of the step that `force` belongs to. */
  private forceStep = 1;

  constructor(private readonly operator: Operator) {
    [this.u, this.residual, this.increment, this.force] = [0, 1, 2, 3].map(() => operator.loops.floats(operator.size));
  }

  /** Solves P x = residual, in a step of length k. */
  private solve(k: number, x: Floats): void {
    const { operator, obstacle, residual, force } = this;
    if (obstacle) {
      operator.loops.addForce(residual, force, k / this.forceStep, x);
      this.forceStep = k;
    }
    operator.solve(obstacle ? x : residual, x);
    if (obstacle) operator.keepAbove(x, this.u, obstacle, force);
  }

  private predict(k: number, theta: number): void {
    this.operator.apply(this.u, k, k, 0, false, this.residual);
    this.operator.factor(theta * k, this.obstacle !== undefined);
    this.solve(k, this.increment);
  }

  private add(change: Floats): void {
    this.operator.loops.addTo(this.u, change);
  }

  /** Of second order. */
  step(k: number): void {
    const { operator, residual, increment } = this;
    if (operator.dimensions > 2) {
      this.predict(k, HUNDSDORFER_VERWER);
      operator.apply(increment, k / 2, k / 2, -1, true, residual);
      this.add(increment);
    } else {
      this.predict(k, CRAIG_SNEYD);
      operator.apply(increment, (1 / 2 - CRAIG_SNEYD) * k, k / 2, 0, true, residual);
    }
    this.solve(k, residual);
    this.add(residual);
  }

  /** Douglas's scheme with θ = 1. It is of first order, but removes the finest modes of a kink or a jump outright. */
  dampedStep(k: number): void {
    this.predict(k, 1);
    this.add(this.increment);
  }
}
