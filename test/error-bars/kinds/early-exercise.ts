// American and Bermudan baskets under Black–Scholes.
import { basketExercise, isOneSided } from "../../support/basket-exercise.js";
import { earlyExercise } from "../../support/early-oracles.js";
import {
  asOneAsset,
  europeanByConditioning,
  extrapolatedLattice,
  lattice,
  notionalOf,
  spelledOut,
} from "../../support/oracles.js";
import { randomTrade, seeded, seeds } from "../../support/trades.js";
import { withSpacing } from "../truths.js";
import { geometric } from "./baskets.js";

/** A lattice's extrapolation, judged by that of half the steps. With one asset its error is erratic, so a floor stays. */
const onLattice = (steps) => (trade) => {
  const [fine, coarse] = [steps, steps / 2].map((count) => extrapolatedLattice(trade, count));
  return { price: fine.price, error: Math.abs(fine.price - coarse.price) + fine.error / 2 };
};

const onOneAsset = (trade) => earlyExercise(trade) ?? onLattice(16000)(trade);

/** The boundary's equation where it is sharp. Else a lattice, which gives only the premium if that is small. */
function onTwoAssets(trade) {
  const solved = isOneSided(trade) && basketExercise(trade);
  if (solved && solved.error < 2e-7 * notionalOf(trade)) return solved;
  const held = { ...trade, exercise: "european", exerciseTimes: [] };
  const premium = (steps) => lattice(trade, steps) - lattice(held, steps);
  if (premium(100) > 3e-4 * notionalOf(trade)) return onLattice(800)(trade);
  const [finest, fine, coarse] = [400, 200, 100].map(premium);
  const european = withSpacing(europeanByConditioning, 0.005)(held);
  // So small a premium is the lattice's rounding, which grows with its steps.
  if (Math.abs(finest) < 1e-11 * notionalOf(trade)) return european;
  const error = european.error + Math.abs(finest - fine) + Math.abs(fine - coarse) / 2;
  return { price: european.price + 2 * finest - fine, error };
}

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
function struckInKind(seed, { strike: _, ...trade }) {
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

/** Four or five assets held long, with no negative rate or yield, at a strike near their worth. */
function longOnly(seed) {
  const { weights, dividends, rate, ...trade } = randomTrade(seed, 4 + (seed % 2), { mild: true });
  const held = { ...trade, weights: weights.map(Math.abs), dividends: dividends.map(Math.abs), rate: Math.abs(rate) };
  return { ...held, strike: notionalOf(held) * Math.exp(0.1 * seeded(seed + 7).normal()) };
}

/** Shares of one market, each with a risk of its own. On wilder ones the oracle for Americans is coarser than the bar. */
function shares(seed) {
  const [trade, { between: uniform }] = [longOnly(seed), seeded(seed + 19)];
  const exposures = trade.spots.map(() => uniform(0.55, 0.9));
  const correlation = exposures.map((a, i) => exposures.map((b, j) => (i === j ? 1 : a * b)));
  return { ...trade, correlation, vols: exposures.map(() => uniform(0.15, 0.4)) };
}

/** The assets' directions lie in a plane, up to 110° apart. */
function onTwoFactors(seed) {
  const [trade, { between: uniform }] = [longOnly(seed), seeded(seed + 13)];
  const spread = uniform(0.3, 1.9);
  const angles = trade.spots.map(() => uniform(0, spread));
  return { ...trade, correlation: angles.map((a) => angles.map((b) => Math.cos(a - b))) };
}

const american = ({ exerciseTimes: _, ...trade }) => ({ ...trade, exercise: "american" });

function onTwoDates(trade, seed) {
  const first = trade.maturity * seeded(seed + 17).between(0.1, 0.9);
  return { ...trade, exercise: "bermudan", exerciseTimes: [first, trade.maturity] };
}

/** Draws again until the oracle takes the trade, as `reduced` gives it. */
function oneSided(count, make, reduced = (trade) => trade) {
  const draw = (seed) => (isOneSided(reduced(make(seed))) ? make(seed) : draw(seed + 1_000_002));
  return { count, draw, truth: (trade) => basketExercise(reduced(trade)) };
}

export const EARLY_EXERCISE = {
  "early exercise on 1": {
    count: 200,
    draw: (seed) => ({ ...early(randomTrade(seed, 1), seed), method: "combination" }),
    truth: onOneAsset,
  },
  "early exercise on 2": { count: 100, draw: (seed) => early(randomTrade(seed, 2), seed), truth: onTwoAssets },
  "early exchange of 2": {
    count: 60,
    draw: (seed) => struckInKind(seed, randomTrade(seed, 2)),
    truth: (trade) => onOneAsset(inLastAsset(trade)),
  },
  "early exchange of 3": {
    count: 40,
    draw: (seed) => struckInKind(seed, randomTrade(seed, 3)),
    truth: (trade) => onTwoAssets(inLastAsset(trade)),
  },
  "american on 4 or 5": oneSided(16, (seed) => american(early(shares(seed), seed))),
  "american on 4 or 5, two factors": oneSided(40, (seed) => american(early(onTwoFactors(seed), seed))),
  "american exchange of 4 or 5": oneSided(12, (seed) => american(struckInKind(seed, shares(seed))), inLastAsset),
  "two dates on 4 or 5": oneSided(20, (seed) => onTwoDates(early(longOnly(seed), seed), seed)),
  "geometric, early exercise": {
    count: 40,
    draw: (seed) => early(geometric(seed), seed),
    truth: (trade) => onOneAsset(asOneAsset(trade)),
  },
};
