// Trades on the smiles of ./displaced.ts, each with a twin on lognormal assets that has the same price. With a displacement
// of 1, price over forward is 2L − 1, where L is a lognormal martingale with half the volatility.
import { displacedSurface } from "./displaced.js";
import { seeded } from "./trades.js";

const RATE = 0.03;
const STRIKES = Array.from({ length: 13 }, (_, k) => 65 + 5 * k);

function drawn(seed, assets, forwardOf) {
  const random = seeded(seed);
  const vols = Array.from({ length: assets }, () => random.pick([0.16, 0.22, 0.28]));
  const terms = {
    ...{ type: random.pick(["call", "put"]), spots: vols.map(() => 100), rate: RATE },
    ...{ maturity: random.pick([0.07, 0.4, 1]), correlation: random.between(0, 0.8) },
  };
  const volSurface = displacedSurface(vols, (_, time) => forwardOf(time), 1, [0.1, 0.5, 1]);
  const away = (deviations) => 100 * Math.exp(deviations * 0.2 * Math.sqrt(terms.maturity));
  return { random, away, smile: { ...terms, volSurface }, flat: { ...terms, vols: vols.map((vol) => vol / 2) } };
}

/** A basket or its average, with a yield, a proportional dividend and, on one asset, a quanto. */
export function displacedBasket(seed, assets, { isAverage = false, isDigital = false } = {}) {
  const forwardOf = (time) => (100 - (time >= 0.3 ? 2 * Math.exp(-0.02 * 0.3) : 0)) * Math.exp(0.02 * time);
  const { random, away, smile, flat } = drawn(seed, assets, forwardOf);
  const times = (isAverage ? [0.01, 0.35, 0.6, 1] : [1]).map((share) => share * smile.maturity);
  const strike = away(random.between(-1.5, 1));
  const both = {
    ...{ dividends: 0.01, cashDividends: [[0.3, 2]], dividendModel: "proportional" },
    ...(isAverage && { averageTimes: times }),
    ...(isDigital && { payout: 1 }),
    ...(seed % 2 === 0 && { fxVols: 0.15, fxCorrelation: -0.6 }),
  };
  const weights = (total) => smile.spots.map(() => total / assets);
  const mean = times.reduce((total, time) => total + forwardOf(time) / times.length, 0);
  return {
    trade: { ...smile, ...both, strike, weights: weights(1) },
    twin: { ...flat, ...both, strike: strike + mean, weights: weights(2) },
  };
}

/** A barrier on the worst or the best asset, with forwards that stand still. The twin's price is half the trade's. */
export function displacedBarrier(seed, assets, isContinuous) {
  const { random, away, smile, flat } = drawn(seed, assets, () => 100);
  const side = random.pick([-1, 1]);
  const [strike, barrier] = [away(random.between(-1, 1)), away(side * random.pick([0.1, 0.7, 1.5]))];
  const both = {
    ...{ dividends: RATE, payoff: side < 0 ? "worst" : "best" },
    barrierType: `${side < 0 ? "down" : "up"}-${random.pick(["in", "out"])}`,
    barrierTimes: isContinuous ? "continuous" : [0.04, 0.3, 0.6, 1].map((share) => share * smile.maturity),
  };
  const rebate = random.pick([0, 3]);
  return {
    trade: { ...smile, ...both, strike, barrier, rebate },
    twin: { ...flat, ...both, strike: 50 + strike / 2, barrier: 50 + barrier / 2, rebate: rebate / 2 },
  };
}

/** A note on smiles with ripples, and a short expiry whose wing is steep. */
export function rippledNote(seed, assets) {
  const random = seeded(seed);
  const phase = random.between(0, 6);
  const volAt = (x, time) =>
    0.22 - (0.12 * x) / Math.sqrt(time + 0.03) + 0.1 * x * x + 0.002 * Math.sin(30 * x + phase + 9 * time);
  const quotes = [0.04, 0.25, 0.5, 1].map((time) => [
    time,
    ...STRIKES.map((strike) => volAt(Math.log(strike / 100), time)),
  ]);
  return {
    ...{ type: "note", spots: Array(assets).fill(100), initialSpots: Array(assets).fill(random.pick([100, 125])) },
    ...{ volSurface: [["expiry", ...STRIKES], ...quotes], correlation: 0.6, rate: RATE, maturity: 0.77 },
    ...{ observationTimes: [0.02, 0.27, 0.52, 0.77], autocallBarrier: 1, coupon: 0.025, couponBarrier: 0.8 },
    ...{ memory: true, knockIn: 0.7, barrierTimes: random.pick(["maturity", "monthly", "continuous"]) },
  };
}
