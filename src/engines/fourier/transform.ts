// What Fourier inversion needs to know of a model: the law of X = log(S/F) at one maturity, through its cumulant
// function K(z) = log E exp(zX). All of K's singularities lie on the real axis, outside [0, 1].
import type { Complex } from "../../math/complex.js";

export interface Transform {
  /** Roughly that of X. It is 0 only if X is certain. */
  readonly variance: number;
  /** K(z), continued analytically from the real points that have a moment. */
  cumulant(re: number, im: number): Complex;
  /** K's derivatives by the model's parameters, in the order of its constructor, and then by the maturity. */
  gradient(z: Complex): Complex[];
  /**
   * Whether K is finite at a real point.
   * @param isNearby whether it must stay so as the parameters move
   */
  hasMoment(power: number, isNearby: boolean): boolean;
  /**
   * The direction in which exp(K(z) − zx) falls fastest, far above a real point. It is an angle from the vertical, positive
   * to the right, and at most π/2 in size.
   */
  descent(x: number, from: number): number;
}
