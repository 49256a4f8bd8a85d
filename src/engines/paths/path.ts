// What a model makes of the motions. It knows no contract.
import type { Floats } from "../simd/floats.js";
import type { Motions } from "./motions.js";

/**
 * At node k, asset i is its forward's risky part times exp(logs + lifts × z), both at k × d + i. Given all else, z is a
 * standard normal. Without a factor in the frame, the lifts are 0.
 */
export interface Path {
  readonly motions: Motions;
  /** Of its nodes: those of the motions, or at least the dates among them. */
  readonly times: readonly number[];
  readonly logs: Floats;
  readonly lifts: Floats;
  /** For each step, the deviation of the log price's continuous part over it. */
  readonly deviations: Floats;
  /** For each node, the part of `logs` that jumped on reaching it. */
  readonly jumps?: Float64Array;
  /**
   * Where volatility depends on the price: in place of `deviations`, that of the bridge which is as likely to reach a level.
   * The log price is short of that level by `first` at the step's start, and by `second` at its end.
   */
  deviationTowards?(step: number, asset: number, z: number, first: number, second: number): number;
  /** Takes any memory that it shares with others, once they have all been made. */
  prepare?(): void;
  /** Follows the latest motions. It returns the path's likelihood under the model, over that with which it was drawn. */
  step(): number;
}

export function emptyPath(motions: Motions, d: number, times = motions.times): Omit<Path, "step"> {
  const rows = (count: number) => motions.loops.floats(count * d);
  return { motions, times, logs: rows(times.length), lifts: rows(times.length), deviations: rows(times.length - 1) };
}
