// The error of stopping a sparse grid after some layer, judged from the surpluses so far, without their signs. The
// constants were set on seeded random trades, as docs/numerics.md describes.
import { sum } from "../../math/vectors.js";
import type { Layer } from "./layers.js";

/** Fewer layers than this say too little. */
const FEWEST_LAYERS = 4;
/** The multiples of the last layers, the newest first, that the error is at least while they show no fall. */
const STALLED = [2.5, 0.5, 0.2, 0.05];
/** The same where the integrand has a kink. Its surpluses are erratic, so no fall is believed. */
const ROUGH = [2, 1, 0.3];
/** The next layers may fall more slowly than the last, so only this power of their fall is believed. */
const BELIEVED = 0.6;
/** Smooth convergence gathers pace. So the oldest of three falls, if it is not this many times over, shows none. */
const EARLY_FALL = 6;
/**
 * The forecast of each layer older than the last two counts for this much of the one after it. With dozens of axes the
 * old layers are single axes, which say little of the pairs to come.
 */
const FADING = { usual: 0.5, manyAxes: 0.3 };
const MANY_AXES = 16;
/**
 * The axes are chosen so that pairs of them add next to nothing, which says nothing of triples. Those add up to this
 * share of what the axes have added so far.
 */
const TRIPLES = 0.06;

export interface Caution {
  /** How much of the price lies behind kinks along the outer axes. */
  readonly kinked: number;
  /** What the priors' forecasts are multiplied by. It is below 1 where true surpluses fall faster than their priors. */
  readonly forecastSafety: number;
}

/** The factor by which the surpluses can be trusted to fall with each layer, at most 1. */
function steadyFall(recent: readonly number[]): number {
  const falls = recent.slice(1).map((older, k) => (k < 2 ? 1 : EARLY_FALL) * (older > 0 ? recent[k] / older : 1));
  return Math.min(1, Math.max(...falls));
}

/**
 * @param layers those solved, the single point first
 * @param sizes for each layer, the sum of its surpluses without their signs
 * @returns nothing while the layers are too few or too coarse to tell
 */
export function truncationError(
  layers: readonly Layer[],
  sizes: readonly number[],
  { kinked, forecastSafety }: Caution,
): number | undefined {
  const last = sizes.length - 1;
  if (sizes.length < FEWEST_LAYERS || !layers[last - 1].resolved) return undefined;
  const recent = sizes.slice(1).reverse().slice(0, STALLED.length);
  const fall = steadyFall(recent);
  // Layers can be small by chance, so those before are carried forward too. Two of many grids each seldom are.
  const grids = layers[last].to - layers[last].from;
  const weightOf = (age: number): number => STALLED[age] / (age < 2 ? 1 : Math.sqrt(grids));
  let error = Math.max(...recent.map((size, age) => weightOf(age) * size * fall ** (age + BELIEVED)));
  error = Math.max(error, ...ROUGH.map((multiple, age) => Math.min(kinked, multiple * recent[age])));
  // Whole layers can be small by symmetry. So every layer forecasts what is left out, through the ratio of the priors.
  const fading = layers[last].finest.length < MANY_AXES ? FADING.usual : FADING.manyAxes;
  for (let n = 1; n <= last; n++) {
    const forecast = (sizes[n] * layers[last].priorLeftOut) / layers[n].prior;
    error = Math.max(error, forecastSafety * fading ** Math.max(0, last - 1 - n) * forecast);
  }
  error = Math.max(error, TRIPLES * sum(sizes.slice(1)) * layers[last].triplesLeftOut);
  return error + layers[last - 1].unseen;
}
