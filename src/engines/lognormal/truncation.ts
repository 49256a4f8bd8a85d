// The error of stopping a sparse grid after some layer. Let s₀, s₁, … be the layers' sums of |surplus|, the newest
// first, and q ≤ 1 the largest recent ratio sₖ / sₖ₊₁. The error is the largest of the four estimates in
// `truncationError`, plus the far regions not yet reached. The weights are fitted to seeded trades, and
// `npm run check:errors` reports each estimate by name.
import type { Estimate } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import type { Layer } from "./layers.js";

/** Fewer layers than this say too little. */
const FEWEST_LAYERS = 4;
/** Decay: max wₖ sₖ q^(k + power). The power is below 1 since the next layers may fall more slowly than the last. */
const DECAY = { weights: [2.5, 0.5, 0.2, 0.05], power: 0.6 };
/** Smooth convergence gathers pace, so the oldest of the three ratios is multiplied by this before it counts in q. */
const OLDEST_RATIO = 6;
/** Kink: max wₖ sₖ, up to the value behind the kink. Its surpluses are erratic, so no decay is assumed. */
const KINK_WEIGHTS = [2, 1, 0.3];
/**
 * Forecast: max sₖ × (prior left out / prior of layer k) × discount^(k − 1), since whole layers can vanish by symmetry.
 * With many axes the old layers are single axes, which say little of the pairs to come.
 */
const DISCOUNT = { usual: 0.5, manyAxes: 0.3 };
const MANY_AXES = 16;
/** Triples: the axes are chosen so that pairs add next to nothing, but triples may add this share of Σ sₖ. */
const TRIPLES = 0.06;

export interface Roughness {
  /** How much of the price lies behind kinks along the outer axes. */
  readonly kinkedValue: number;
  /** What the priors' forecasts are multiplied by. It is below 1 where true surpluses fall faster than their priors. */
  readonly forecastSafety: number;
}

/**
 * @param layers those solved, the single point first
 * @param sizes for each layer, the sum of its surpluses without their signs
 * @param bound an a-priori bound, which stands while the layers are too few or too coarse to give a smaller error
 */
export function truncationError(
  layers: readonly Layer[],
  sizes: readonly number[],
  bound: number,
  { kinkedValue, forecastSafety }: Roughness,
): Omit<Estimate, "price"> {
  const last = sizes.length - 1;
  const prior = { error: bound, estimator: "a-priori bound" };
  if (sizes.length < FEWEST_LAYERS || !layers[last - 1].resolved) return prior;
  const { from, to, finest, priorLeftOut, triplesLeftOut } = layers[last];
  const s = sizes.slice(1).reverse();
  const recent = s.slice(0, DECAY.weights.length);
  const ratios = recent.slice(1).map((older, k) => (k < 2 ? 1 : OLDEST_RATIO) * (older > 0 ? s[k] / older : 1));
  const q = Math.min(1, Math.max(...ratios));
  // The older layers guard against two that are small by chance, which is rarer the more grids they hold.
  const weightOf = (k: number): number => DECAY.weights[k] / (k < 2 ? 1 : Math.sqrt(to - from));
  const discount = finest.length < MANY_AXES ? DISCOUNT.usual : DISCOUNT.manyAxes;
  const forecasts = s.map((size, k) => (discount ** Math.max(0, k - 1) * size * priorLeftOut) / layers[last - k].prior);
  const estimates = {
    decay: Math.max(...recent.map((size, k) => weightOf(k) * size * q ** (k + DECAY.power))),
    kink: Math.min(kinkedValue, Math.max(...KINK_WEIGHTS.map((weight, k) => weight * s[k]))),
    forecast: forecastSafety * Math.max(...forecasts),
    triples: TRIPLES * sum(s) * triplesLeftOut,
  };
  const [largest, far] = [Math.max(...Object.values(estimates)), layers[last - 1].unreachedValue];
  const estimator = far > largest ? "far regions" : Object.entries(estimates).find(([, one]) => one === largest)?.[0];
  return largest + far >= bound ? prior : { error: largest + far, estimator };
}
