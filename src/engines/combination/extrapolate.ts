// Richardson extrapolation over meshes whose spacing halves every second stage. A free boundary adds an erratic part to
// the h² error, so several overlapping extrapolations are compared, on meshes that are not nested.
import type { Estimate } from "../../methods/scheme.js";

/** The values that an estimate needs. */
export const STAGES_CONSULTED = 5;

/**
 * @param values the finest first
 * @param distrust the share of the last halving's change that counts as error, in case the extrapolations agree by luck
 */
export function extrapolate(values: readonly number[], distrust: number): Estimate {
  const [finest, second, third] = [0, 1, 2].map((k) => (4 * values[k] - values[k + 2]) / 3);
  const scatter = Math.max(Math.abs(finest - second), Math.abs(finest - third) / 2, Math.abs(second - third) / 2);
  const change = Math.max(Math.abs(values[0] - values[2]), Math.abs(values[1] - values[3]) / 2);
  return { price: finest, error: scatter + distrust * change };
}
