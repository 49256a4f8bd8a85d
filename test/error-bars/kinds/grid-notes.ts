// Notes, rebates and barriers on several assets, on the ADI grids.
import { price } from "../../../src/index.js";
import { crankNicolson } from "../../support/crank-nicolson.js";
import { barrierOnExtreme, reverseConvertible } from "../../support/reflection.js";
import { seeded, seeds } from "../../support/trades.js";

const DAY = 1 / 365;

/** Independent assets, the first of which may be next to the barrier. */
function market(seed, assets, barrier) {
  const { pick, between } = seeded(seed + 7_000_000);
  const near = barrier * (barrier < 1 ? pick([1.003, 1.03]) : pick([0.997, 0.97]));
  return {
    method: "combination",
    tolerance: assets > 2 ? 5e-4 : 1e-4,
    initialSpots: seeds(assets).map(() => 100),
    spots: seeds(assets).map((_, i) => 100 * (i === 0 && seed % 2 ? near : between(0.92, 1.08))),
    vols: seeds(assets).map(() => between(0.15, 0.45)),
    ...(assets > 1 && { correlation: 0 }),
    rate: between(-0.01, 0.06),
    dividends: between(0, 0.04),
    maturity: between(0.3, 2),
  };
}

function convertible(seed) {
  const { pick, between } = seeded(seed);
  const knockIn = between(0.5, 0.85);
  const terms = { knockIn, coupon: 0.05, maturityCoupon: pick([0, 0.04]), strike: pick([1, 0.9]) };
  return { ...market(seed, [1, 2, 2, 1, 3][seed % 5], knockIn), ...terms, type: "note", barrierTimes: "continuous" };
}

function option(seed) {
  const { pick, between } = seeded(seed);
  const isUp = pick([true, false]);
  const barrier = isUp ? between(1.15, 1.5) : between(0.6, 0.85);
  return {
    ...market(seed, [1, 2, 2, 1, 3][seed % 5], barrier),
    type: pick(["put", "call"]),
    payoff: isUp ? "best" : "worst",
    strike: between(0.9, 1.1),
    barrier,
    barrierType: `${isUp ? "up" : "down"}-${pick(["in", "out"])}`,
    rebate: pick([0, 3, 3]),
  };
}

/** With step-down calls or an issuer's, and perhaps an observation tomorrow. */
function phoenix(seed) {
  const { pick, between } = seeded(seed);
  const [assets, knockIn] = [pick([1, 2, 2]), between(0.55, 0.8)];
  const first = pick([DAY, 0.1, 0.25]);
  const observationTimes = seeds(4).map((_, k) => first + k / 4);
  return {
    ...market(seed, assets, knockIn),
    ...(assets > 1 && { correlation: between(-0.3, 0.85), payoff: pick(["worst", "worst", "best"]) }),
    type: "note",
    maturity: observationTimes[3],
    observationTimes,
    paymentTimes: observationTimes.map((time) => time + 0.02),
    coupon: 0.03,
    couponBarrier: pick([knockIn, 0.85]),
    ...pick([{}, { memory: true, unpaidCoupons: 0.03 }]),
    ...pick([{ autocallBarrier: [1, 0.97, 0.94, 0.9] }, { callTimes: observationTimes.slice(0, 3) }]),
    knockIn,
    barrierTimes: pick(["maturity", observationTimes]),
  };
}

/** The issuer's call keeps it on the grids, however near the barrier is. */
function daily(seed) {
  const { between } = seeded(seed);
  const knockIn = between(0.65, 0.85);
  const terms = { type: "note", maturity: 0.25, coupon: 0.03, knockIn, barrierTimes: "daily", callTimes: [0.125] };
  const curve = seed % 4 > 1 && { vols: undefined, volCurve: [[0.06, 0.4, 0.2], [0.15, 0.3, 0.3], [0.25, 0.27, 0.36]] }; // prettier-ignore
  return { ...market(seed, 2, knockIn), ...terms, ...curve, correlation: between(0, 0.85) };
}

/** The issuer may call, and the knock-in is continuous. */
function callable(seed, assets = 1) {
  const { pick, between } = seeded(seed);
  const knockIn = between(0.6, 0.85);
  const terms = market(seed, assets, knockIn);
  const observationTimes = [0.25, 0.5, 0.75, 1].map((share) => share * terms.maturity);
  const coupons = { coupon: 0.025, ...pick([{}, { couponBarrier: 0.85, memory: assets === 1 }]) };
  const calls = { observationTimes, callTimes: observationTimes.slice(0, 3) };
  return { ...terms, ...coupons, ...calls, type: "note", knockIn, barrierTimes: "continuous" };
}

const geometric = (barrierTimes, tolerance) => (seed) => ({
  ...callable(seed, 2),
  payoff: "geometric",
  correlation: 0.4,
  barrierTimes,
  tolerance,
});

/** A geometric mean of two lognormal assets is one. */
function asOneAsset({ spots, vols: [a, b], correlation, dividends, payoff: _, ...terms }) {
  const variance = (a * a + b * b + 2 * correlation * a * b) / 4;
  const own = { vols: Math.sqrt(variance), dividends: dividends + (a * a + b * b) / 4 - variance / 2 };
  return crankNicolson({ ...terms, ...own, spots: [Math.sqrt(spots[0] * spots[1])], initialSpots: [100] }, 1);
}

function american(seed) {
  const { pick, between } = seeded(seed);
  const barrier = pick([between(1.1, 1.4), between(0.65, 0.9)]);
  const terms = {
    type: pick(["put", "call"]),
    strike: between(0.9, 1.1),
    exercise: "american",
    rebate: pick([2, 10, 30]),
  };
  return { ...market(seed, 1, barrier), ...terms, barrier, barrierType: barrier > 1 ? "up-out" : "down-out" };
}

const closed = (oracle) => (trade) => ({ price: oracle(trade), error: 2e-5 });
const bySeries = (trade) => price({ ...trade, method: "spectral", tolerance: 1e-5 });

export const GRID_NOTES = {
  "grid note, watched continuously": { count: 12, draw: convertible, truth: closed(reverseConvertible) },
  "grid note, watched on dates": { count: 14, draw: phoenix, truth: bySeries },
  "grid note, watched daily": { count: 4, draw: daily, truth: bySeries },
  // At this tolerance a shifted barrier stands for the dates, unless the spot is next to it.
  "grid note, shifted": { count: 4, draw: (seed) => ({ ...daily(2 * seed), tolerance: 3e-4 }), truth: bySeries },
  "grid note, called and watched continuously": { count: 8, draw: callable, truth: (terms) => crankNicolson(terms) },
  "grid note, sampled": { count: 4, draw: geometric("continuous", 2e-3), truth: asOneAsset },
  "grid note, across the axes": { count: 8, draw: geometric("quarterly", 3e-4), truth: asOneAsset },
  "American with a rebate": { count: 10, draw: american, truth: (terms) => crankNicolson(terms) },
  "barrier on the worst or best, with a rebate": { count: 14, draw: option, truth: closed(barrierOnExtreme) },
};
