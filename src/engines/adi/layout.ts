// Where the nodes and the time steps of a trade's coarsest grid lie. A bumped trade keeps the layout of its original.
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { Axis, Dynamics } from "../../models/model.js";
import { direction } from "../../trade/payoff.js";
import type { ValidTrade } from "../../trade/trade.js";
import { type Mesh, meshOver } from "./mesh.js";
import { driftAcross, factorSpan, priceSpan, spreadOf } from "./spans.js";

export interface Layout {
  readonly meshes: readonly Mesh[];
  /**
   * How far the nodes of the log price move until maturity, at a steady rate, so that a drift need not carry a kink
   * across them. No bump then moves the strike among them either.
   */
  readonly travel: number;
  /** In each period between two of the trade's dates. */
  readonly steps: readonly number[];
}

/** In standard deviations: how far the domain goes, and how far a barrier must be to be left out of account. */
const REACH = { domain: 5, certain: 12 };
/** Of the coarsest grid, in the stretched coordinates. Several factors multiply the work, so they start coarser. */
const SPACING = { price: 0.3, onlyFactor: 0.4, factor: 0.6 };
/** Of the coarsest grid. The jump in the payoff at a barrier takes more steps to die down than a kink does. */
const STEPS = { american: 6, plain: 8, barrier: 14 };
/** In standard deviations over the trade's life. */
const DRIFT = { strong: 2, overwhelming: 200 };

/** The dates after today on which the holder decides something, ascending. Each ends a period. */
export function datesOf({ exerciseTimes, outerMaturity }: ValidTrade): number[] {
  return [...new Set([outerMaturity ?? 0, ...exerciseTimes])].filter((date) => date > 0);
}

/** Whether the spot is all but sure to reach its barrier, or to miss it. Then the barrier needs no place on a grid. */
export function barrierFate(trade: ValidTrade): "hit" | "missed" | "open" {
  const [axis] = dynamicsOf(trade, REACH.certain).axes;
  const side = trade.barrierType?.startsWith("down") ? -1 : 1;
  const distance = side * Math.log((trade.barrier ?? 0) / trade.spots[0]);
  const approach = side * (axis.growth ?? 0);
  if (distance > Math.max(0, approach) + spreadOf(axis)) return "missed";
  return distance < approach - spreadOf(axis) ? "hit" : "open";
}

/**
 * How far the nodes move until maturity: with the forward, as a rule. A barrier holds them still. So does an American's
 * exercise boundary, which hardly moves, unless a strong drift leads into the money or there is next to no diffusion.
 */
function travelOf(trade: ValidTrade, { growth = 0, width }: Axis): number {
  const inward = direction(trade) * Math.sign(trade.weights[0]) * growth;
  const isAtBoundary = inward <= DRIFT.strong * width && -inward < DRIFT.overwhelming * width;
  return trade.barrierType || (trade.exercise === "american" && isAtBoundary) ? 0 : growth;
}

/** The largest rate of discount or of growth anywhere on the domain. */
function fastestRate({ axes, terms }: Dynamics): number {
  const undifferentiated = terms.filter(({ factors }) => factors.every(({ order }) => order === 0));
  const rates = undifferentiated.map(({ scale, factors }) =>
    factors.reduce((rate, { axis, coefficient = () => 1 }) => {
      return rate * Math.max(Math.abs(coefficient(axes[axis].lower)), Math.abs(coefficient(axes[axis].upper)));
    }, Math.abs(scale)),
  );
  return sum(rates);
}

function stepsOf(trade: ValidTrade, dynamics: Dynamics, travel: number): number[] {
  const { maturity } = trade;
  const usual = trade.barrierType ? STEPS.barrier : trade.exercise === "american" ? STEPS.american : STEPS.plain;
  // No step may carry the distribution far across the nodes, or discount by much.
  const drift = driftAcross(dynamics.axes[0], travel);
  const perLife = Math.max(usual, (usual * drift) / 2, 2 * maturity * fastestRate(dynamics));
  return datesOf(trade).map((date, k, dates) => {
    const length = date - (dates[k - 1] ?? 0);
    // The periods next to today and to maturity need more than their share, as they start or end in a point.
    const share = Math.max(
      length / (date * (k + 1)),
      date === maturity ? Math.sqrt(length / maturity) : length / maturity,
    );
    return Math.ceil(perLife * share * (1 - 1e-12));
  });
}

export function layoutOf(trade: ValidTrade): Layout {
  const dynamics = dynamicsOf(trade, REACH.domain);
  const [price, ...factors] = dynamics.axes;
  const travel = travelOf(trade, price);
  const meshes = [
    meshOver(priceSpan(trade, price, travel, datesOf(trade)[0]), SPACING.price),
    ...factors.map((axis) => meshOver(factorSpan(axis), factors.length > 1 ? SPACING.factor : SPACING.onlyFactor)),
  ];
  return { meshes, travel, steps: stepsOf(trade, dynamics, travel) };
}
