// Seeded random notes and barriers watched on dates, with the hard corners over-represented: a spot on or beside a level,
// a first date tomorrow, and markets with curves, dividends and quantos.
import { onMarket } from "./market-trades.js";
import { seeded, seeds } from "./trades.js";

const DAY = 1 / 365;
const MARKETS = {
  models: [undefined, "escrowed", "proportional"],
  shapes: [undefined, "same", "different"],
  tame: true,
};

/** A market, and up to so many dates, of which the last is the maturity. */
function setting(seed, assets, mostDates) {
  const random = seeded(seed + 7919);
  const { between, pick, next } = random;
  const each = (make) => seeds(assets).map(make);
  const flat = {
    spots: each(() => between(50, 150)),
    vols: each(() => between(0.12, assets === 1 ? pick([0.4, 0.4, 0.9]) : 0.45)),
    ...(assets > 1 && {
      correlation: pick([between(0.2, 0.7), between(-0.6, 0.85)]),
      payoff: pick(["worst", "worst", "best"]),
    }),
    maturity: Math.round(pick([between(60, 365), between(365, 1500)])) / 365,
    rate: between(-0.01, 0.07),
    dividends: each(() => between(0, 0.05)),
  };
  const market = next() < 0.5 ? flat : onMarket(flat, seed, MARKETS);
  const count = Math.ceil(between(1, mostDates));
  const first = pick([DAY, DAY, 7 * DAY, market.maturity / count, market.maturity / count]);
  const times = seeds(count).map((k) => market.maturity - ((market.maturity - first) * (count - 1 - k)) / (count - 1));
  /** A share of a level: on it, within a day's move or two, or anywhere. */
  const near = () => pick([1, Math.exp(between(-0.02, 0.02)), Math.exp(between(-0.3, 0.3))]);
  return { ...random, market, times, near, each };
}

/** `isCallable` gives the issuer a call on some observations. */
export function randomNote(seed, assets, mostDates, isCallable = false) {
  const { between, pick, next, market, times, near, each } = setting(seed, assets, mostDates);
  const every = Math.max(1, Math.floor(times.length / pick([4, 8, 12])));
  const observationTimes = times.filter((_, k) => k === 0 || (times.length - 1 - k) % every === 0);
  const [knockIn, couponBarrier, call] = [between(0.5, 0.85), between(0.6, 0.95), between(0.9, 1.1)];
  const [standing, lag, memory] = [pick([knockIn, couponBarrier, call, 1]), pick([0, 7 * DAY]), next() < 0.6];
  const performances = each((i) => standing * near() * (i && next() < 0.5 ? between(0.9, 1.3) : 1));
  const coupon = Math.min(0.2, (between(0.03, 0.15) * market.maturity) / observationTimes.length);
  const stepDown = observationTimes.map((_, k) => (next() < 0.15 ? 0 : call - (0.2 * k) / observationTimes.length));
  return {
    ...market,
    type: "note",
    initialSpots: market.spots.map((spot, i) => spot / performances[i]),
    principal: pick([100, 1000]),
    strike: pick([1, 1, between(0.7, 1.1)]),
    observationTimes,
    paymentTimes: observationTimes.map((time) => time + lag),
    coupon: pick([coupon, observationTimes.map(() => coupon * between(0.5, 1.5))]),
    couponBarrier: pick([couponBarrier, couponBarrier, 0, stepDown]),
    autocallBarrier: isCallable ? pick([0, 0, call + 0.1]) : pick([call, stepDown, 0]),
    knockIn,
    barrierTimes: pick([[market.maturity], observationTimes, times, times]),
    maturityCoupon: pick([0, 0, between(0, 0.2)]),
    knockedIn: next() < 0.1,
    ...(memory && { memory, unpaidCoupons: pick([0, 2 * coupon]) }),
    ...(isCallable && { callTimes: observationTimes.filter((_, k) => k === 0 || next() < 0.7) }),
  };
}

export function randomWatched(seed, assets, mostDates) {
  const { between, pick, next, market, times, near } = setting(seed, assets, mostDates);
  const weights = market.spots.map((spot) => (assets > 1 ? (100 * near()) / spot : 1));
  const underlying = (market.payoff === "best" ? Math.max : Math.min)(
    ...market.spots.map((spot, i) => weights[i] * spot),
  );
  const barrierType = pick(["down-out", "up-out", "down-in", "up-in"]);
  const away = pick([0, between(-0.01, 0.02), between(0, 0.4), between(0, 0.4)]);
  return {
    ...market,
    type: pick(["put", "call"]),
    ...(assets > 1 && { weights }),
    strike: underlying * near(),
    barrierType,
    barrier: underlying * Math.exp(barrierType.startsWith("up") ? away : -away),
    barrierTimes: next() < 0.2 ? times.slice(0, -1) : times,
    rebate: pick([0, between(0, 0.1) * underlying]),
    ...(next() < 0.3 && { payout: 100 }),
  };
}

/** A trade on two assets and a flat market, with a third asset put in at any place. */
function withThird(pair, place, third, correlations) {
  const { between } = seeded(place);
  const put = (list, entry) => [...list.slice(0, place % 3), entry, ...list.slice(place % 3)];
  const [a, b] = correlations;
  const rows = put([put([1, pair.correlation], a), put([pair.correlation, 1], b)], put([a, b], 1));
  const own = { spots: 100, vols: between(0.15, 0.3), dividends: 0.01, ...third };
  return {
    ...pair,
    correlation: rows,
    ...Object.fromEntries(Object.keys(own).map((name) => [name, put(pair[name], own[name])])),
  };
}

const isFlatPair = (trade) =>
  trade.vols && trade.dividends && !trade.cashDividends && !trade.fxVols && !trade.assetRates;

function flatPair(draw, seed) {
  for (let attempt = 0; ; attempt++) {
    const trade = draw(seed + 1e6 * attempt, 2, 3);
    if (isFlatPair(trade)) return trade;
  }
}

/** A note on three correlated assets, one of which is too far off ever to count, and the note on the other two. */
export function noteWithBystander(seed) {
  const pair = flatPair(randomNote, seed);
  const initialSpots = pair.payoff === "best" ? 1e7 : 1e-3;
  const lean = 0.4 * Math.sqrt((1 + pair.correlation) / 2);
  return { pair, trade: withThird(pair, seed, { initialSpots }, [lean, 1.2 * lean]) };
}

/**
 * A digital that pays if no asset is ever past the barrier and all end beyond the strike. The third asset is independent,
 * so its chance of paying is the product of those on the pair and on the third alone.
 */
export function digitalWithStranger(seed) {
  const drawn = flatPair(randomWatched, seed);
  const { between } = seeded(seed);
  const isBest = drawn.payoff === "best";
  const edge = (isBest ? Math.max : Math.min)(...drawn.spots.map((spot, i) => drawn.weights[i] * spot));
  const barrier = edge * Math.exp((isBest ? 1 : -1) * Math.abs(Math.log(drawn.barrier / edge)));
  const pair = {
    ...drawn,
    type: isBest ? "put" : "call",
    barrierType: isBest ? "up-out" : "down-out",
    barrier,
    rebate: 0,
    payout: 1,
  };
  const [spots, vols] = [edge * between(0.98, 1.02), between(0.15, 0.4)];
  const { weights, correlation, payoff, ...common } = pair;
  return {
    pair,
    alone: { ...common, spots: [spots], vols, dividends: 0.01 },
    trade: withThird(pair, seed, { spots, vols, weights: 1 }, [0, 0]),
  };
}
