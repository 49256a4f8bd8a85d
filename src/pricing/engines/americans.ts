// Americans on one asset under Black–Scholes: by the exercise boundary's integral equation where the market is constant
// and there is one boundary, and else on trinomial lattices.
import { NODES } from "../../engines/integral-equation/collocation.js";
import { BoundaryScheme, jobOf } from "../../engines/integral-equation/scheme.js";
import { putOf, readDerivatives } from "../../engines/integral-equation/solve.js";
import { type Timeline, timelineOf } from "../../engines/trinomial/periods.js";
import { STEPS, TrinomialScheme } from "../../engines/trinomial/scheme.js";
import { PLACE } from "../../engines/trinomial/solve.js";
import { logGrowth } from "../../market/market.js";
import { attached } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import { earlyExerciseCanPay } from "../../models/early-exercise.js";
import { constantGreeks, oneAssetOf } from "../../models/one-asset.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { isAmerican } from "../../products/product.js";
import { bumpedTrades, type Readings } from "../bumps.js";
import type { Engine, GreekRule } from "../engine.js";
import { ADJUSTMENTS, LAW_AT_MATURITY } from "../features.js";
import { FORWARD } from "../stencils.js";
import { LINEAR } from "./closed-form.js";

/** See `GreekRule.aim`. */
const GREEKS_AIM = { boundary: 1e-4, lattice: 5e-3 };
/** The operations that a lattice's Greeks may take. Next to the boundary they would otherwise go on for little gain. */
const MOST_GREEK_WORK = 5e7;
/** Over the life. With less, rounding hides the boundary. */
const LEAST_DEVIATION = 1e-5;
/** The most drift in deviations, and the most rate or yield, over the life. Beyond them the grids do better. */
const MOST = { boundaryDrift: 10, latticeDrift: 4, carry: 5 };

export const EXERCISE_BOUNDARY: Engine<BoundaryScheme> = {
  title: "The exercise boundary's integral equation",
  method: "analytic",
  offers: [{ features: [...LINEAR, "american", ...ADJUSTMENTS], assets: 1 }],

  declines(trade) {
    const option = oneAssetOf(trade);
    const { r, q, vol } = putOf(option);
    // Early exercise cannot pay, so this is priced as a European.
    if (option.maturity === 0 || (option.strike > 0 && r <= 0 && q >= 0)) return false;
    if (option.strike <= 0 || r < 0 || vol < LEAST_DEVIATION) return true;
    return Math.abs(r - q) > MOST.boundaryDrift * vol || Math.max(r, Math.abs(q)) > MOST.carry;
  },

  schemes: (trade) => [new BoundaryScheme(oneAssetOf(trade))].values(),

  *greekRules(trade, { problem, order: last }) {
    for (let order = last - 1; order < NODES.length; order++) {
      yield {
        problem,
        jobs: [jobOf(order, true)],
        aim: GREEKS_AIM.boundary,
        read: ([values]) => constantGreeks(trade, readDerivatives(values)),
      };
    }
  },
};

const ownTimeline = attached((trade: ResolvedTrade) => timelineOf(trade.market, oneAssetOf(trade)));

/** A period with a smaller share of the mean forward variance would carry a kink unsmoothed. */
const LEAST_PACE = 0.02;

function isOffTheLattice(trade: ResolvedTrade): boolean {
  const { strike, vol, maturity } = oneAssetOf(trade);
  const deviation = vol * Math.sqrt(maturity);
  if (strike <= 0 || deviation < LEAST_DEVIATION) return true;
  const { periods } = ownTimeline(trade);
  if (periods.some(({ years, variance }) => variance < LEAST_PACE * vol * vol * years)) return true;
  const drifts = periods.map(({ start, end }) =>
    Math.abs(Math.log((end.asset * start.strike) / (start.asset * end.strike))),
  );
  const rates = periods.map(({ start, end }) => Math.abs(Math.log(end.strike / start.strike)));
  return sum(drifts) > MOST.latticeDrift * deviation || sum(rates) > MOST.carry;
}

const READINGS: Readings = {
  byTerm: { spots: (sums) => [sums[1]] },
  gamma: (sums) => [[sums[2]]],
  theta: (sums) => sums[3],
};

/**
 * Under proportional dividends the spot also sets the share that each of them takes. These are the timelines with the
 * same spot, but the shares of one that is higher or lower by `step` of itself.
 */
function withOtherShares(trade: ResolvedTrade): { step: number; timelines: Timeline[] } {
  const [{ market }, option] = [trade, oneAssetOf(trade)];
  if (market.cashDividends?.model !== "proportional") return { step: 1, timelines: [] };
  const [spot] = market.spots;
  const step = 0.1 * Math.min(0.3, option.vol * Math.sqrt(option.maturity), lawOf(trade).spots[0] / spot);
  const timelines = [1 + step, 1 - step].map((ratio) =>
    timelineOf({ ...market, spots: [ratio * spot] }, option, 1 / ratio),
  );
  return { step, timelines };
}

type Values = readonly (readonly number[])[];

/** The price, delta, gamma and theta of one unit, from a lattice's own values and those with other shares. */
function bySpotAndTime(trade: ResolvedTrade, [own, up = own, down = own]: Values, step: number): number[] {
  const { years, variance, start, end } = ownTimeline(trade).periods[0];
  const [price, first, second] = [own[PLACE.price], own[PLACE.first], own[PLACE.second]];
  const byShares = (place: number) => (up[place] - down[place]) / (2 * step);
  const bend = (up[PLACE.price] - 2 * price + down[PLACE.price]) / (step * step);
  // Holding the asset fixed as time passes moves y, and brings the dividends nearer, which makes their shares larger.
  const [discounting, growth] = [Math.log(start.strike / end.strike), logGrowth(trade.market, 0, years)];
  const slide = Math.log(end.asset / start.asset) + discounting + (growth * start.escrow) / start.asset;
  const change =
    discounting * price - slide * first - (variance * (first + second)) / 2 - growth * byShares(PLACE.price);
  return [
    price,
    (first + byShares(PLACE.price)) / start.asset,
    (second + 2 * byShares(PLACE.first) + bend) / start.asset ** 2,
    own[PLACE.isExercised] ? 0 : change / years,
  ];
}

/** Each rule extrapolates from two lattices, on which every bumped trade is priced. */
function* latticeRules(trade: ResolvedTrade, scheme: TrinomialScheme): Iterable<GreekRule> {
  const option = oneAssetOf(trade);
  const { trades, read } = bumpedTrades(trade, FORWARD, READINGS);
  const shares = withOtherShares(trade);
  const bumped = trades.slice(1).map(({ market }) => timelineOf(market, option));
  const timelines = [ownTimeline(trade), ...bumped, ...shares.timelines];
  const latticesOf = (steps: number) => {
    const [job, own] = [scheme.jobOf(steps), scheme.solved(steps)];
    const known = own ? [own] : [];
    return { known, jobs: timelines.map((_, timeline) => ({ ...job, timeline })).slice(known.length) };
  };
  const problem = { ...scheme.problem, timelines };
  const extrapolated = ([coarse, fine]: readonly Values[], numbers: (own: Values) => number[]) => {
    // Where only one of them exercises today, their errors have nothing in common.
    const before = numbers(coarse[0][PLACE.isExercised] === fine[0][PLACE.isExercised] ? coarse : fine);
    return numbers(fine).map((value, k) => option.amount * (2 * value - before[k]));
  };
  const prices = (own: Values) => trades.map((_, k) => own[own[0][PLACE.isExercised] ? 0 : k][PLACE.price]);
  const sums = (own: Values) =>
    bySpotAndTime(trade, [own[0], ...(own[0][PLACE.isExercised] ? [] : own.slice(trades.length))], shares.step);
  for (let steps = STEPS.first / 2, before = latticesOf(steps / 2); steps <= STEPS.most; steps *= 2) {
    const [coarse, fine] = [before, latticesOf(steps)];
    yield {
      problem,
      jobs: [...coarse.jobs, ...fine.jobs],
      aim: GREEKS_AIM.lattice,
      mostWork: MOST_GREEK_WORK,
      read(values) {
        const count = coarse.jobs.length;
        const both = [
          [...coarse.known, ...values.slice(0, count)],
          [...fine.known, ...values.slice(count)],
        ];
        return read(extrapolated(both, prices), extrapolated(both, sums));
      },
    };
    before = fine;
  }
}

export const TRINOMIAL: Engine<TrinomialScheme> = {
  title: "Trinomial lattices on one asset",
  method: "analytic",
  offers: [{ features: [...LINEAR, "american", ...LAW_AT_MATURITY, "spot"], assets: 1 }],
  // An offer also covers the trades that lack a feature, but a lattice always allows early exercise.
  declines: (trade) => (!isAmerican(trade.product) && earlyExerciseCanPay(trade)) || isOffTheLattice(trade),
  schemes: (trade) => [new TrinomialScheme(oneAssetOf(trade), ownTimeline(trade))].values(),
  greekRules: latticeRules,
};
