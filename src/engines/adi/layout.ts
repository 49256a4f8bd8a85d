// Where the nodes and the time steps of a trade's coarsest grid lie. A bumped trade keeps the layout of its original.
import { dynamicsOf } from "../../models/dynamics.js";
import type { Axis, Dynamics } from "../../models/model.js";
import { direction } from "../../trade/payoff.js";
import type { ValidTrade } from "../../trade/trade.js";
import { type Focus, type Mesh, meshOver, type Span } from "./mesh.js";

export interface Layout {
  readonly meshes: readonly Mesh[];
  /** The nodes of the log price move at this rate as time passes, so that a drift need not carry a kink across them. */
  readonly velocity: number;
  /** For each of the trade's periods. */
  readonly steps: readonly number[];
}

const T = (globalThis as any).TUNE ?? {};
/** In standard deviations. */
export const REACH = T.reach ?? 5;
const CERTAIN = 12;
/** Of the coarsest grid, in the stretched coordinates. */
const SPACING = { price: T.hx ?? 0.3, factor: T.hv ?? 0.4 };
const STEPS = T.steps ?? 8;
/** However heavy the tails, a martingale rises by this much in its logarithm only with a chance of e⁻¹⁸. */
const FURTHEST = 18;
/** The narrowest focus of the log price, and of a factor. */
const NARROWEST = { price: 1e-7, factor: 1e-4 };
/** A drift of more standard deviations than this gets no more steps and nodes from the start. */
const STRONGEST_DRIFT = 8;

/** The dates after today on which the holder decides something, ascending. Each ends a period. */
export function datesOf({ exerciseTimes, outerMaturity }: ValidTrade): number[] {
  return [...new Set([outerMaturity ?? 0, ...exerciseTimes])].filter((date) => date > 0);
}

/** The logarithm of the spot at which the payoff has its kink, over today's. It is not finite if there is none. */
function logMoneyness({ payoff, spots, weights, strike }: ValidTrade): number {
  return (payoff === "geometric" ? Math.log(strike) / weights[0] : Math.log(strike / weights[0])) - Math.log(spots[0]);
}

/**
 * A barrier holds the nodes still. So does an American's exercise boundary, which hardly moves, unless the drift leads
 * into the money and outweighs the diffusion.
 */
function movesWithForward(trade: ValidTrade, growth: number, deviation: number): boolean {
  if (trade.barrierType) return false;
  return trade.exercise !== "american" || direction(trade) * Math.sign(trade.weights[0]) * growth > 2 * deviation;
}

function priceSpan(trade: ValidTrade, axis: Axis, travel: number): Span {
  const { growth = 0, variance = { usual: 0, high: 0 } } = axis;
  const { barrier, barrierType, payoff, weights, maturity } = trade;
  // A volatility that is itself volatile spends most of its time low, and leaves a sharp peak between heavy tails.
  const width = Math.min(2, Math.max(NARROWEST.price, variance.usual / Math.sqrt(variance.high) || 0));
  const power = payoff === "geometric" ? Math.max(0, Math.abs(weights[0] - 0.5) - 0.5) : 0;
  const kink = logMoneyness(trade) - travel;
  const furthest = FURTHEST + (Number.isFinite(kink) ? Math.abs(kink) : 0);
  const spread = Math.min(furthest, axis.upper - axis.today - Math.max(0, growth)) + power * variance.high;
  const drift = growth - travel;
  const span = { lower: Math.min(0, drift) - spread, upper: Math.max(0, drift) + spread };
  const closed = barrierType && (barrierType.startsWith("down") ? "lower" : "upper");
  const anchor = barrier && Math.log(barrier / trade.spots[0]);
  const isReached = (x: number) => x > span.lower && x < span.upper;
  const foci: Focus[] = [];
  const firstDate = trade.outerMaturity ?? datesOf(trade)[0];
  foci.push({ at: 0, width: width * Math.max(0.02, Math.sqrt(firstDate / maturity)), weight: 1 });
  if (isReached(kink) && (!anchor || (kink - anchor) * anchor < 0)) {
    const layer = trade.exercise === "american" ? (2 * variance.usual) / Math.abs(drift) : Infinity;
    foci.push({
      at: kink,
      width: Math.max(NARROWEST.price, Math.min(layer || Infinity, width * (T.kw ?? 1))),
      weight: T.kweight ?? 1,
    });
  }
  if (anchor && isReached(anchor)) {
    // A drift away from the barrier leaves a boundary layer there.
    const layer = drift * anchor < 0 ? variance.usual / Math.abs(drift) : Infinity;
    foci.push({ at: anchor, width: Math.max(NARROWEST.price, Math.min(width * (T.bw ?? 1), layer)), weight: 1 });
  }
  const total = foci.reduce((sum, { weight }) => sum + weight, 0);
  const shared = foci.map((focus) => ({ ...focus, weight: focus.weight / total }));
  const sweep = Math.min(STRONGEST_DRIFT, Math.abs(drift) / Math.max(NARROWEST.price, Math.sqrt(variance.usual)));
  if (sweep > 1) shared.push({ at: drift / 2, width: Math.abs(drift), weight: sweep - 1 });
  return { ...span, foci: shared, anchor, closed };
}

function factorSpan({ today, lower, upper, centre, width, isDegenerateBelow, kink }: Axis): Span {
  const focus = { at: centre - today, width: Math.max(NARROWEST.factor, width * (T.vw ?? 1)), weight: 1 };
  // With little noise the domain is only the path of the mean, and its ends must not be felt there.
  const span = {
    foci: [focus],
    lower: Math.min(lower - today, focus.at - 1.5 * focus.width),
    upper: Math.max(upper - today, focus.at + 1.5 * focus.width),
  };
  if (isDegenerateBelow) return { ...span, anchor: lower - today, closed: "lower" };
  return kink !== undefined && lower < kink && kink < upper ? { ...span, anchor: kink - today } : span;
}

/** The largest rate of discount or of growth anywhere on the domain. */
function fastestRate({ axes, terms }: Dynamics): number {
  const rates = terms
    .filter(({ factors }) => factors.every(({ order }) => order === 0))
    .map(({ scale, factors }) =>
      factors.reduce((rate, { axis, coefficient = () => 1 }) => {
        return rate * Math.max(Math.abs(coefficient(axes[axis].lower)), Math.abs(coefficient(axes[axis].upper)));
      }, Math.abs(scale)),
    );
  return rates.reduce((sum, rate) => sum + rate, 0);
}

/** Whether the spot is all but sure to reach its barrier, or to miss it. Then the barrier needs no place on a grid. */
export function barrierFate(trade: ValidTrade): "hit" | "missed" | "open" {
  const { today, upper, growth = 0 } = dynamicsOf(trade, CERTAIN).axes[0];
  const spread = upper - today - Math.max(0, growth);
  const side = trade.barrierType?.startsWith("down") ? -1 : 1;
  const distance = side * Math.log((trade.barrier ?? 0) / trade.spots[0]);
  if (distance > Math.max(0, side * growth) + spread) return "missed";
  return distance < side * growth - spread ? "hit" : "open";
}

export function layoutOf(trade: ValidTrade, reach = REACH): Layout {
  const { maturity } = trade;
  const dynamics = dynamicsOf(trade, reach);
  const [price, ...factors] = dynamics.axes;
  const growth = price.growth ?? 0;
  const travel = movesWithForward(trade, growth, price.width) ? growth : 0;
  const sweep = Math.min(STRONGEST_DRIFT, Math.abs(growth - travel) / Math.max(NARROWEST.price, price.width));
  const perLife = Math.max(STEPS, (STEPS * sweep) / 2, 2 * maturity * fastestRate(dynamics));
  const dates = datesOf(trade);
  // A short period after a kink needs more than its share of the steps.
  const steps = dates.map((date, k) =>
    Math.ceil(
      perLife * Math.max((date - (dates[k - 1] ?? 0)) / date / (k + 1), (date - (dates[k - 1] ?? 0)) / maturity) - 1e-9,
    ),
  );
  return {
    meshes: [
      meshOver(priceSpan(trade, price, travel), SPACING.price),
      ...factors.map((axis) => meshOver(factorSpan(axis), SPACING.factor)),
    ],
    velocity: travel / maturity,
    steps,
  };
}
