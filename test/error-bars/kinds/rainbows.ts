// Best-of and worst-of options.
import { extrapolatedTree, factorIntegral, randomEarlyRainbow, randomRainbow, stulz } from "../../support/rainbows.js";
import { between, toShare } from "../truths.js";

const oneFactorRainbow = (seed) => randomRainbow(seed, [3, 3, 4, 5, 5, 7, 10, 20][seed % 8], { factors: 1 });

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
    truth: (trade) => extrapolatedTree(trade, trade.exerciseTimes?.length > 20 ? 1600 : 800),
  },
};
