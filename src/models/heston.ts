// Heston: the factor is the variance, dv = κ(θ − v) dt + ξ√v dZ.
import { decayed, meanAt, overLife, type Reverting, sampleTimes } from "./axes.js";
import { withVolatility } from "./volatility.js";

const root = (v: number) => Math.sqrt(Math.max(0, v));

/** √v is near normal, with a deviation of at most this. So v has an exponential tail. */
function rootDeviation({ today, pull, kappa, xi }: Reverting, time: number): number {
  const staysAtZero = today === 0 && pull === 0;
  return staysAtZero ? 0 : (xi * Math.sqrt(decayed(kappa, time))) / 2;
}

function varianceAt(factor: Reverting, time: number, deviations: number): number {
  return Math.max(0, root(meanAt(factor, time)) + deviations * rootDeviation(factor, time)) ** 2;
}

export const heston = withVolatility({
  volatility: root,
  noise: root,

  axis(factor, maturity, reach) {
    const upper = Math.max(...sampleTimes(maturity).map((t) => varianceAt(factor, t, reach)));
    const width = overLife(maturity, (t) => meanAt(factor, t));
    return { today: factor.today, lower: 0, upper, isDegenerateBelow: true, centre: 0, width };
  },

  totalVariance: (factor, maturity, reach) => ({
    usual: maturity * overLife(maturity, (t) => meanAt(factor, t)),
    high: maturity * overLife(maturity, (t) => varianceAt(factor, t, reach / 3)),
  }),
});
