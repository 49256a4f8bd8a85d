// Seeded trades on volatility surfaces.
import { seeded, seeds } from "./trades.js";

const DAY = 1 / 365;
const EXPIRIES = [0.04, 0.12, 0.3, 0.55, 0.8, 1.4, 2];

/**
 * Made-up quotes for spots of 100, as ragged as an index's: skewed, with noise, and with steep wings at the first expiry.
 * @param hasArbitrage whether total variance falls at the fourth expiry, which leaves a slice with next to no volatility
 */
export function raggedSurface(seed, assets, hasArbitrage = false) {
  const { between } = seeded(seed + 3_000_000);
  const quotes = seeds(assets).flatMap((asset) => {
    const [level, skew] = [between(0.15, 0.32), between(0.1, 0.35)];
    return EXPIRIES.flatMap((time, k) =>
      [72, 80, 86, 92, 97, 102, 108, 115, 125].map((strike) => {
        const z = Math.log(strike / 100) / time ** 0.35;
        const vol = level * Math.sqrt(1 - 6 * skew * z + 12 * (skew * z) ** 2 + 0.8 * z * z) + between(-0.002, 0.002);
        return [asset + 1, time, strike, hasArbitrage && asset === 0 && k === 3 ? 0.7 * vol : vol];
      }),
    );
  });
  return [["asset", "expiry", "strike", "vol"], ...quotes];
}

/** A few surfaces serve all seeds, as each takes a while to fit. One in three holds calendar arbitrage. */
export function raggedMarket(seed, assets = 1) {
  const variety = seed % 6;
  const extras = [
    {},
    { rateCurve: [[0.25, 0.01], [1, 0.04]], rate: undefined }, // prettier-ignore
    { fxVols: 0.15, fxCorrelation: -0.6, assetRates: 0.05 },
    { cashDividends: [[0.2, 1.5], [0.7, 2]] }, // prettier-ignore
  ];
  const spots = seeds(assets).map(() => 100);
  const volSurface = raggedSurface(variety, assets, variety % 3 === 1);
  return { spots, rate: 0.04, dividends: 0.01, ...extras[variety % 4], volSurface, method: "combination" };
}

const strikeOf = (seed, spot) => {
  const { pick, between } = seeded(seed + 1_000_000);
  return { type: pick(["put", "call"]), strike: spot * between(0.8, 1.2), maturity: pick([0.1, 0.5, 0.55, 1, 2.5]) };
};

function barrierOf(seed, spot) {
  const { pick, between } = seeded(seed);
  const isUp = pick([true, false]);
  const distance = pick([0.01, between(0.08, 0.35), between(0.08, 0.35)]);
  const barrierType = `${isUp ? "up" : "down"}-${pick(["in", "out"])}`;
  return { barrierType, barrier: spot * (isUp ? 1 + distance : 1 - distance), rebate: spot * pick([0, 0.03]) };
}

export function noteTerms(seed, assets = 1) {
  const { pick, between } = seeded(seed);
  const [knockIn, first] = [between(0.55, 0.85), pick([DAY, 0.1, 0.25, 0.25])];
  const observationTimes = seeds(pick([2, 4, 6])).map((_, k) => first + k / 4);
  return {
    type: "note",
    initialSpots: seeds(assets).map(
      (_, i) => 100 / (i === 0 ? pick([1, 0.95, 1.05, 1.04 * knockIn]) : between(0.9, 1.1)),
    ),
    maturity: observationTimes.at(-1),
    observationTimes,
    coupon: 0.025,
    couponBarrier: pick([0, knockIn, 0.85]),
    ...pick([{}, { memory: true, unpaidCoupons: pick([0, 0.025]) }]),
    ...pick([{}, { autocallBarrier: 1 }, { autocallBarrier: 0.95 }, { callTimes: observationTimes.slice(0, -1) }]),
    knockIn,
    barrierTimes: pick(["maturity", observationTimes, "continuous"]),
  };
}

/** The terms of each kind of contract on one asset, given a seed and the spot. */
export const CONTRACTS = {
  "early exercise": (seed, spot) => {
    const terms = strikeOf(seed, spot);
    const exerciseTimes = [0.3, 0.6, 1].map((share) => share * terms.maturity);
    return { ...terms, ...seeded(seed).pick([{ exercise: "american" }, { exercise: "bermudan", exerciseTimes }]) };
  },
  barrier: (seed, spot) => ({ ...strikeOf(seed, spot), ...barrierOf(seed, spot) }),
  "barrier on dates": (seed, spot) => {
    const terms = { ...strikeOf(seed, spot), ...barrierOf(seed, spot) };
    return { ...terms, barrierTimes: seeded(seed + 1).pick(["monthly", "maturity", [terms.maturity / 2]]) };
  },
  digital: (seed, spot) => {
    const barrier = { ...barrierOf(seed, spot), rebate: 0 };
    const watched = seeded(seed + 1).pick([{}, barrier, { ...barrier, barrierTimes: "quarterly" }]);
    return { ...strikeOf(seed, spot), payout: 10, ...watched };
  },
  compound: (seed, spot) => {
    const terms = strikeOf(seed, spot);
    const outerType = seeded(seed).pick(["put", "call"]);
    return { ...terms, outerType, outerStrike: 0.05 * spot, outerMaturity: 0.4 * terms.maturity };
  },
  note: (seed, spot) => {
    const terms = noteTerms(seed);
    return { ...terms, initialSpots: [(terms.initialSpots[0] * spot) / 100] };
  },
};
