// Best-of and worst-of options.
import { spelledOut } from "../../support/oracles.js";
import { extrapolatedTree, factorIntegral, randomEarlyRainbow, randomRainbow, stulz } from "../../support/rainbows.js";
import { seeds } from "../../support/trades.js";
import { randomTwoDateRainbow, twoDateRainbow } from "../../support/two-date-rainbow.js";
import { between, toShare } from "../truths.js";

const oneFactorRainbow = (seed) => randomRainbow(seed, [3, 3, 4, 5, 5, 7, 10, 20][seed % 8], { factors: 1 });

const tree = (trade) => extrapolatedTree(trade, trade.exerciseTimes?.length > 20 ? 1600 : 800);

/** Two assets, and others so far behind that they add under 1e-6 of notional, but not so far that the engine drops them. */
function withLaggards(seed) {
  const pair = randomEarlyRainbow(seed, 2, { mild: true });
  const { vols, correlation, dividends, spots, maturity, payoff } = spelledOut(pair);
  const [side, others] = [payoff === "best" ? 1 : -1, seeds(2 + (seed % 2))];
  // Each has the first asset's yield and volatility, and this correlation with it. The rest of its risk is its own.
  const loads = others.map((k) => 0.6 - 0.15 * k);
  const apart = loads.map((load) => vols[0] * Math.sqrt(2 * (1 - load) * maturity));
  const withFirst = [1, correlation[0][1], ...loads];
  const trade = {
    ...pair,
    spots: [...spots, ...apart.map((deviation) => spots[0] * Math.exp(-side * deviation * (5 + deviation)))],
    vols: [...vols, ...others.map(() => vols[0])],
    dividends: [...dividends, ...others.map(() => dividends[0])],
    correlation: withFirst.map((a, i) => withFirst.map((b, j) => (i === j ? 1 : a * b))),
    tolerance: 5e-4,
  };
  return { pair, trade };
}

export const RAINBOWS = {
  "rainbow of 2": { count: 100, draw: (seed) => randomRainbow(seed, 2).trade, truth: toShare(1e-13, stulz) },
  "rainbow of 3 to 20": {
    count: 80,
    draw: (seed) => oneFactorRainbow(seed).trade,
    truth(trade, seed) {
      const { exposures } = oneFactorRainbow(seed);
      return between(factorIntegral(trade, exposures, 0.1, 1200), factorIntegral(trade, exposures));
    },
  },
  "rainbow, early exercise": {
    count: 40,
    draw: (seed) => randomEarlyRainbow(seed, 2),
    truth: tree,
  },
  "rainbow, early exercise on 4 or 5 of which two lead": {
    count: 10,
    draw: (seed) => withLaggards(seed).trade,
    truth: (_, seed) => tree(withLaggards(seed).pair),
  },
  "rainbow, two dates on 4 or 5": {
    count: 16,
    draw: (seed) => randomTwoDateRainbow(seed, 4 + (seed % 2)),
    truth: (trade) => twoDateRainbow(trade),
  },
};
