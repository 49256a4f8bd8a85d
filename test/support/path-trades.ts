// Seeded trades for the paths engine whose prices are known another way.
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { blackScholesBarrier } from "./factor-oracles.js";
import { plainTrade, underlyingOf } from "./market-trades.js";
import { asOneAsset, normal } from "./oracles.js";
import { seeded, seeds } from "./trades.js";

const DAY = 1 / 365;

/** A continuous barrier on a geometric basket, from a hundredth of a deviation to two away. */
export function geometricBarrier(seed) {
  const trade = plainTrade(seed, 2 + (seed % 3), "geometric");
  const { between, pick } = seeded(seed + 6_000_000);
  const barrierType = pick(["down-out", "up-out", "down-in", "up-in"]);
  const distance = pick([between(0.01, 0.1), between(0.1, 2)]) * 0.2 * Math.sqrt(trade.maturity);
  const barrier = underlyingOf(trade) * Math.exp(barrierType.startsWith("up") ? distance : -distance);
  return { ...trade, rate: between(0, 0.06), dividends: 0.02, barrierType, barrier };
}

export const geometricBarrierPrice = (trade) =>
  blackScholesBarrier({ ...asOneAsset(trade), barrierType: trade.barrierType, barrier: trade.barrier });

/** It pays 1 unless one of two assets, whose logarithms have no drift, falls to the barrier. */
export function noTouch(seed) {
  const { between, pick } = seeded(seed + 7_000_000);
  const [vols, maturity] = [[between(0.15, 0.4), between(0.15, 0.4)], between(0.1, 2)]; // prettier-ignore
  const away = () => pick([between(0.02, 0.2), between(0.5, 2), between(0.5, 2)]) * Math.sqrt(maturity);
  return {
    ...{ type: "call", payoff: "worst", strike: 1, payout: 1, barrierType: "down-out", barrier: 70 },
    ...{ vols, maturity, rate: 0.03, correlation: pick([between(-0.8, 0.5), between(0.5, 0.97)]) },
    spots: vols.map((vol) => 70 * Math.exp(vol * away())),
    dividends: vols.map((vol) => 0.03 - vol ** 2 / 2),
  };
}

/** exp(−x) I_order(x), by Schläfli's integrals and the midpoint rule. */
function scaledBessel(order, x) {
  const mean = (f) => seeds(4000).reduce((total, k) => total + f((k + 0.5) / 4000), 0) / 4000;
  const around = mean((u) => Math.exp(x * (Math.cos(Math.PI * u) - 1)) * Math.cos(order * Math.PI * u));
  const beyond = mean((u) => 60 * u * u * Math.exp(-x * (Math.cosh(20 * u ** 3) + 1) - order * 20 * u ** 3));
  return around - (Math.sin(order * Math.PI) * beyond) / Math.PI;
}

/** The chance that a planar Brownian motion stays in a wedge (Iyengar 1985). */
export function noTouchPrice({ spots, vols, barrier, correlation: rho, maturity, rate }) {
  const [a, b] = spots.map((spot, i) => Math.log(spot / barrier) / vols[i] / Math.sqrt(maturity));
  const across = (a - rho * b) / Math.sqrt(1 - rho * rho);
  const [wedge, angle, radius] = [Math.acos(-rho), Math.atan2(b, across), Math.hypot(b, across)];
  const terms = seeds(40).map((k) => {
    const order = ((2 * k + 1) * Math.PI) / wedge;
    const bessels = scaledBessel((order + 1) / 2, radius ** 2 / 4) + scaledBessel((order - 1) / 2, radius ** 2 / 4);
    return (Math.sin(order * angle) * bessels) / (2 * k + 1);
  });
  return Math.exp(-rate * maturity) * Math.sqrt(2 / Math.PI) * radius * terms.reduce((x, y) => x + y);
}

/** A note on one asset with three observations. The first is often tomorrow, with the spot beside a barrier. */
export function shortNote(seed) {
  const { between, pick } = seeded(seed + 8_000_000);
  const maturity = between(0.5, 3);
  const observationTimes = [pick([DAY, DAY, maturity / 3]), (2 * maturity) / 3, maturity];
  return {
    ...{ type: "note", maturity, observationTimes, rate: between(0, 0.06), dividends: 0.02, vols: between(0.15, 0.5) },
    ...{ initialSpots: [100], spots: [pick([100, 75, 60]) * between(0.985, 1.015)], strike: pick([1, 0.8]) },
    ...{ coupon: 0.03, couponBarrier: 0.75, autocallBarrier: [1, 0.95, 0.9], maturityCoupon: pick([0, 0.1]) },
    ...{ knockIn: 0.6, barrierTimes: observationTimes, ...pick([{}, { memory: true, unpaidCoupons: 0.03 }]) },
  };
}

/** Its rules followed one by one, with nested midpoint rules in the chance, cut at every level. */
export function shortNotePrice(trade, points = 24) {
  const { observationTimes: times, vols, rate, dividends, coupon, couponBarrier, knockIn, strike } = trade;
  const after = (k, level, owed, wasIn) => {
    const isPaid = level >= couponBarrier;
    const [paid, isIn] = [isPaid ? coupon + owed : 0, wasIn || level <= knockIn];
    const discount = Math.exp(-rate * times[k]);
    if (level >= trade.autocallBarrier[k]) return discount * (paid + 1);
    if (k === times.length - 1)
      return discount * (paid + (isIn ? Math.min(1, level / strike) : 1 + trade.maturityCoupon));
    return discount * paid + before(k + 1, level, isPaid || !trade.memory ? 0 : owed + coupon, isIn);
  };
  const before = (k, level, owed, isIn) => {
    const time = times[k] - (times[k - 1] ?? 0);
    const [mean, deviation] = [Math.log(level) + (rate - dividends - vols ** 2 / 2) * time, vols * Math.sqrt(time)];
    const levels = [0, knockIn, couponBarrier, strike, trade.autocallBarrier[k], Infinity].sort((a, b) => a - b);
    const chances = levels.map((cut) => normal((Math.log(cut) - mean) / deviation));
    let total = 0;
    chances.slice(1).forEach((high, j) => {
      const width = (high - chances[j]) / points;
      for (let n = 0; n < points && width > 1e-12; n++) {
        const z = -Math.SQRT2 * erfcinv(2 * (chances[j] + (n + 0.5) * width));
        total += width * after(k, Math.exp(mean + deviation * z), owed, isIn);
      }
    });
    return total;
  };
  return 100 * before(0, trade.spots[0] / 100, trade.unpaidCoupons ?? 0, false);
}
