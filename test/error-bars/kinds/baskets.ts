// European baskets under Black–Scholes.
import { equalAssets } from "../../support/equal-assets.js";
import { asOneAsset, blackScholes, europeanByConditioning } from "../../support/oracles.js";
import { randomTrade, seeded, seeds } from "../../support/trades.js";
import { between, toShare, withSpacing } from "../truths.js";

const conditioned = (h) => withSpacing(europeanByConditioning, h);

function alike(seed) {
  const { pick, between: uniform, normal } = seeded(seed);
  const [vols, maturity] = pick([[uniform(0.1, 0.5), uniform(0.02, 2)], [uniform(0.7, 1), uniform(0.02, 0.4)]]); // prettier-ignore
  const [assets, correlation] = [pick([4, 8, 8, 16, 32, 64]), pick([0, uniform(0.05, 0.95), uniform(0.3, 0.7)])];
  const strike = 100 * Math.exp(vols * Math.sqrt(maturity * (correlation + 1 / assets)) * normal());
  const spots = seeds(assets).map(() => 100);
  return { type: pick(["put", "call"]), spots, vols, correlation, maturity, strike, rate: uniform(-0.02, 0.08) };
}

export function geometric(seed) {
  const { weights, ...trade } = randomTrade(seed, 2 + (seed % 9));
  const level = asOneAsset(trade).spots[0];
  return {
    ...trade,
    payoff: "geometric",
    strike: level * Math.exp(0.2 * seeded(seed).normal()),
    weights: 1 / weights.length,
  };
}

export const BASKETS = {
  "basket of 2": { count: 200, draw: (seed) => randomTrade(seed, 2), truth: conditioned(0.005) },
  "basket of 3": { count: 200, draw: (seed) => randomTrade(seed, 3), truth: conditioned(0.05) },
  "basket of 4": { count: 100, draw: (seed) => randomTrade(seed, 4), truth: conditioned(0.2) },
  "basket of 4 to 64 alike": {
    count: 100,
    draw: alike,
    truth: (trade) => between(equalAssets(trade), equalAssets(trade, 0.015)),
  },
  "basket by combination": {
    count: 100,
    draw: (seed) => ({ ...randomTrade(seed, 2 + (seed % 2)), method: "combination" }),
    truth: conditioned(0.05),
  },
  geometric: { count: 30, draw: geometric, truth: toShare(1e-14, (trade) => blackScholes(asOneAsset(trade))) },
};
