// Volatility models, jumps, FX, barriers and compounds.
import { fourier } from "../../support/factor-oracles.js";
import { FACTOR_KINDS, randomFactorTrade } from "../../support/factor-trades.js";
import { lasting, randomKouTrade, randomVolatilityTrade } from "../../support/galerkin-trades.js";
import { mellinPrice } from "../../support/mellin.js";
import { toShare } from "../truths.js";

const volatilityModel = (seed) => (seed % 2 ? "heston" : "schobelzhu");
const mellin = toShare(1e-7, mellinPrice);
/** Lewis's formula on a straight line, by Gauss's rule. */
const onLine = toShare(2e-11, fourier);
const factorKinds = Object.entries(FACTOR_KINDS).filter(([, { truth }]) => truth);

/** Left to `auto`, these would go to the transforms or the closed forms. */
const ON_GRIDS = Object.fromEntries(
  ["heston", "schobelzhu", "barrier"].map((kind) => [kind, { method: "combination" }]),
);

export const MODELS = {
  ...Object.fromEntries(
    factorKinds.map(([kind, { truth }]) => [
      kind,
      { count: 70, draw: (seed) => ({ ...randomFactorTrade(kind, seed), ...ON_GRIDS[kind] }), truth },
    ]),
  ),
  "kou on 1": { count: 80, draw: (seed) => ({ ...randomKouTrade(seed, 1), method: "galerkin" }), truth: mellin },
  "heston by transform": { count: 150, draw: (seed) => randomFactorTrade("heston", seed), truth: onLine },
  "schobelzhu by transform": { count: 60, draw: (seed) => randomFactorTrade("schobelzhu", seed), truth: onLine },
  "kou by transform": { count: 150, draw: (seed) => randomKouTrade(seed, 1), truth: toShare(1e-10, mellinPrice) },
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
