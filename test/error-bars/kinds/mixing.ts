// Europeans on several assets with random volatilities, by conditional paths. The Feller condition is often broken.
import { price } from "../../../src/library.js";
import { lasting, randomVolatilityTrade } from "../../support/galerkin-trades.js";
import { mellinPrice } from "../../support/mellin.js";
import { assetOf, correlatedGeometric, independentRainbow } from "../../support/transform-oracles.js";
import { between, toShare } from "../truths.js";

const kind = (count, draw, truth) => ({
  count,
  draw: (seed) => ({ ...draw(seed), method: "paths", tolerance: [1e-3, 5e-4, 1e-3, 2e-4][(seed >> 1) % 4] }),
  truth,
});
const mellin = toShare(1e-7, mellinPrice);

function rainbow(seed) {
  const { spots, weights, ...trade } = randomVolatilityTrade(seed, "heston", [2, 5, 3, 4, 6, 3, 2][seed % 7]);
  return {
    ...trade,
    ...{ payoff: seed % 2 ? "worst" : "best", correlation: 0, payout: seed % 5 ? undefined : 1 },
    spots: spots.map((spot) => 80 + spot / 5),
    strike: 80 + 40 * weights[0],
  };
}

/** The second asset has no weight, but its volatility's motion moves the first. */
function oneOfTwo(seed) {
  const trade = randomVolatilityTrade(seed, seed % 2 ? "scott" : "steinstein", 2, "geometric");
  const strike = trade.spots[0] * (0.8 + 0.4 * trade.weights[0]);
  const rho = trade.rho.map((one) => -Math.abs(one));
  return { ...trade, payoff: "basket", weights: [1, 0], strike, rho };
}

export const MIXING = {
  "mixing, heston geometric": kind(
    20,
    (seed) => ({ ...randomVolatilityTrade(seed, "heston", 2 + (seed % 4), "geometric"), correlation: 0 }),
    mellin,
  ),
  "mixing, basket or spread": kind(
    6,
    (seed) => ({ ...lasting(randomVolatilityTrade(seed, seed % 3 ? "heston" : "schobelzhu", 2)), correlation: 0 }),
    mellin,
  ),
  "mixing, heston rainbow": kind(16, rainbow, (trade) =>
    between(independentRainbow(trade, 16), independentRainbow(trade, 11)),
  ),
  "mixing, correlated schobelzhu": kind(
    16,
    (seed) => lasting(randomVolatilityTrade(seed, "schobelzhu", 2 + (seed % 2), "geometric")),
    correlatedGeometric,
  ),
  "mixing, steinstein or scott": kind(10, oneOfTwo, (trade) =>
    price({ ...assetOf(trade, 0), method: "combination", tolerance: 1e-5 }),
  ),
};
