// Schöbel and Zhu: the factor is the volatility, with its sign, and dy = κ(θ − y) dt + ξ dZ.
import { deviationAt, meanAt, overLife, revertingAxis } from "./axes.js";
import { type VolatilityLaw, withVolatility } from "./volatility.js";

export const SIGNED_VOLATILITY: VolatilityLaw = {
  volatility: (y) => y,
  noise: () => 1,
  axis: revertingAxis,

  totalVariance: (factor, maturity, reach) => ({
    usual: maturity * overLife(maturity, (t) => meanAt(factor, t) ** 2 + deviationAt(factor, t) ** 2),
    high:
      maturity * overLife(maturity, (t) => (Math.abs(meanAt(factor, t)) + (reach / 3) * deviationAt(factor, t)) ** 2),
  }),
};

export const schobelzhu = withVolatility(SIGNED_VOLATILITY);
