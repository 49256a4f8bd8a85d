// Volatility models, jumps, FX, barriers and compounds.
import { fourier } from "../../support/factor-oracles.js";
import { FACTOR_KINDS, randomFactorTrade } from "../../support/factor-trades.js";
import { HESTON_DATES, hestonEarly } from "../../support/heston-early.js";
import { lasting, randomKouTrade, randomVolatilityTrade } from "../../support/galerkin-trades.js";
import { mellinPrice } from "../../support/mellin.js";
import { seeded, seeds } from "../../support/trades.js";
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

/** About half break Feller's condition, some of them tenfold. */
const hestonWith = (exercise) => (seed) => {
  const { between, pick, next, normal } = seeded(seed);
  const [type, maturity] = [pick(["put", "put", "call"]), pick([between(0.1, 0.5), between(0.5, 2)])];
  const [gained, lost] = [between(0.02, 0.09), between(0, 0.03)];
  const share = pick([0.2, 0.5, 1]);
  const dates = seeds(HESTON_DATES, 1).filter((date) => date === HESTON_DATES || next() < share);
  return {
    ...{ model: "heston", type, exercise, maturity, spots: [100] },
    ...(exercise === "bermudan" && { exerciseTimes: dates.map((date) => (date / HESTON_DATES) * maturity) }),
    ...(type === "put" ? { rate: gained, dividends: lost } : { rate: lost, dividends: gained }),
    strike: 100 * Math.exp(0.15 * Math.sqrt(maturity) * normal()),
    ...{ v0: between(0.15, 0.4) ** 2, theta: between(0.15, 0.35) ** 2, kappa: between(0.8, 4) },
    ...{ xi: between(0.2, 0.9), rho: between(-0.85, 0.2) },
  };
};

export const MODELS = {
  ...Object.fromEntries(
    factorKinds.map(([kind, { truth }]) => [
      kind,
      { count: 70, draw: (seed) => ({ ...randomFactorTrade(kind, seed), ...ON_GRIDS[kind] }), truth },
    ]),
  ),
  "heston, Bermudan": { count: 26, draw: hestonWith("bermudan"), truth: hestonEarly },
  "heston, American": { count: 16, draw: hestonWith("american"), truth: hestonEarly },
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
