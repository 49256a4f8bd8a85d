// The assets' correlated Brownian motions on a mesh, with one standard normal z left open: over a step, W moves by
// `prices` + `lifts` × z. Every array has a row for each step and a column for each asset. They are made
// a block at a time, and a model may step the whole block or the path at hand.
import { dot, type Matrix } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { type Floats, floatsOf, wordsOf } from "../simd/floats.js";
import type { Draws } from "./draws.js";
import { type Frame, loadingsOf } from "./frame.js";
import { LANES, type Loops } from "./loops.js";
import { isWatchedAlways, nodeAt } from "./mesh.js";
import { shapeOf } from "./shape.js";

/** The blocks behind the arrays of the same names. But here `prices` and `apart` have the drawn z in them. */
export interface Blocks {
  readonly prices: Floats;
  readonly variances: Floats;
  readonly apart: Floats;
  readonly extremes: Floats;
  /** That z, in each lane. */
  readonly drawn: Floats;
}

export interface Motions {
  readonly loops: Loops;
  readonly times: readonly number[];
  /** The steps of the drawn mesh in each of its own. */
  readonly span: 1 | 2;
  readonly prices: Floats;
  readonly lifts: Floats;
  readonly blocks: Blocks;
  readonly cursor: Draws["cursor"];
  /** The increments of Heston's Z. */
  readonly variances: Floats;
  /** Likewise of the frame's motions `apart`, if it has them, with the covariance of each with its asset's W per year. */
  readonly apart?: { readonly moves: Floats; readonly lifts: Floats; readonly overlaps: readonly number[] };
  /** Standard normals with the assets' correlation. The lower one is, the lower its price strays within the step. */
  readonly extremes: Floats;
  /** Follows the latest draws. */
  move(): void;
}

type Whole = Pick<Motions, "loops" | "times" | "span" | "lifts" | "blocks" | "cursor"> & {
  readonly apart?: Omit<NonNullable<Motions["apart"]>, "moves">;
};

/** @param moveBlocks follows the latest block of draws */
function inLanes(whole: Whole, moveBlocks: () => void): Motions {
  const { loops, lifts, blocks, cursor } = whole;
  const laneOf = ({ length }: Floats) => loops.floats(length / LANES);
  const [prices, variances, extremes] = [blocks.prices, blocks.variances, blocks.extremes].map(laneOf);
  const apart = whole.apart && { ...whole.apart, moves: laneOf(blocks.apart) };
  let moved = 0;
  const move = () => {
    const { block, lane } = cursor;
    if (moved !== block) moveBlocks();
    moved = block;
    loops.pickLane(blocks.prices, lane, -blocks.drawn[lane], lifts, prices);
    if (variances.length > 0) loops.pickLane(blocks.variances, lane, 0, lifts, variances);
    if (apart) loops.pickLane(blocks.apart, lane, -blocks.drawn[lane], apart.lifts, apart.moves);
    if (extremes.length > 0) loops.pickLane(blocks.extremes, lane, 0, lifts, extremes);
  };
  return { ...whole, prices, variances, apart, extremes, move };
}

export function motionsOf(
  trade: ResolvedTrade,
  { axes, factor = axes.map(() => 0), lead }: Frame,
  times: readonly number[],
  draws: Draws,
): Motions {
  const [d, { loops, cursor }] = [axes.length, draws];
  const { own, variance, apart: duals } = loadingsOf(trade, axes);
  const lognormal = { ...trade, model: { name: "blackscholes", parameters: {} } } as const;
  const strays = isWatchedAlways(trade.product) ? loadingsOf(lognormal, axes).own : [];
  const [ofPrices, ofVariances, between, ofApart, ofExtremes] = [
    own,
    variance?.own,
    variance?.prices,
    duals,
    strays,
  ].map((matrix: Matrix = []) => floatsOf(loops, matrix.flat()));
  const roots = floatsOf(
    loops,
    times.slice(1).map((time, k) => Math.sqrt(time - times[k])),
  );
  const ones = loops.floats(roots.length).fill(1);
  const shape = shapeOf(trade, times, lead);
  const byShape = (row: readonly number[], scales: Floats) =>
    floatsOf(
      loops,
      [...shape].flatMap((share, k) => row.map((entry) => scales[k] * share * entry)),
    );
  const liftsOf = (matrix: Matrix) =>
    byShape(
      matrix.map((row) => dot(row, factor)),
      roots,
    );
  const direction = byShape(factor, ones);
  const apart = duals && { lifts: liftsOf(duals), overlaps: duals.map((row, i) => dot(row, own[i])) };
  const blocks = {
    prices: loops.floats(draws.prices.length),
    variances: loops.floats(draws.variances.length),
    apart: loops.floats(apart ? draws.prices.length : 0),
    extremes: loops.floats(draws.extremes.length),
    drawn: loops.floats(LANES),
  };
  return inLanes({ loops, times, span: 1, lifts: liftsOf(own), blocks, cursor, apart }, () => {
    loops.dotLanes(direction, draws.prices, blocks.drawn);
    loops.correlate(d, 0, ofPrices, draws.prices, roots, blocks.prices);
    if (variance) {
      loops.correlate(d, 1, between, draws.variances, roots, blocks.prices);
      loops.correlate(d, 0, ofVariances, draws.variances, roots, blocks.variances);
    }
    if (apart) loops.correlate(d, 0, ofApart, draws.prices, roots, blocks.apart);
    if (strays.length > 0) loops.correlate(d, 0, ofExtremes, draws.extremes, ones, blocks.extremes);
  });
}

/** A bridge's extreme follows its midpoint and its halves' extremes about so. Any weights with squares of sum 1 are right. */
const MIDPOINT = 0.8;
const HALF = Math.sqrt((1 - MIDPOINT ** 2) / 2);

/**
 * The same motions on fewer nodes, with the law that they would have had if drawn there.
 * @param times every second node, unless there are neither jumps nor extremes
 */
export function coarsened(fine: Motions, d: number, times = fine.times.filter((_, k) => k % 2 === 0)): Motions {
  const { loops, cursor } = fine;
  const ends = wordsOf(
    loops,
    times.slice(1).map((time) => nodeAt(fine.times, time)),
  );
  const names = (["prices", "variances", "apart", "extremes"] as const).filter((name) => fine.blocks[name].length > 0);
  const blocks = { ...fine.blocks };
  for (const name of names) blocks[name] = loops.floats(ends.length * d * LANES);
  const merged = (lifts: Floats) => {
    const out = loops.floats(ends.length * d);
    loops.mergeRows(d, ends, lifts, out);
    return out;
  };
  const apart = fine.apart && { ...fine.apart, lifts: merged(fine.apart.lifts) };
  const [width, { extremes }, moves] = [d * LANES, blocks, fine.blocks.prices];
  return inLanes({ loops, times, span: 2, lifts: merged(fine.lifts), blocks, cursor, apart }, () => {
    for (const name of names) loops.mergeRows(width, ends, fine.blocks[name], blocks[name]);
    for (let k = 0, row = 0; row < extremes.length; k++, row += width) {
      const scale = MIDPOINT / Math.sqrt(times[k + 1] - times[k]);
      for (let at = row; at < row + width; at++) {
        extremes[at] = HALF * extremes[at] + scale * (moves[row + at] - moves[row + width + at]);
      }
    }
  });
}
