// Steps of ∂u/∂τ = Au + λ, where λ ≥ 0 is the force that keeps u above an obstacle, if there is one. With M the mixed
// terms and P = Π (I − θk Aⱼ) over the directions, both second-order ADI schemes predict P d = k (Au + λ), and correct:
//
//   modified Craig–Sneyd    P e = k (Au + λ) + θk M d + (½ − θ) k A d,   ū = u + e,
//   Hundsdorfer–Verwer      P e = k (Au + λ) + ½ k A d − d,              ū = u + d + e.
//
// Written in increments like this, neither needs a direction's operator on its own. The first is several times the more
// accurate under a strong correlation, but only the second stays stable and damps in three dimensions.
//
// The obstacle g follows Ikonen and Toivanen's splitting: u = max(ū − kλ, g), and λ takes up the difference.
import type { Operator } from "./operator.js";

const CRAIG_SNEYD = 1 / 3;
const HUNDSDORFER_VERWER = 1 / 2 + Math.sqrt(3) / 6;

/**
 * A force carried over from the last step lags behind a moving exercise boundary, which brings the order down to 3/2.
 * So it is corrected from the prediction too, by this multiple of the shortfall, as P absorbs about half of a push.
 * It is the largest multiple that amplifies no mode.
 */
const OVERRELAXATION = 2;

export class Stepper {
  readonly u: Float64Array;
  private readonly residual: Float64Array;
  private readonly increment: Float64Array;
  private readonly force: Float64Array;

  /** @param obstacle the same on every price line. Its owner may change it between steps. */
  constructor(
    private readonly operator: Operator,
    private readonly obstacle?: Float64Array,
  ) {
    [this.u, this.residual, this.increment] = [0, 1, 2].map(() => new Float64Array(operator.size));
    this.force = new Float64Array(obstacle ? operator.size : 0);
  }

  private predict(k: number, theta: number): void {
    const { operator, residual, force } = this;
    if (this.obstacle) for (let i = 0; i < force.length; i++) residual[i] = k * force[i];
    else residual.fill(0);
    operator.apply(this.u, k, k, 0, residual);
    operator.solve(theta * k, residual, this.increment);
  }

  private correctForce(k: number, obstacle: Float64Array): void {
    const { u, increment, residual, force } = this;
    const gain = OVERRELAXATION / k;
    for (let i = 0; i < u.length;) {
      for (let j = 0; j < obstacle.length; j++, i++) {
        const wanted = force[i] + gain * (obstacle[j] - u[i] - increment[i]);
        const corrected = wanted > 0 ? wanted : 0;
        residual[i] += k * (corrected - force[i]);
        force[i] = corrected;
      }
    }
  }

  private add(change: Float64Array): void {
    const { u } = this;
    for (let i = 0; i < u.length; i++) u[i] += change[i];
  }

  private finish(k: number, change: Float64Array): void {
    const { u, force, obstacle } = this;
    if (!obstacle) return this.add(change);
    const rate = 1 / k;
    for (let i = 0; i < u.length;) {
      for (let j = 0; j < obstacle.length; j++, i++) {
        const free = u[i] + change[i] - k * force[i];
        const kept = free > obstacle[j] ? free : obstacle[j];
        u[i] = kept;
        force[i] = (kept - free) * rate;
      }
    }
  }

  /** Of second order. */
  step(k: number): void {
    const { operator, residual, increment, obstacle } = this;
    const theta = operator.dimensions > 2 ? HUNDSDORFER_VERWER : CRAIG_SNEYD;
    this.predict(k, theta);
    if (obstacle) this.correctForce(k, obstacle);
    if (theta === CRAIG_SNEYD) {
      operator.apply(increment, (1 / 2 - theta) * k, k / 2, 0, residual);
    } else {
      operator.apply(increment, k / 2, k / 2, -1, residual);
      this.add(increment);
    }
    operator.solve(theta * k, residual, residual);
    this.finish(k, residual);
  }

  /** Douglas's scheme with θ = 1. It is of first order, but removes the finest modes of a kink or a jump outright. */
  dampedStep(k: number): void {
    this.predict(k, 1);
    this.finish(k, this.increment);
  }
}
