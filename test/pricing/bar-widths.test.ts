// One ordinary trade for each way of solving, at a fixed level. Under a tolerance a bar that is far too wide only costs
// more levels, and one far too narrow may hide behind the last; here the first fails on its width, and the second on
// the miss. The widths are a few times those found, and under a thousandth of the price, so such a bias fails too.
import { expect, it } from "vitest";
import { price } from "../../src/library.js";
import { earlyExercise } from "../support/early-oracles.js";
import { equalAssets } from "../support/equal-assets.js";
import {
  barrierLattice,
  blackScholesBarrier,
  blackScholesCompound,
  fourier,
  fxEuropean,
} from "../support/factor-oracles.js";
import { mellinPrice } from "../support/mellin.js";
import { europeanByConditioning } from "../support/oracles.js";
import { expectEveryLevel } from "../support/pricing.js";
import { extrapolatedTree, factorIntegral, stulz } from "../support/rainbows.js";
import { seeds } from "../support/trades.js";

const PUT = { type: "put", spots: [100], strike: 105, maturity: 1, rate: 0.05, dividends: 0.01 };
const ONE = { ...PUT, vols: 0.25 };
const TWO = { ...PUT, spots: [97, 104], vols: [0.2, 0.3], correlation: 0.4 };
const HESTON = { ...PUT, model: "heston", v0: 0.05, kappa: 2, theta: 0.06, xi: 0.3, rho: -0.5 };
const STEADY = { ...HESTON, v0: 0.0625, theta: 0.0625, xi: 0 };
const KOU = { ...ONE, model: "kou", jumpIntensity: 1, jumpUpProbability: 0.4, jumpUpRate: 10, jumpDownRate: 6 };
const FX = {
  ...{ ...ONE, dividends: undefined, model: "fx", vols: 0.12, foreignRate: 0.04, correlation: 0.3 },
  ...{ rateKappa: [0.3, 0.2], rateTheta: [0.04, 0.03], rateVols: [0.015, 0.02] },
};
const AMERICAN = { exercise: "american" };
const BERMUDAN = { exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75, 1] };
const [COMBINATION, GALERKIN] = [{ method: "combination" }, { method: "galerkin" }];

const exact = (oracle) => (trade) => ({ price: oracle(trade), error: 1e-10 });
const conditioning = exact((trade) => europeanByConditioning(trade, 0.05));
const convolved = (trade) => ({
  price: equalAssets(trade),
  error: Math.abs(equalAssets(trade, 0.02) - equalAssets(trade)),
});
const steady = (trade) => earlyExercise({ ...trade, vols: ONE.vols });
const knockOut = (trade) => {
  const [coarse, fine] = [40, 80].map((rows) => barrierLattice(trade, rows));
  return { price: fine, error: Math.abs(fine - coarse) };
};
const tree = (trade) => extrapolatedTree(trade, 400);

/** A put on the worst of assets with these exposures to common factors, and its price. */
function worstOf(exposures, h, points, error) {
  const dot = (a, b) => a.reduce((total, x, k) => total + x * b[k], 0);
  const correlation = exposures.map((a, i) => exposures.map((b, j) => (i === j ? 1 : dot(a, b))));
  const spots = exposures.map((_, i) => 95 + i);
  const trade = { ...ONE, payoff: "worst", spots, strike: 125, correlation };
  return [trade, () => ({ price: factorIntegral(trade, exposures, h, points), error })];
}
const oneFactor = (assets) =>
  worstOf(
    seeds(assets).map((i) => [0.6 + 0.05 * i]),
    0.2,
    300,
    1e-10,
  );
const twoFactors = (assets) =>
  worstOf(
    seeds(assets).map((i) => [0.6, i % 2 ? 0.4 : -0.3]),
    0.7,
    60,
    1e-5,
  );

// prettier-ignore
it.each([
  ["sparse quadrature", 4, 5e-8, TWO, conditioning],
  ["sampled quadrature", 2, 2e-6, { ...ONE, spots: new Array(16).fill(100), correlation: 0.3 }, convolved],
  ["a European by combination", 4, 1e-5, { ...TWO, ...COMBINATION }, conditioning],
  ["an American by combination", 3, 3e-5, { ...ONE, ...AMERICAN }, earlyExercise],
  ["a Bermudan by combination", 2, 2e-5, { ...ONE, ...BERMUDAN }, earlyExercise],
  ["Heston on ADI grids", 2, 3e-5, HESTON, exact(fourier)],
  ["FX on ADI grids", 1, 2e-5, FX, exact(fxEuropean)],
  ["a barrier on ADI grids", 2, 1e-7, { ...ONE, barrierType: "up-out", barrier: 120 }, exact(blackScholesBarrier)],
  ["a compound on ADI grids", 2, 5e-8, { ...ONE, outerType: "call", outerStrike: 4, outerMaturity: 0.4 }, exact(blackScholesCompound)],
  ["an American on ADI grids", 3, 2e-5, { ...STEADY, ...AMERICAN }, steady],
  ["an American knock-out on ADI grids", 2, 2e-5, { ...ONE, ...AMERICAN, barrierType: "down-out", barrier: 90 }, knockOut],
  ["a Bermudan on ADI grids", 2, 1e-5, { ...STEADY, ...BERMUDAN }, steady],
  ["Plackett's reduction", 1, 1e-6, ...oneFactor(5)],
  ["the one-factor integral", 1, 1e-10, ...oneFactor(8)],
  ["Genz's sampling", 5, 1e-3, ...twoFactors(10)],
  ["a European on the lattice", 4, 2e-5, { ...TWO, ...COMBINATION, payoff: "worst" }, exact(stulz)],
  ["an American on the lattice", 4, 1e-4, { ...TWO, ...AMERICAN, payoff: "worst" }, tree],
  ["a Bermudan on the lattice", 4, 2e-5, { ...TWO, ...BERMUDAN, payoff: "worst" }, tree],
  ["an American across a ridge", 4, 2e-4, { ...TWO, ...AMERICAN, payoff: "best", strike: 115 }, tree],
  ["Kou by Galerkin", 3, 1e-4, KOU, exact(mellinPrice)],
  ["Heston by Galerkin", 3, 1e-4, { ...HESTON, ...GALERKIN }, exact(fourier)],
  ["a basket by Galerkin", 3, 1e-4, { ...TWO, ...GALERKIN }, conditioning],
  ["a Heston basket by Galerkin", 3, 1e-4, { ...HESTON, payoff: "geometric", spots: [97, 104], correlation: 0 }, exact(mellinPrice)],
])("%s, at level %i, has a bar that holds and is under %f of notional", (_, level, widest, trade, oracle) => {
  const [result, truth] = [price({ ...trade, level }), oracle(trade)];
  expectEveryLevel(result, truth.price, truth.error, widest);
  expect(Math.abs(result.price - truth.price) + result.error + truth.error).toBeLessThan(1e-3 * truth.price);
});
