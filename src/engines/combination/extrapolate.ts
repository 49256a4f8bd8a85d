// Richardson extrapolation over meshes whose spacing halves every second stage. A free boundary adds an erratic part to
// the h² error, so several overlapping extrapolations are compared, on meshes that are not nested.
import type { Estimate } from "../../grid/scheme.js";

/** The values that an estimate needs. */
export const STAGES_CONSULTED = 5;

/** @param values the finest first */
export function extrapolate(values: readonly number[]): Estimate {
  const [finest, second, third] = [0, 1, 2].map((k) => (4 * values[k] - values[k + 2]) / 3);
  const P = (globalThis as any).X ?? { a: 1, b: 0.5, c: 0.05 };
  const scatter = Math.max(
    P.a * Math.abs(finest - second),
    P.b * Math.abs(finest - third),
    P.b * Math.abs(second - third),
  );
  return {
    price: finest,
    error: scatter + P.c * Math.max(Math.abs(values[0] - values[2]), Math.abs(values[1] - values[3]) / 2),
  };
}
