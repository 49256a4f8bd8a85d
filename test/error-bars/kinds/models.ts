// Volatility models, jumps, FX, barriers and compounds.
import { FACTOR_KINDS, randomFactorTrade } from "../../support/factor-trades.js";
import { lasting, randomKouTrade, randomVolatilityTrade } from "../../support/galerkin-trades.js";
import { mellinPrice } from "../../support/mellin.js";
import { toShare } from "../truths.js";

const volatilityModel = (seed) => (seed % 2 ? "heston" : "schobelzhu");
const mellin = toShare(1e-7, mellinPrice);
const factorKinds = Object.entries(FACTOR_KINDS).filter(([, { truth }]) => truth);

export const MODELS = {
  ...Object.fromEntries(
    factorKinds.map(([kind, { truth }]) => [kind, { count: 70, draw: (seed) => randomFactorTrade(kind, seed), truth }]),
  ),
  "kou on 1": { count: 80, draw: (seed) => randomKouTrade(seed, 1), truth: mellin },
  "kou on 2": { count: 30, draw: (seed) => lasting(randomKouTrade(seed, 2)), truth: mellin },
  "kou on 3, geometric": { count: 10, draw: (seed) => randomKouTrade(seed, 3, "geometric"), truth: mellin },
  "volatility on 2": {
    count: 10,
    draw: (seed) => ({
      ...randomVolatilityTrade(seed, volatilityModel(seed), 2, "geometric"),
      correlation: 0,
      method: "galerkin",
    }),
    truth: mellin,
  },
};
