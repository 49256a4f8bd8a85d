// The error of stopping a sparse grid after some layer, judged from the surpluses so far, without their signs. The
// constants were set on seeded random trades, as docs/numerics.md describes.
import { sum } from "../../math/vectors.js";
import type { Layer } from "./layers.js";

/** Fewer layers than this say too little. */
const FEWEST_LAYERS = 4;
/** The multiples of the last layer and the one before it that the error is at least. */
const SMOOTH = [1, 0.1];
/** Where the integrand has a kink, its surpluses fall slowly and erratically. */
const ROUGH = [2, 1];
const FORECAST_SAFETY = 2;
/** True surpluses may fall more slowly than their priors, so only this power of a predicted fall is believed. */
const BELIEVED = 0.7;
/** Each layer older than the last two counts for this much of the one after it. */
const FADING = 0.3;
/**
 * The axes are chosen so that pairs of them add next to nothing, which says nothing of triples. Those add up to this
 * share of what the axes have added so far.
 */
const TRIPLES = 0.06;

/**
 * @param layers those solved, the single point first
 * @param sizes for each layer, the sum of its surpluses without their signs
 * @returns nothing while the layers are too few or too coarse to tell
 */
export function truncationError(
  layers: readonly Layer[],
  sizes: readonly number[],
  isRough: boolean,
): number | undefined {
  const last = sizes.length - 1;
  if (sizes.length < FEWEST_LAYERS || !layers[last - 1].resolved) return undefined;
  const [ofLast, ofPrevious] = isRough ? ROUGH : SMOOTH;
  let error = Math.max(ofLast * sizes[last], ofPrevious * sizes[last - 1]);
  // Whole layers can be small by symmetry. So every layer forecasts what is left out, through the ratio of the priors.
  for (let n = 1; n <= last; n++) {
    const fall = layers[last].priorLeftOut / layers[n].prior;
    const forecast = sizes[n] * Math.max(fall, fall ** BELIEVED);
    error = Math.max(error, FORECAST_SAFETY * FADING ** Math.max(0, last - 1 - n) * forecast);
  }
  error = Math.max(error, TRIPLES * sum(sizes.slice(1)) * layers[last].triplesLeftOut);
  return error + layers[last - 1].unseen;
}
