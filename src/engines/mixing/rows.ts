// Functions of whole arrays, in place. A loop this small has its function compiled into it, which a payoff's has not.
import { exp } from "../../math/exp.js";
import { cdf } from "../../math/normal.js";

/** No normal has weight to speak of beyond this. */
export const TAIL = 8.5;

export function toChances(values: Float64Array, count: number): void {
  for (let k = 0; k < count; k++) values[k] = values[k] < -TAIL ? 0 : values[k] > TAIL ? 1 : cdf(values[k]);
}

export function toExponentials(values: Float64Array, count: number): void {
  for (let k = 0; k < count; k++) values[k] = exp(values[k]);
}
