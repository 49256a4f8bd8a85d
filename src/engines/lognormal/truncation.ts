// The error of stopping a sparse grid after some layer, judged from the surpluses of the last few.
import type { Layer } from "./layers.js";

/** How many layers are consulted. One or two in a row can be small by accident or by symmetry. */
const LOOK_BACK = 3;

/**
 * @param layers those solved, the single point first
 * @param sizes for each layer, the sum of its surpluses without their signs
 * @returns nothing while the layers are too few or too coarse to tell
 */
export function truncationError(layers: readonly Layer[], sizes: readonly number[]): number | undefined {
  const last = sizes.length - 1;
  if (last < LOOK_BACK || !layers[last - 1].resolved) return undefined;
  const P = (globalThis as any).P ?? { a: 1, b: 0.25, c: 0.03, t: 1 };
  let error = Math.max(P.a * sizes[last], P.b * sizes[last - 1], P.c * sizes[last - 2]);
  for (let n = last - LOOK_BACK + 1; n <= last; n++) {
    // What is left out, if it stands to its prior as this layer does.
    error = Math.max(error, (P.t * sizes[n] * layers[last].priorLeftOut) / layers[n].prior);
  }
  return error;
}
