// American and Bermudan baskets under Black–Scholes.
import { earlyExercise } from "../../support/early-oracles.js";
import { asOneAsset, extrapolatedLattice, notionalOf, spelledOut } from "../../support/oracles.js";
import { randomTrade, seeded, seeds } from "../../support/trades.js";
import { geometric } from "./baskets.js";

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

export const EARLY_EXERCISE = {
  "early exercise on 1": {
    count: 200,
    draw: (seed) => ({ ...early(randomTrade(seed, 1), seed), method: "combination" }),
    truth: onOneAsset,
  },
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
  "geometric, early exercise": {
    count: 40,
    draw: (seed) => early(geometric(seed), seed),
    truth: (trade) => onOneAsset(asOneAsset(trade)),
  },
};
