// The assets' correlated Brownian motions on a mesh, with one standard normal z left open: over a step, W moves by
// `prices` + `lifts` × z. Every array has a row for each step and a column for each asset.
import { dot, type Matrix } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, type Product } from "../../products/product.js";
import type { Draws } from "./draws.js";
import { type Frame, loadingsOf } from "./frame.js";
import { isWatchedAlways, nodeAt } from "./mesh.js";

export interface Motions {
  readonly times: readonly number[];
  /** The steps of the drawn mesh in each of its own. */
  readonly span: 1 | 2;
  readonly prices: Float64Array;
  readonly lifts: Float64Array;
  /** The increments of Heston's Z. */
  readonly variances: Float64Array;
  /** Likewise of the frame's motions `apart`, if it has them, with the covariance of each with its asset's W per year. */
  readonly apart?: { readonly moves: Float64Array; readonly lifts: Float64Array; readonly overlaps: readonly number[] };
  /** Standard normals with the assets' correlation. The lower one is, the lower its price strays within the step. */
  readonly extremes: Float64Array;
  /** Follows the latest draws. */
  move(): void;
}

/** What counts in the factor's shape, beside maturity's 1. The next date has more, since it decides gamma. */
const WEIGHTS = { observations: 2, barrierDates: 0.5, nextDate: 1 };

/**
 * The factor's share of each step's normal, a unit vector. It has the greatest weighted sum of correlations with the
 * motion at the contract's dates, or with an average's.
 */
function shapeOf(product: Product, times: readonly number[]): Float64Array {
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
  const shape = new Float64Array(times.length - 1);
  for (let k = shape.length - 1, later = 0; k >= 0; k--) {
    later += pulls[k + 1];
    shape[k] = later * Math.sqrt(times[k + 1] - times[k]);
  }
  const length = Math.sqrt(dot(shape, shape));
  return shape.map((entry) => entry / length);
}

/** Adds to each row of `out` the matrix times that row of `normals`, times the row's scale. */
function addMixed(out: Float64Array, matrix: Float64Array, normals: Float64Array, scales: Float64Array): void {
  const d = out.length / scales.length;
  for (let k = 0, row = 0; k < scales.length; k++, row += d) {
    for (let i = 0, at = 0; i < d; i++) {
      let total = 0;
      for (let c = 0; c < d; c++) total += matrix[at++] * normals[row + c];
      out[row + i] += scales[k] * total;
    }
  }
}

const packed = (matrix: Matrix = []) => Float64Array.from(matrix.flat());

export function motionsOf(
  trade: ResolvedTrade,
  { axes, factor }: Frame,
  times: readonly number[],
  draws: Draws,
): Motions {
  const d = axes.length;
  const { own, variance, apart: duals } = loadingsOf(trade, axes);
  const [ofPrices, ofVariances, between] = [own, variance?.own, variance?.prices].map((matrix) => packed(matrix));
  const lognormal = { ...trade, model: { name: "blackscholes", parameters: {} } } as const;
  const ofExtremes = packed(isWatchedAlways(trade.product) ? loadingsOf(lognormal, axes).own : []);
  const roots = Float64Array.from(times.slice(1), (time, k) => Math.sqrt(time - times[k]));
  const ones = roots.map(() => 1);
  const shape = shapeOf(trade.product, times);
  const direction = Float64Array.from(draws.prices, (_, at) => shape[Math.floor(at / d)] * (factor?.[at % d] ?? 0));
  const [prices, lifts] = [new Float64Array(direction.length), new Float64Array(direction.length)];
  const [variances, extremes] = [new Float64Array(draws.variances.length), new Float64Array(draws.extremes.length)];
  addMixed(lifts, ofPrices, direction, roots);
  const ofApart = packed(duals);
  const apart = duals && {
    moves: prices.slice(),
    lifts: prices.slice(),
    overlaps: duals.map((row, i) => dot(row, own[i])),
  };
  if (apart) addMixed(apart.lifts, ofApart, direction, roots);
  const move = () => {
    const drawn = dot(direction, draws.prices);
    for (let at = 0; at < prices.length; at++) prices[at] = -drawn * lifts[at];
    addMixed(prices, ofPrices, draws.prices, roots);
    if (variance) {
      addMixed(prices, between, draws.variances, roots);
      addMixed(variances.fill(0), ofVariances, draws.variances, roots);
    }
    if (apart) {
      for (let at = 0; at < prices.length; at++) apart.moves[at] = -drawn * apart.lifts[at];
      addMixed(apart.moves, ofApart, draws.prices, roots);
    }
    if (extremes.length > 0) addMixed(extremes.fill(0), ofExtremes, draws.extremes, ones);
  };
  return { times, span: 1, prices, lifts, variances, apart, extremes, move };
}

/** A bridge's extreme follows its midpoint and its halves' extremes about so. Any weights with squares of sum 1 are right. */
const MIDPOINT = 0.8;
const HALF = Math.sqrt((1 - MIDPOINT ** 2) / 2);

/** The same motions on every second node, with the law that they would have had if drawn there. */
export function coarsened(fine: Motions, d: number): Motions {
  const times = fine.times.filter((_, k) => k % 2 === 0);
  const halved = (values: Float64Array) => new Float64Array(values.length / 2);
  const [prices, lifts, variances, extremes] = [fine.prices, fine.lifts, fine.variances, fine.extremes].map(halved);
  const addPairs = (out: Float64Array, values: Float64Array) => {
    for (let row = 0; row < out.length; row += d) {
      for (let i = 0; i < d; i++) out[row + i] = values[2 * row + i] + values[2 * row + d + i];
    }
  };
  addPairs(lifts, fine.lifts);
  const apart = fine.apart && { ...fine.apart, moves: prices.slice(), lifts: prices.slice() };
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
  return { times, span: 2, prices, lifts, variances, apart, extremes, move };
}
