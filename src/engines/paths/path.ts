// What a model makes of the motions. It knows no contract.
import type { Motions } from "./motions.js";

/**
 * At node k, asset i is its forward's risky part times exp(logs + lifts × z), both at k × d + i. Given all else, z is a
 * standard normal. A model that is not linear in z leaves the frame without a factor, and the lifts are then 0.
 */
export interface Path {
  readonly motions: Motions;
  readonly logs: Float64Array;
  readonly lifts: Float64Array;
  /** For each step, the deviation of the log price's continuous part over it. */
  readonly deviations: Float64Array;
  /** For each node, the part of `logs` that jumped on reaching it. */
  readonly jumps?: Float64Array;
  /** Follows the latest motions. It returns the path's likelihood under the model, over that with which it was drawn. */
  step(): number;
}

export function emptyPath(motions: Motions, d: number): Omit<Path, "step"> {
  const size = motions.prices.length;
  return {
    motions,
    logs: new Float64Array(size + d),
    lifts: new Float64Array(size + d),
    deviations: new Float64Array(size),
  };
}
