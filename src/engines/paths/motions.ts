// The assets' correlated Brownian motions on a mesh, with one standard normal z left open: over a step, W moves by
// `prices` + `lifts` × z. Every array has a row for each step and a column for each asset.
import { dot, type Matrix } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf } from "../../products/product.js";
import { type Floats, floatsOf } from "../simd/floats.js";
import type { Draws } from "./draws.js";
import { type Frame, loadingsOf } from "./frame.js";
import type { Loops } from "./loops.js";
import { datesOf, isWatchedAlways, nodeAt } from "./mesh.js";

export interface Motions {
  readonly loops: Loops;
  readonly times: readonly number[];
  /** The steps of the drawn mesh in each of its own. */
  readonly span: 1 | 2;
  readonly prices: Floats;
  readonly lifts: Floats;
  /** The z of the latest draws, and how many draws there have been. */
  readonly factor: { drawn: number; count: number };
  /** The increments of Heston's Z. */
  readonly variances: Floats;
  /** Likewise of the frame's motions `apart`, if it has them, with the covariance of each with its asset's W per year. */
  readonly apart?: { readonly moves: Floats; readonly lifts: Floats; readonly overlaps: readonly number[] };
  /** Standard normals with the assets' correlation. The lower one is, the lower its price strays within the step. */
  readonly extremes: Floats;
  /** Follows the latest draws. */
  move(): void;
}

/** What counts in the factor's shape, beside maturity's 1. The next date has more, since it decides gamma. */
const WEIGHTS = { observations: 2, barrierDates: 0.5, nextDate: 1 };

/**
 * The factor's share of each step's normal, a unit vector. It has the greatest weighted sum of correlations with the
 * motion at the contract's dates, or with an average's.
 */
function shapeOf(trade: ResolvedTrade, times: readonly number[], lead: Frame["lead"]): Float64Array {
  const { product } = trade;
  const pulls = new Float64Array(times.length);
  const pull = (events: readonly { time: number }[], weight: number) => {
    for (const { time } of events) pulls[nodeAt(times, time)] += weight / events.length / Math.sqrt(time);
  };
  const [fixings, observations] = [eventsOf(product, "fixing"), eventsOf(product, "observation")];
  const watches = eventsOf(product, "knockIn", "knockOut").filter(({ time }) => time > 0);
  for (const { time, share } of fixings) pulls[nodeAt(times, time)] += share / Math.sqrt(product.maturity);
  pull([{ time: product.maturity }], fixings.length > 0 ? 1e-6 : 1);
  pull(observations, WEIGHTS.observations);
  pull(watches, WEIGHTS.barrierDates);
  pull((observations.length > 0 ? observations : watches).slice(0, 1), WEIGHTS.nextDate);
  if (lead) pull([{ time: datesOf(trade)[lead.date] }], lead.weight);
  const shape = new Float64Array(times.length - 1);
  for (let k = shape.length - 1, later = 0; k >= 0; k--) {
    later += pulls[k + 1];
    shape[k] = later * Math.sqrt(times[k + 1] - times[k]);
  }
  const length = Math.sqrt(dot(shape, shape));
  return shape.map((entry) => entry / length);
}

export function motionsOf(
  trade: ResolvedTrade,
  { axes, factor, lead }: Frame,
  times: readonly number[],
  draws: Draws,
): Motions {
  const [d, { loops }] = [axes.length, draws];
  const transposed = (matrix: Matrix = []) =>
    floatsOf(
      loops,
      matrix.flatMap((_, c) => matrix.map((row) => row[c])),
    );
  const { own, variance, apart: duals } = loadingsOf(trade, axes);
  const [ofPrices, ofVariances, between, ofApart] = [own, variance?.own, variance?.prices, duals].map(transposed);
  const lognormal = { ...trade, model: { name: "blackscholes", parameters: {} } } as const;
  const ofExtremes = transposed(isWatchedAlways(trade.product) ? loadingsOf(lognormal, axes).own : []);
  const roots = floatsOf(
    loops,
    times.slice(1).map((time, k) => Math.sqrt(time - times[k])),
  );
  const ones = loops.floats(roots.length).fill(1);
  const shape = shapeOf(trade, times, lead);
  const direction = floatsOf(
    loops,
    draws.prices.map((_, at) => shape[Math.floor(at / d)] * (factor?.[at % d] ?? 0)),
  );
  const like = ({ length }: Floats) => loops.floats(length);
  const [prices, lifts, variances, extremes] = [direction, direction, draws.variances, draws.extremes].map(like);
  loops.correlate(d, 0, direction, ofPrices, direction, roots, lifts);
  const apart = duals && {
    moves: like(prices),
    lifts: like(prices),
    overlaps: duals.map((row, i) => dot(row, own[i])),
  };
  if (apart) loops.correlate(d, 0, direction, ofApart, direction, roots, apart.lifts);
  const latest = { drawn: 0, count: 0 };
  const move = () => {
    const drawn = (latest.drawn = factor ? loops.dot(direction, draws.prices) : 0);
    latest.count++;
    loops.correlate(d, -drawn, lifts, ofPrices, draws.prices, roots, prices);
    if (variance) {
      loops.correlate(d, 1, prices, between, draws.variances, roots, prices);
      loops.correlate(d, 0, lifts, ofVariances, draws.variances, roots, variances);
    }
    if (apart) loops.correlate(d, -drawn, apart.lifts, ofApart, draws.prices, roots, apart.moves);
    if (extremes.length > 0) loops.correlate(d, 0, lifts, ofExtremes, draws.extremes, ones, extremes);
  };
  return { loops, times, span: 1, prices, lifts, factor: latest, variances, apart, extremes, move };
}

/** A bridge's extreme follows its midpoint and its halves' extremes about so. Any weights with squares of sum 1 are right. */
const MIDPOINT = 0.8;
const HALF = Math.sqrt((1 - MIDPOINT ** 2) / 2);

/** The same motions on every second node, with the law that they would have had if drawn there. */
export function coarsened(fine: Motions, d: number): Motions {
  const times = fine.times.filter((_, k) => k % 2 === 0);
  const { loops } = fine;
  const halved = ({ length }: Floats) => loops.floats(length / 2);
  const [prices, lifts, variances, extremes] = [fine.prices, fine.lifts, fine.variances, fine.extremes].map(halved);
  const addPairs = (out: Floats, values: Floats) => out.length > 0 && loops.addPairs(d, values, out);
  addPairs(lifts, fine.lifts);
  const apart = fine.apart && { ...fine.apart, moves: halved(fine.prices), lifts: halved(fine.prices) };
  if (apart && fine.apart) addPairs(apart.lifts, fine.apart.lifts);
  const move = () => {
    if (apart && fine.apart) addPairs(apart.moves, fine.apart.moves);
    addPairs(prices, fine.prices);
    addPairs(variances, fine.variances);
    addPairs(extremes, fine.extremes);
    for (let k = 0, row = 0; row < extremes.length; k++, row += d) {
      const scale = MIDPOINT / Math.sqrt(times[k + 1] - times[k]);
      for (let i = 0; i < d; i++) {
        extremes[row + i] =
          HALF * extremes[row + i] + scale * (fine.prices[2 * row + i] - fine.prices[2 * row + d + i]);
      }
    }
  };
  return { loops, times, span: 2, prices, lifts, factor: fine.factor, variances, apart, extremes, move };
}
