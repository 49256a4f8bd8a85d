// How far each axis reaches, and where its nodes crowd. Positions are measured from today's value.
import type { Focus } from "../../math/sinh-stretch.js";
import type { Axis } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, compoundOf, isAmerican, type Product } from "../../products/product.js";
import type { Span } from "./mesh.js";

/** However heavy its tails, a martingale rises this far in its logarithm only with a chance of e⁻¹⁸. */
const FURTHEST = 18;
/**
 * Of a focus of the log price. However large the variance, a price bends on the scale of eˣ, and an exercise boundary
 * stays near the strike.
 */
export const WIDTH = { least: 1e-7, most: 2, american: 0.3 };
/** A feature narrower than the whole distribution gets this share of nodes again, down to this share of its width. */
const DETAIL = { weight: 0.6, finest: 0.002 };
/**
 * Of a factor's focus: its share of the width that the model suggests, and its least width. A variance counts however
 * small it is, so unless it stays at 0 its least is a share of the domain, or the square of the price's.
 */
const FACTOR_WIDTH = { share: 0.6, least: 1e-4, leastOfDomain: 1e-9 };
/** In widths of its focus. */
const FAR_START = 0.4;
/** A drift of more standard deviations than this gets no more steps and nodes from the start. */
const STRONGEST_DRIFT = 8;
/** In standard deviations: how far out of the money an American's drift still gets them. */
const PAST_STRIKE = 2;

/** +1 if the option gains as the spot rises, and −1 if it loses. */
export function moneySide({ payoff, underlying }: Product): 1 | -1 {
  return payoff.direction * underlying.weights[0] > 0 ? 1 : -1;
}

/**
 * By how many standard deviations the distribution moves across nodes that themselves move by `travel`. One that
 * drifts out of the money leaves nothing of an American to resolve, so only the start of its way counts.
 */
export function driftAcross(trade: ResolvedTrade, { growth = 0, width }: Axis, travel: number): number {
  const drift = growth - travel;
  const toStrike = Math.sign(drift) * logMoneyness(trade);
  const { product } = trade;
  const isLeaving = isAmerican(product) && !barrierOf(product) && moneySide(product) * drift < 0;
  const room = isLeaving && Number.isFinite(toStrike) ? Math.max(0, toStrike) + PAST_STRIKE * width : Infinity;
  return Math.min(STRONGEST_DRIFT, Math.min(Math.abs(drift), room) / Math.max(WIDTH.least, width));
}

/** How far the log price strays from its forward. */
export function spreadOf({ today, upper, growth = 0 }: Axis): number {
  return upper - today - Math.max(0, growth);
}

/** The logarithm of the spot at which the payoff has its kink, over today's. It is not finite if there is none. */
function logMoneyness({ product: { underlying, payoff }, market }: ResolvedTrade): number {
  const [weight] = underlying.weights;
  const kink = underlying.kind === "geometric" ? Math.log(payoff.strike) / weight : Math.log(payoff.strike / weight);
  return kink - Math.log(market.spots[0]);
}

/** A point that the solution bends around, and the narrowest scale on which it does. */
interface Feature {
  readonly at: number;
  readonly scale: number;
}

function fociOf(features: readonly Feature[], width: number): Focus[] {
  return features.flatMap(({ at, scale }) => {
    const weight = 1 / features.length;
    if (!(scale < width)) return [{ at, width, weight }];
    // The two cancel beyond `width`, so the detail costs no nodes far away.
    const detail = { at, width: Math.max(scale, DETAIL.finest * width), weight: DETAIL.weight };
    return [detail, { at, width, weight: weight - DETAIL.weight }];
  });
}

/**
 * @param travel how far the nodes move until maturity
 * @param firstDate the first after today on which the holder decides something
 */
export function priceSpan(trade: ResolvedTrade, axis: Axis, travel: number, firstDate: number): Span {
  const { product, market } = trade;
  const { underlying, payoff, maturity } = product;
  const [barrier, american, outerMaturity] = [barrierOf(product), isAmerican(product), compoundOf(product)?.time ?? 0];
  const { usual, high } = axis.variance ?? { usual: 0, high: 0 };
  // A volatility that is itself volatile spends most of its time low, and leaves a sharp peak between heavy tails.
  const width = Math.min(american ? WIDTH.american : WIDTH.most, Math.max(WIDTH.least, usual / Math.sqrt(high) || 0));
  const kink = logMoneyness(trade) - travel;
  const drift = (axis.growth ?? 0) - travel;
  // A power of the spot has its mean further out than the spot has. A put is bounded, and does not follow it there.
  const isPowerCall = underlying.kind === "geometric" && payoff.direction > 0;
  const power = isPowerCall ? Math.max(0, Math.abs(underlying.weights[0] - 1 / 2) - 1 / 2) : 0;
  const spread = Math.min(FURTHEST + (Number.isFinite(kink) ? Math.abs(kink) : 0), spreadOf(axis)) + power * high;
  const [lower, upper] = [Math.min(0, drift) - spread, Math.max(0, drift) + spread];
  const anchor = barrier && Math.log(barrier.level / market.spots[0]);
  const closed = barrier && (barrier.side < 0 ? "lower" : "upper");

  /** The thickness of the layer at a boundary that the drift leads away from. */
  const layer = usual / Math.abs(drift);
  const after = (time: number) => width * Math.sqrt(time / maturity);
  const features: Feature[] = [{ at: 0, scale: american ? width / 2 : after(firstDate) }];
  const isKinkAlive = !anchor || (kink - anchor) * anchor < 0;
  if (isKinkAlive) {
    features.push({ at: kink, scale: american ? 2 * layer : after(maturity - outerMaturity) || width });
  }
  if (anchor) {
    // A strike next to the barrier leaves a narrow payoff, which a coarse grid would not see at all.
    const gap = isKinkAlive && Number.isFinite(kink) ? Math.abs(kink - anchor) / 2 : width;
    // The paths that survive close to the barrier are those on which the volatility has stayed low.
    const calm = width * (Math.sqrt(usual / high) || 1);
    features.push({ at: anchor, scale: Math.min(gap, calm, drift * anchor < 0 ? layer : width) });
  }
  const foci = fociOf(
    features.filter(({ at }) => at === 0 || (lower < at && at < upper)),
    width,
  );
  const sweep = driftAcross(trade, axis, travel);
  if (sweep > 1) foci.push({ at: drift / 2, width: Math.abs(drift), weight: sweep - 1 });
  return { foci, lower, upper, anchor, closed };
}

export function factorSpan({ today, lower, upper, centre, width, isDegenerateBelow, kink }: Axis): Span {
  const isVariance = isDegenerateBelow && width > 0;
  const least = isVariance
    ? Math.max(FACTOR_WIDTH.leastOfDomain * (upper - lower), WIDTH.least ** 2)
    : FACTOR_WIDTH.least;
  const focus = { at: centre - today, width: Math.max(least, FACTOR_WIDTH.share * width), weight: 1 };
  // A factor that starts far from where it settles needs nodes along the way, or central differences would ring.
  const path = isDegenerateBelow ? 0 : Math.min(1, 2 * (Math.abs(focus.at) / focus.width - FAR_START));
  // With little noise the domain is only the path of the mean, and its ends must not be felt there.
  const span = {
    foci: path > 0 ? [focus, { at: 0, width: focus.width / 2, weight: path }] : [focus],
    lower: Math.min(lower - today, focus.at - 2 * focus.width),
    upper: Math.max(upper - today, focus.at + 2 * focus.width),
  };
  if (isDegenerateBelow) return { ...span, anchor: lower - today, closed: "lower" };
  return kink !== undefined && lower < kink && kink < upper ? { ...span, anchor: kink - today } : span;
}
