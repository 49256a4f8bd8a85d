// Seeded random trades for the ADI engine, with the hard corners over-represented, and their independent prices.
import { earlyExercise } from "./early-oracles.js";
import { fourierOnGrid } from "./factor-fourier.js";
import {
  barrierLattice,
  blackScholesBarrier,
  blackScholesCompound,
  fourier,
  fxEuropean,
  symmetricBarrier,
} from "./factor-oracles.js";
import { extrapolatedLattice } from "./oracles.js";
import { seeded } from "./trades.js";

function contract({ between, pick, next, normal }, vol, longest = 15) {
  const maturity = pick([between(1 / 365, 0.1), between(0.1, 2), between(0.1, 2), between(2, longest)]);
  const spot = between(50, 150);
  const strike = spot * Math.exp(Math.min(0.7, vol * Math.sqrt(maturity)) * normal() * pick([0.3, 1, 1.5]));
  const rate = next() < 0.15 ? between(-0.03, 0) : between(0, 0.1);
  return { type: pick(["put", "call"]), spots: [spot], strike, maturity, rate, dividends: between(-0.01, 0.07) };
}

function lognormal(random) {
  const vols = random.pick([random.between(0.03, 0.1), random.between(0.1, 0.5), random.between(0.1, 1)]);
  return { ...contract(random, vols), vols };
}

function withVolatility(random, model) {
  const { between, pick } = random;
  const [today, level] = [between(0.05, 0.6), between(0.1, 0.5)];
  const kappa = pick([between(0, 1), between(1, 4), between(1, 12)]);
  const rho = pick([between(-0.95, -0.5), between(-0.95, 0.6)]);
  const factor = {
    heston: { v0: today ** 2, theta: level ** 2, xi: pick([between(0.01, 0.4), between(0.2, 0.8), between(0.5, 1.5)]) },
    scott: { y0: Math.log(today), theta: Math.log(level), xi: between(0.05, 1) },
  }[model] ?? { y0: today, theta: level, xi: pick([between(0.01, 0.2), between(0.1, 0.6)]) };
  return { ...contract(random, (today + level) / 2), model, kappa, rho, ...factor };
}

function fx(random) {
  const { between, pick } = random;
  const vols = between(0.05, 0.25);
  const { dividends, ...terms } = contract(random, vols);
  const both = (make) => [make(), make()];
  const [a, b] = both(() => between(-0.7, 0.7));
  const c = a * b + between(-0.9, 0.9) * Math.sqrt((1 - a * a) * (1 - b * b));
  return {
    ...terms,
    model: "fx",
    vols,
    foreignRate: dividends,
    rateKappa: both(() => pick([between(0, 0.2), between(0.1, 2)])),
    rateTheta: both(() => between(0, 0.07)),
    rateVols: both(() => pick([0, between(0.002, 0.02), between(0.002, 0.02), between(0.01, 0.04)])),
    // prettier-ignore
    correlation: [[1, a, b], [a, 1, c], [b, c, 1]],
  };
}

const deviationOf = (trade) => (trade.vols ?? 0.3) * Math.sqrt(trade.maturity);

function withBarrier({ between, pick }, trade, ends = ["in", "out"], nearest = 0.002) {
  const side = pick(["down", "up"]);
  const distance = Math.min(1, deviationOf(trade)) * pick([between(nearest, 0.4), between(0.3, 1.5), between(1, 3)]);
  const barrier = trade.spots[0] * Math.exp(side === "up" ? distance : -distance);
  return { ...trade, barrierType: `${side}-${pick(ends)}`, barrier };
}

function withOuter({ between, pick }, trade) {
  const outerMaturity = trade.maturity * pick([between(0.01, 0.2), between(0.2, 0.8), between(0.8, 0.999)]);
  const outerStrike = 0.4 * trade.spots[0] * Math.min(1, deviationOf(trade)) * between(0.05, 2);
  return { ...trade, outerType: pick(["put", "call"]), outerStrike, outerMaturity };
}

function withExercise({ pick, next }, trade, exercise = pick(["american", "american", "bermudan"])) {
  if (exercise === "american") return { ...trade, exercise };
  const share = pick([0.2, 0.5, 1]);
  const times = Array.from({ length: 19 }, (_, k) => ((k + 1) * trade.maturity) / 20).filter(() => next() < share);
  return { ...trade, exercise, exerciseTimes: [...times, trade.maturity] };
}

const anyVolatility = (random) =>
  withVolatility(random, random.pick(["heston", "heston", "steinstein", "schobelzhu", "scott"]));
const exact = (oracle) => (trade) => ({ price: oracle(trade), error: 1e-9 * trade.spots[0] });

/** How each kind of trade is drawn, and its price with that price's own error, where there is a way to it. */
export const FACTOR_KINDS = {
  heston: { draw: (random) => withVolatility(random, "heston"), truth: exact(fourier) },
  schobelzhu: { draw: (random) => withVolatility(random, "schobelzhu"), truth: exact(fourier) },
  steinstein: { draw: (random) => ({ ...withVolatility(random, "steinstein"), rho: 0 }), truth: exact(fourier) },
  steinsteinCorrelated: { draw: (random) => withVolatility(random, "steinstein"), truth: fourierOnGrid },
  scott: { draw: (random) => withVolatility(random, "scott"), truth: fourierOnGrid },
  fx: { draw: fx, truth: exact(fxEuropean) },
  barrier: { draw: (random) => withBarrier(random, lognormal(random)), truth: exact(blackScholesBarrier) },
  compound: { draw: (random) => withOuter(random, lognormal(random)), truth: exact(blackScholesCompound) },
  hestonBarrier: {
    draw(random) {
      const trade = withVolatility(random, "heston");
      return withBarrier(random, { ...trade, rho: 0, dividends: trade.rate });
    },
    truth: exact(symmetricBarrier),
  },
  earlyBarrier: {
    draw: (random) => withExercise(random, withBarrier(random, lognormal(random), ["out"], 0.2)),
    truth(trade) {
      // Against a strong drift, the exercise boundary's layer is thinner than the spread of the asset.
      const scale = Math.min(0.7, deviationOf(trade), (2 * trade.vols ** 2) / Math.abs(trade.rate - trade.dividends));
      const rows = Math.ceil((14 * Math.abs(Math.log(trade.barrier / trade.spots[0]))) / scale);
      const [coarse, middle, fine] = [2, 3, 4].map((times) => barrierLattice(trade, times * rows));
      return {
        price: fine + (fine - coarse) / 3,
        error: 3 * Math.max(Math.abs(fine - coarse), Math.abs(fine - middle)),
      };
    },
  },
  /** A volatility that never moves, so that the oracles of Black–Scholes can price early exercise. */
  earlySteady: {
    draw(random) {
      const { vols, ...trade } = lognormal(random);
      return withExercise(random, { ...trade, model: "schobelzhu", y0: vols, theta: vols, kappa: 1, xi: 0, rho: 0 });
    },
    truth(trade) {
      const steady = { ...trade, vols: trade.y0 };
      const exact = earlyExercise(steady);
      if (exact) return exact;
      const { price, error } = extrapolatedLattice(steady, 16000);
      return { price, error: 4 * error };
    },
  },
  volatilityBarrier: { draw: (random) => withBarrier(random, anyVolatility(random)) },
  volatilityCompound: { draw: (random) => withOuter(random, anyVolatility(random)) },
};

export function randomFactorTrade(kind, seed) {
  return FACTOR_KINDS[kind].draw(seeded(seed));
}
