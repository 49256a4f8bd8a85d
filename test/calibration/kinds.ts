// Every kind of trade that has an independent price: how to draw one from a seed, how to price it that other way, and
// how many `npm run calibrate` draws. A truth is a price with its own error.
import { earlyExercise } from "../support/early-oracles.js";
import { equalAssets } from "../support/equal-assets.js";
import { FACTOR_KINDS, randomFactorTrade } from "../support/factor-trades.js";
import { lasting, randomKouTrade, randomVolatilityTrade } from "../support/galerkin-trades.js";
import { mellinPrice } from "../support/mellin.js";
import {
  asOneAsset,
  blackScholes,
  europeanByConditioning,
  extrapolatedLattice,
  notionalOf,
  spelledOut,
} from "../support/oracles.js";
import { extrapolatedTree, factorIntegral, randomEarlyRainbow, randomRainbow, stulz } from "../support/rainbows.js";
import { randomTrade, seeded, seeds } from "../support/trades.js";

/** A method's value at two resolutions, the finer first. */
const between = (fine, coarse) => ({ price: fine, error: Math.abs(fine - coarse) });
const toShare = (share, oracle) => (trade) => ({ price: oracle(trade), error: share * notionalOf(trade) });
const conditioned = (h) => (trade) => between(europeanByConditioning(trade, h), europeanByConditioning(trade, 1.2 * h));

/** A lattice's extrapolation, judged by that of half the steps. With one asset its error is erratic, so a floor stays. */
const onLattice = (steps) => (trade) => {
  const [fine, coarse] = [steps, steps / 2].map((count) => extrapolatedLattice(trade, count));
  return { price: fine.price, error: Math.abs(fine.price - coarse.price) + fine.error / 2 };
};

const onOneAsset = (trade) => earlyExercise(trade) ?? onLattice(16000)(trade);

/** Half of the spots are deep enough in the money to be near the exercise boundary. Dates are twentieths of the life. */
function early(trade, seed) {
  const { next, pick, between: uniform } = seeded(seed + 31);
  const depth = next() < 0.5 ? Math.min(0.6, trade.vols[0] * Math.sqrt(trade.maturity)) * uniform(0.5, 1.5) : 0;
  const strike = trade.strike + (trade.type === "put" ? 1 : -0.7) * depth * notionalOf(trade);
  const share = pick([0.15, 0.5, 1]);
  const exerciseTimes = seeds(20, 1).flatMap((k) => (k === 20 || next() < share ? [(k / 20) * trade.maturity] : []));
  return { ...trade, strike, ...(seed % 3 ? { exercise: "american" } : { exercise: "bermudan", exerciseTimes }) };
}

/** A basket with one more asset in the place of its strike. */
function struckInKind(seed, assets) {
  const { strike: _, ...trade } = randomTrade(seed, assets);
  const others = { ...trade, spots: trade.spots.slice(0, -1), weights: trade.weights.slice(0, -1).map(Math.abs) };
  const struck = early({ ...others, strike: notionalOf(others) * Math.exp(0.1 * seeded(seed).normal()) }, seed);
  const weights = [...others.weights, -struck.strike / trade.spots.at(-1)];
  return { ...struck, spots: trade.spots, weights, strike: 0 };
}

/** The same option in units of its last asset, whose dividend is then the interest rate. It has one asset fewer. */
function inLastAsset(input) {
  const trade = spelledOut(input);
  const { spots, weights, vols, correlation, dividends } = trade;
  const last = spots.length - 1;
  const own = (i, j) => vols[i] * vols[j] * correlation[i][j];
  const covariance = (i, j) => own(i, j) - own(i, last) - own(j, last) + own(last, last);
  const kept = seeds(last);
  const ratios = kept.map((i) => Math.sqrt(covariance(i, i)));
  return {
    ...trade,
    ...{ spots: spots.slice(0, -1), weights: weights.slice(0, -1), dividends: dividends.slice(0, -1), vols: ratios },
    correlation: kept.map((i) => kept.map((j) => covariance(i, j) / (ratios[i] * ratios[j]))),
    strike: -weights[last] * spots[last],
    rate: dividends[last],
  };
}

function alike(seed) {
  const { pick, between: uniform, normal } = seeded(seed);
  const [vols, maturity] = pick([[uniform(0.1, 0.5), uniform(0.02, 2)], [uniform(0.7, 1), uniform(0.02, 0.4)]]); // prettier-ignore
  const [assets, correlation] = [pick([4, 8, 8, 16, 32, 64]), pick([0, uniform(0.05, 0.95), uniform(0.3, 0.7)])];
  const strike = 100 * Math.exp(vols * Math.sqrt(maturity * (correlation + 1 / assets)) * normal());
  const spots = seeds(assets).map(() => 100);
  return { type: pick(["put", "call"]), spots, vols, correlation, maturity, strike, rate: uniform(-0.02, 0.08) };
}

function geometric(seed) {
  const { weights, ...trade } = randomTrade(seed, 2 + (seed % 9));
  const level = asOneAsset(trade).spots[0];
  return {
    ...trade,
    payoff: "geometric",
    strike: level * Math.exp(0.2 * seeded(seed).normal()),
    weights: 1 / weights.length,
  };
}

const oneFactorRainbow = (seed) => randomRainbow(seed, [3, 3, 4, 5, 5, 7, 10, 20][seed % 8], { factors: 1 });
const volatilityModel = (seed) => (seed % 2 ? "heston" : "schobelzhu");
const mellin = toShare(1e-7, mellinPrice);
const factorKinds = Object.entries(FACTOR_KINDS).filter(([, { truth }]) => truth);

export const KINDS = {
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
  "early exercise on 1": { count: 200, draw: (seed) => early(randomTrade(seed, 1), seed), truth: onOneAsset },
  "early exercise on 2": { count: 100, draw: (seed) => early(randomTrade(seed, 2), seed), truth: onLattice(800) },
  "early exchange of 2": {
    count: 60,
    draw: (seed) => struckInKind(seed, 2),
    truth: (trade) => onOneAsset(inLastAsset(trade)),
  },
  "early exchange of 3": {
    count: 40,
    draw: (seed) => struckInKind(seed, 3),
    truth: (trade) => onLattice(800)(inLastAsset(trade)),
  },
  geometric: { count: 30, draw: geometric, truth: toShare(1e-14, (trade) => blackScholes(asOneAsset(trade))) },
  "geometric, early exercise": {
    count: 40,
    draw: (seed) => early(geometric(seed), seed),
    truth: (trade) => onOneAsset(asOneAsset(trade)),
  },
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
  ...Object.fromEntries(
    factorKinds.map(([kind, { truth }]) => [kind, { count: 70, draw: (seed) => randomFactorTrade(kind, seed), truth }]),
  ),
  "kou on 1": { count: 80, draw: (seed) => randomKouTrade(seed, 1), truth: mellin },
  "kou on 2": { count: 30, draw: (seed) => lasting(randomKouTrade(seed, 2)), truth: mellin },
  "kou on 3, geometric": { count: 10, draw: (seed) => randomKouTrade(seed, 3, "geometric"), truth: mellin },
  "volatility on 2": {
    count: 10,
    draw: (seed) => ({ ...randomVolatilityTrade(seed, volatilityModel(seed), 2, "geometric"), correlation: 0 }),
    truth: mellin,
  },
};
