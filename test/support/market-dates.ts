// What the convolutions on one and two assets share: the dates of a backward induction, and Richardson's extrapolation
// from Bermudans to an American.
import { fallOf, median } from "./market-oracles.js";
import { seeds } from "./trades.js";

/** Less variance than this is the rounding of none. */
export const STILL = 1e-14;

/** The time by which the first asset has gathered a share of a period's variance, or if it has none, of its length. */
function timeAt(market, from, to, share) {
  const [low, high] = [from, to].map((t) => market.covariance(0, 0, t));
  let time = from + share * (to - from);
  for (let k = 0; k < 50 && high - low > STILL; k++) {
    const miss = share - (market.covariance(0, 0, time) - low) / (high - low);
    if (Math.abs(miss) < 1e-10) break;
    const slope = (market.covariance(0, 0, time + 1e-7) - market.covariance(0, 0, time)) / 1e-7;
    time = Math.max(from, time + (miss * (high - low)) / slope);
  }
  return time;
}

/** Cuts a period into steps of equal variance, and gives the end of each. */
export const stepEnds = (market, from, to, steps) =>
  seeds(steps, 1).map((k) => (k === steps ? to : timeAt(market, from, to, k / steps)));

/**
 * The periods between breaks and exercise times, each with its dates. An American has about `dates` × `split` of them,
 * closer together near today so that a spot near the boundary sees many.
 */
export function periodsOf({ maturity, exercise, exerciseTimes = [] }, market, dates = 1, split = 1) {
  const isAmerican = exercise === "american";
  const fixed = [0, maturity, ...market.breaks, ...exerciseTimes];
  const early = (isAmerican ? [maturity / 64, maturity / 8] : []).filter((cut) =>
    fixed.every((time) => Math.abs(time - cut) > cut / 3),
  );
  const ends = [...new Set([...fixed, ...early])].sort((a, b) => a - b);
  return ends.slice(1).map((to, k) => {
    const from = ends[k];
    const steps = isAmerican ? split * Math.ceil((dates * (to - from)) / Math.sqrt(maturity * to)) : 1;
    return { from, to, times: stepEnds(market, from, to, steps) };
  });
}

export const mayExercise = ({ maturity, exercise, exerciseTimes = [] }, t) =>
  exercise === "american" || t === maturity || exerciseTimes.includes(t);

/**
 * For one asset, the range of x that matters at the end of each period, before its dividend. It stops where the price
 * is 1e-5 of its median, since so small a price is worth what 0 is.
 */
export function rangesOf(market, periods) {
  let [low, high, before] = [0, 0, 0];
  return periods.map(({ to }) => {
    const variance = market.covariance(0, 0, to);
    const reach = 7 * Math.sqrt(variance);
    const range = [low - (reach - before), high + (reach - before) + variance];
    const floor = Math.min(range[0], Math.log((1e-5 * median(market, 0, 0)) / median(market, 0, to)));
    low = Math.max(floor, fallOf(market, 0, to)(range[0]));
    high = fallOf(market, 0, to)(range[1] - variance);
    before = reach;
    return range;
  });
}

/**
 * An American from Bermudans whose dates double. Their shortfall is a Δt + b Δt^(3/2) + … (Howison 2007), so two rounds
 * of extrapolation leave the last two values, and these differ by more than the later one is wrong. Where
 * the holder exercises on a ridge of the payoff, which a Bermudan steps over, the shortfall starts at √Δt.
 */
export function towardsAmerican(values, first = 1) {
  const round = (row, power) => row.slice(1).map((value, k) => value + (value - row[k]) / (2 ** power - 1));
  const once = round(values, first);
  const [before, price] = round(once, first + 0.5).slice(-2);
  return { price, error: Math.abs(price - before) + Math.abs(price - once.at(-1)) / 4 };
}
