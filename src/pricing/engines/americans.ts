// Americans on one asset under Black–Scholes: by the exercise boundary's integral equation where the market is constant
// and there is one boundary, and else on trinomial lattices.
import { NODES } from "../../engines/integral-equation/collocation.js";
import { BoundaryScheme } from "../../engines/integral-equation/scheme.js";
import { putOf, readDerivatives } from "../../engines/integral-equation/solve.js";
import { SLOPE } from "../../engines/trinomial/adjoint.js";
import { type Amounts, type Timeline, timelineOf } from "../../engines/trinomial/periods.js";
import { STEPS, TrinomialScheme } from "../../engines/trinomial/scheme.js";
import { PLACE } from "../../engines/trinomial/solve.js";
import { logGrowth } from "../../market/market.js";
import { attached } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import { earlyExerciseCanPay } from "../../models/early-exercise.js";
import { type Exposure, lognormalGreeks } from "../../models/lognormal-greeks.js";
import { constantGreeks, oneAssetOf } from "../../models/one-asset.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import type { Sensitivities } from "../../models/sensitivities.js";
import { isAmerican } from "../../products/product.js";
import type { Engine, GreekRule } from "../engine.js";
import { ADJUSTMENTS, LAW_AT_MATURITY } from "../features.js";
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

  *greekRules(trade, scheme) {
    for (let order = scheme.order - 1; order < NODES.length; order++) {
      yield {
        problem: scheme.problem,
        jobs: [scheme.jobOf(order, true)],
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

/** @param numbers those of `bySpotAndTime`, and then a lattice's slopes */
function latticeGreeks(trade: ResolvedTrade, [, delta, gamma, theta, ...slopes]: readonly number[]): Sensitivities {
  const { periods, last } = ownTimeline(trade);
  const byTime: Exposure[] = [];
  const add = (time: number, isCum: boolean, { escrow }: Amounts) => {
    const at = SLOPE.count * byTime.length;
    const byAsset = slopes[at + SLOPE.asset];
    const byEscrow = escrow > 0 ? [slopes[at + SLOPE.escrow] / escrow] : undefined;
    // The asset's amount is its prepaid forward less half its variance.
    const byCovariance = [[2 * slopes[at + SLOPE.variance] - byAsset]];
    byTime.push({ time, isCum, byPrepaid: [byAsset], byEscrow, byDiscount: slopes[at + SLOPE.strike], byCovariance });
  };
  periods.forEach(({ start, end, until }, k) => {
    add(k > 0 ? periods[k - 1].until : 0, false, start);
    add(until, true, end);
  });
  add(trade.product.maturity, false, last);
  // What `spot` dividends take is in the slopes already.
  const market =
    trade.market.cashDividends?.model === "spot" ? { ...trade.market, cashDividends: undefined } : trade.market;
  const byCurves = lognormalGreeks({ ...trade, market }, { byTime, second: [[0]] }, theta);
  return { ...byCurves, delta: [delta], gamma: [[gamma]], theta };
}

/** Each rule extrapolates from two lattices. */
function* latticeRules(trade: ResolvedTrade, scheme: TrinomialScheme): Iterable<GreekRule> {
  const { amount } = oneAssetOf(trade);
  const shares = withOtherShares(trade);
  const problem = { ...scheme.problem, timelines: [ownTimeline(trade), ...shares.timelines] };
  const jobsOf = (steps: number) =>
    problem.timelines.map((_, timeline) => scheme.jobOf(steps, timeline, timeline === 0));
  const numbersOf = (values: Values) => {
    const [own] = values;
    return bySpotAndTime(trade, own[PLACE.isExercised] ? [own] : values, shares.step).concat(own.slice(PLACE.slopes));
  };
  for (let steps = STEPS.first / 2, coarser = jobsOf(steps / 2); steps <= STEPS.most; steps *= 2) {
    const finer = jobsOf(steps);
    yield {
      problem,
      jobs: [...coarser, ...finer],
      aim: GREEKS_AIM.lattice,
      mostWork: MOST_GREEK_WORK,
      read(values) {
        const [coarse, fine] = [values.slice(0, finer.length), values.slice(finer.length)];
        // Where only one of them exercises today, their errors have nothing in common.
        const before = numbersOf(coarse[0][PLACE.isExercised] === fine[0][PLACE.isExercised] ? coarse : fine);
        return latticeGreeks(
          trade,
          numbersOf(fine).map((value, k) => amount * (2 * value - before[k])),
        );
      },
    };
    coarser = finer;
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
