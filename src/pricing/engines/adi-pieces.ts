// A trade as a sum of pieces that the ADI grids can solve.
import type { Combination } from "../../engines/adi/combination.js";
import { canBeFaces, withShiftedBarrier } from "../../engines/adi/faces.js";
import { type AdiProblem, jobOf } from "../../engines/adi/grid.js";
import { barrierFate, bumpedLayout, type Layout, layoutOf } from "../../engines/adi/layout.js";
import { hasRidge } from "../../engines/adi/ridge.js";
import { sampling } from "../../engines/adi/sampled-barrier.js";
import { shiftError } from "../../engines/adi/shift-error.js";
import { reachesFace } from "../../engines/adi/spans.js";
import { SparseCombination } from "../../engines/adi/sparse.js";
import { type Period, standsStill, timelineOf } from "../../engines/adi/timeline.js";
import { sum } from "../../math/vectors.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { notional } from "../../products/payoff.js";
import { barrierOf, compoundOf, eventsOf, exerciseStyle, type Product, without } from "../../products/product.js";

/** One of the options that a trade is a sum of. It is a function, so that it applies to a bumped trade too. */
interface Piece {
  readonly of: (product: Product) => Product;
  readonly amount: number;
}

const ITSELF: Piece = { of: (product) => product, amount: 1 };
const VANILLA: Piece = { of: (product) => without(product, ...eventsOf(product, "knockIn", "knockOut")), amount: 1 };
export const INNER_OPTION: Piece = { of: (product) => without(product, compoundOf(product)), amount: 1 };
/** For a knock-in the grids solve what it lacks of the vanilla. */
const LESS_KNOCK_OUT: Piece = { ...ITSELF, amount: -1 };
/** Cash at maturity, as a put on nothing. */
const REBATE: Piece = {
  of: (product) => ({
    ...VANILLA.of(product),
    underlying: { kind: "basket", weights: [0] },
    payoff: { kind: "vanilla", direction: -1, strike: barrierOf(product)?.rebate ?? 0 },
  }),
  amount: 1,
};
export const NOTE: Piece = { of: withShiftedBarrier, amount: 1 };

/** A compound whose holder decides today. */
export function dueCompound(product: Product) {
  const compound = compoundOf(product);
  return compound?.time === 0 ? compound : undefined;
}

/** In standard deviations over the life. */
const STRONG_DRIFT = 4;

export function hasStrongDrift(trade: ResolvedTrade, asset: number): boolean {
  const periods = timelineOf(trade);
  const drift = sum(periods.map(({ from, to, assets }) => assets[asset].drift * (to - from)));
  return drift ** 2 >= STRONG_DRIFT ** 2 * sum(periods.map(({ assets }) => assets[asset].variance));
}

/** With no noise, a drift away from a continuous barrier reflects off it, and the grids settle on a wrong value. */
export function stillPeriod(trade: ResolvedTrade, pace?: number): Period | undefined {
  return trade.market.surfaces ? undefined : timelineOf(trade).find((period) => standsStill(trade, period, pace));
}

/** Of the accuracy wanted, the share that a shifted barrier may take; and of the work limit, that of a first level on its dates. */
const SHIFT = { wanted: 1e-4, share: 0.5, firstLevel: 0.15 };

/** Whether close dates are better watched one by one, as they must be with a spot next to the barrier. */
function needsOwnDates(trade: ResolvedTrade, shifted: ResolvedTrade): boolean {
  if (shiftError(shifted) <= SHIFT.share * (trade.settings.tolerance ?? SHIFT.wanted) * notional(trade)) return false;
  return firstLevelCost(problemOf(trade, [ITSELF])) <= SHIFT.firstLevel * WORK_LIMIT;
}

/** Faces hold the nodes still, so they need noise that outweighs the drift. Else the barrier is watched on dates. */
function notePieces(trade: ResolvedTrade): Piece[] {
  const { product, market } = trade;
  const shifted = { ...trade, product: NOTE.of(product) };
  const barrier = barrierOf(shifted.product);
  if (!barrier?.isContinuous) return [NOTE];
  if (needsOwnDates(trade, shifted)) return [ITSELF];
  const { axes } = dynamicsOf(trade);
  const isSwept = market.spots.some((_, i) => hasStrongDrift(trade, i) && reachesFace(shifted, i, axes[i]));
  if (canBeFaces(product, barrier) && !isSwept && !stillPeriod(trade)) return [NOTE];
  if (!barrierOf(product)?.isContinuous) return [ITSELF];
  return [{ of: sampling(trade, 2), amount: 2 }, { of: sampling(trade, 1), amount: -1 }]; // prettier-ignore
}

/** What the holder has who decides nothing today. A knock-in is the vanilla less the knock-out. */
export function piecesOf(trade: ResolvedTrade): Piece[] {
  const { product } = trade;
  const barrier = barrierOf(product);
  if (product.payoff.kind === "note") return notePieces(trade);
  if (dueCompound(product)) return [INNER_OPTION];
  if (!barrier) return [ITSELF];
  const fate = barrierFate(trade, barrier);
  const missed = barrier.rebate ? [REBATE] : [];
  if (barrier.kind === "knockIn") return { missed, hit: [VANILLA], open: [VANILLA, LESS_KNOCK_OUT] }[fate];
  const isWorthless = fate === "hit" && exerciseStyle(product) === "european" && !barrier.rebate;
  return fate === "missed" ? [VANILLA] : isWorthless ? [] : [ITSELF];
}

export function problemOf(trade: ResolvedTrade, pieces: readonly Piece[], layouts?: readonly Layout[]): AdiProblem {
  const parts = pieces.map(({ of, amount }, k) => {
    const part = { ...trade, product: of(trade.product) };
    return { trade: part, layout: layouts ? bumpedLayout(layouts[k], part) : layoutOf(part), amount };
  });
  return { kernel: "adi", parts };
}

/**
 * For sparse grids. Mixed differences along a diagonal err by the product of two spacings, which is of first order in each, and
 * would defeat their extrapolation. Only a ridge cannot do without them.
 */
export function onFourCorners(problem: AdiProblem): AdiProblem {
  const parts = problem.parts.map((part) =>
    hasRidge(part.trade) ? part : { ...part, layout: { ...part.layout, diagonals: [] } },
  );
  return { ...problem, parts };
}

export function costOn(problem: AdiProblem, { grids }: Combination): number {
  return sum(grids.map((fineness) => jobOf(problem, { fineness, margins: [0, 0] }).cost));
}

export function firstLevelCost(problem: AdiProblem): number {
  return costOn(onFourCorners(problem), SparseCombination.first(problem.parts[0].layout.meshes.length, false));
}
