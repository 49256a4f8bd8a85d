// Scott: the volatility is exp(y), with dy = κ(θ − y) dt + ξ dZ.
import { deviationAt, meanAt, overLife, type Reverting, revertingAxis } from "./axes.js";
import { withVolatility } from "./volatility.js";

/** A volatility of three million empties an asset in an instant, as any higher one would, and overflows nothing. */
const HIGHEST = 15;

function totalAt(factor: Reverting, maturity: number, deviations: number): number {
  return maturity * overLife(maturity, (t) => Math.exp(2 * (meanAt(factor, t) + deviations * deviationAt(factor, t))));
}

export const scott = withVolatility({
  volatility: (y) => Math.exp(Math.min(y, HIGHEST)),
  noise: () => 1,
  axis: revertingAxis,

  // The mean of the variance rests on rare paths, so it would overstate the usual one.
  totalVariance: (factor, maturity, reach) => ({
    usual: totalAt(factor, maturity, 1 / 3),
    high: totalAt(factor, maturity, reach / 3),
  }),
});
