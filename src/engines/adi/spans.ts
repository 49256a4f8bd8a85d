// How far each axis reaches, and where its nodes crowd. Positions are measured from today's value.
import { integral } from "../../market/curve.js";
import type { Focus } from "../../math/sinh-stretch.js";
import type { Axis } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, compoundOf, eventsOf, hasJumps, isAmerican } from "../../products/product.js";
import { facesOf, isAligned } from "./faces.js";
import { furthestSpread, logMoneynessAt, mostVariance } from "./local-volatility.js";
import type { Span } from "./mesh.js";
import type { PeriodSteps } from "./time-steps.js";
import { moneySide, pathAfter, pays, standsStill, statesToday, type Stretch, timelineOf } from "./timeline.js";

/**
 * In standard deviations: how far the domain goes, and how far a barrier must be to be left out of account. Several assets
 * with levels, or with an exercise boundary on a surface, are seldom wanted past 1e-5 of notional, and
 * cutting them off sooner costs about 1e-6.
 */
export const REACH = { domain: 5, dear: 3.5, certain: 12 };
/** However thin a smile's wing, the domain goes this share of the way that the volatility at the money would take it. */
const THIN_WING = 0.6;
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

/** Of one asset among several: the width of its focus in deviations, without levels and with, and its least deviation over the largest. */
const AMONG_SEVERAL = { width: 1.5, withLevels: 0.7, least: 0.02 };

/** A barrier on one of several assets is left out beyond this many times the reach of the domain. */
const BARRIER_REACH = 1.5;
/** The share of the width on which a value bends at a barrier. It is singular where two faces meet. */
const AT_FACE = 0.7;

/** How an asset moves among its nodes. */
export class Course {
  /** The furthest that its forward gets from where it starts, with the sign. */
  readonly drift: number;

  /** @param travel of the nodes */
  constructor(
    private readonly trade: ResolvedTrade,
    readonly asset: number,
    readonly axis: Axis,
    readonly travel: readonly Stretch[],
  ) {
    this.drift = this.after(0).reduce((furthest, x) => (Math.abs(x) > Math.abs(furthest) ? x : furthest));
  }

  private after(shock: number): number[] {
    return pathAfter(this.trade, this.asset, shock).flatMap(({ start, end, fallen }, k) => {
      const nodes = this.travel[k];
      return [start - nodes.start, end - nodes.end, fallen - nodes.fallen];
    });
  }

  /** The ends of a domain that holds the paths that stray this far, down and up. */
  ends([down, up]: readonly number[]): { lower: number; upper: number } {
    return { lower: Math.min(...this.after(-down)), upper: Math.max(...this.after(up)) };
  }
}

/**
 * By how many standard deviations the distribution moves across the nodes. One that drifts out of the money leaves
 * nothing of an American to resolve, so only the start of its way counts.
 */
export function driftAcross(trade: ResolvedTrade, { drift, axis: { width } }: Course, hasObstacle: boolean): number {
  const toStrike = Math.sign(drift) * logMoneyness(trade);
  const { product } = trade;
  const isLeaving = hasObstacle && !barrierOf(product) && moneySide(product) * drift < 0;
  const room = isLeaving && Number.isFinite(toStrike) ? Math.max(0, toStrike) + PAST_STRIKE * width : Infinity;
  return Math.min(STRONGEST_DRIFT, Math.min(Math.abs(drift), room) / Math.max(WIDTH.least, width));
}

/** How far the log price strays from its forward. */
export function spreadOf({ today, upper, growth = 0 }: Axis): number {
  return upper - today - Math.max(0, growth);
}

/** The logarithm of the spot at which the payoff has its kink, over today's. It is not finite if there is none. */
function logMoneyness(trade: ResolvedTrade): number {
  const { underlying, payoff } = trade.product;
  const [weight] = underlying.weights;
  const strike = payoff.strike / (underlying.scale ?? 1);
  const kink = underlying.kind === "geometric" ? Math.log(strike) / weight : Math.log(strike / weight);
  return kink - Math.log(statesToday(trade)[0]);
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
 * How far the domain goes, below the forward and above. A power has its mean further out than the spot has, but a put does
 * not follow it there.
 */
function spreadsFor(trade: ResolvedTrade, { asset, axis }: Course, kink = 0): number[] {
  const { underlying, payoff } = trade.product;
  const isPowerCall = underlying.kind === "geometric" && payoff.direction > 0;
  const power = isPowerCall ? Math.max(0, Math.abs(underlying.weights[asset] - 1 / 2) - 1 / 2) : 0;
  const { spots, surfaces } = trade.market;
  const isDear = spots.length > 1 && (hasJumps(trade.product) || (surfaces && isAmerican(trade.product)));
  const deviations = isDear ? REACH.dear : REACH.domain;
  const furthest = FURTHEST * (deviations / REACH.domain) ** 2 + (Number.isFinite(kink) ? Math.abs(kink) : 0);
  const usual = spreadOf(axis) - (REACH.domain - deviations) * Math.sqrt(axis.variance?.high ?? 0);
  return [-1, 1].map((side) => {
    if (!trade.market.surfaces) return Math.min(furthest, usual) + power * (axis.variance?.high ?? 0);
    const tilt = power * (side * underlying.weights[asset] > 0 ? mostVariance(trade, asset) : 0);
    const local = side * logMoneynessAt(trade, asset, side * deviations);
    return Math.min(furthest, Math.max(THIN_WING * usual, local)) + Math.min(furthest, tilt);
  });
}

/**
 * For one asset among several. The kinks cross its axis everywhere, so its nodes crowd around its forward alone.
 * @param widest the largest deviation of any asset
 * @param first the period that ends on the first kink after today
 */
export function assetSpan(trade: ResolvedTrade, course: Course, widest: number, first: PeriodSteps): Span {
  const { asset, axis } = course;
  const deviation = Math.max(WIDTH.least, AMONG_SEVERAL.least * widest, axis.width, Math.abs(course.drift) / 2);
  const width = Math.min(
    WIDTH.most,
    (hasJumps(trade.product) ? AMONG_SEVERAL.withLevels : AMONG_SEVERAL.width) * deviation,
  );
  const share = Math.sqrt(first.variances[asset]) / axis.width;
  const foci = fociOf([{ at: 0, scale: share < 1 / 2 ? 2 * share * width : width }], width);
  return { foci, ...course.ends(spreadsFor(trade, course).map((spread) => Math.max(spread, deviation))) };
}

/** Whether there is a continuous barrier that an asset of a note, or one among several, may meet. */
export function reachesFace(trade: ResolvedTrade, asset: number, axis: Axis): boolean {
  const [side, face] = [barrierOf(trade.product)?.side, facesOf(trade)?.[asset]];
  if (!side || !face) return false;
  const spread = trade.market.surfaces
    ? furthestSpread(trade, asset, BARRIER_REACH * REACH.domain)
    : BARRIER_REACH * spreadOf(axis);
  const path = pathAfter(trade, asset, side * spread).flatMap(({ start, end, fallen }) => [start, end, fallen]);
  return path.some((x) => side * x > side * Math.log(face.price / statesToday(trade)[asset]));
}

/**
 * For an asset of a note, a digital or a barrier, but for one with a continuous barrier to itself. Its nodes also crowd at the levels where the value jumps.
 * A continuous barrier within reach is the anchor. It ends an option's axis, and a note's goes on beyond.
 */
export function levelledSpan(trade: ResolvedTrade, course: Course, widest: number, first: PeriodSteps): Span {
  const [{ product }, { asset, axis }] = [trade, course];
  const { lower, upper, foci: plain } = assetSpan(trade, course, widest, first);
  const width = Math.max(...plain.map((focus) => focus.width));
  const today = statesToday(trade)[asset];
  const scaleOver = (share: number) => (share < 1 / 2 ? 2 * share * width : width);
  const features: Feature[] = [{ at: 0, scale: scaleOver(Math.sqrt(first.variances[asset]) / axis.width) }];
  const addLevel = (levels: readonly { time: number; level: number }[]) => {
    if (levels.length === 0) return;
    const { time, level } = levels[levels.length >> 1];
    const travel = course.travel[timelineOf(trade).findIndex(({ to }) => to >= time)].fallen;
    const at = Math.log(level / product.underlying.weights[asset] / today) - travel;
    if (isAligned(product) && lower < at && at < upper) features.push({ at, scale: scaleOver(levels.length ** -0.5) });
  };
  const [barrier, face] = [barrierOf(product), facesOf(trade)?.[asset]];
  addLevel(
    eventsOf(product, "observation").flatMap(({ time, autocallBarrier: level }) => (level ? { time, level } : [])),
  );
  if (!face) addLevel(eventsOf(product, "knockIn", "knockOut"));
  if (product.payoff.kind === "digital") addLevel([{ time: product.maturity, level: product.payoff.strike }]);
  if (!barrier || !face || !reachesFace(trade, asset, axis)) return { foci: fociOf(features, width), lower, upper };
  const anchor = Math.log(face.price / today);
  // A drift that leads away from the barrier leaves a layer there.
  const layer = course.drift * anchor < 0 ? axis.width ** 2 / Math.abs(course.drift) : width;
  if (lower < anchor && anchor < upper) features.push({ at: anchor, scale: Math.min(layer, AT_FACE * width) });
  const closed = product.payoff.kind === "note" ? undefined : barrier.side < 0 ? "lower" : "upper";
  return { foci: fociOf(features, width), lower: Math.min(lower, anchor), upper, anchor, closed };
}

/** For a single asset. */
export function priceSpan(trade: ResolvedTrade, course: Course, american: boolean): Span {
  const { product, market } = trade;
  const { maturity } = product;
  const { axis, drift, travel } = course;
  const [barrier, periods] = [barrierOf(product), timelineOf(trade)];
  const { usual, high } = axis.variance ?? { usual: 0, high: 0 };
  // A volatility that is itself volatile spends most of its time low, and leaves a sharp peak between heavy tails.
  const width = Math.min(american ? WIDTH.american : WIDTH.most, Math.max(WIDTH.least, usual / Math.sqrt(high) || 0));
  const kink = logMoneyness(trade) - travel[travel.length - 1].fallen;
  const { lower, upper } = course.ends(spreadsFor(trade, course, kink));
  const anchor = barrier && Math.log(barrier.level / market.spots[0]);
  const closed = barrier && (barrier.side < 0 ? "lower" : "upper");

  /** The thickness of the layer at a boundary that the drift leads away from. */
  const layer = usual / Math.abs(drift);
  const gathered = (time: number) => integral(market.vols[0], time, 2) / integral(market.vols[0], maturity, 2);
  const clock = (time: number) => (typeof market.vols[0] === "number" || !usual ? time / maturity : gathered(time));
  const between = (from: number, to: number) => width * Math.sqrt(Math.max(0, clock(to) - clock(from)));
  const firstKink = between(0, periods.find(({ isRough }) => isRough)?.to ?? maturity);
  // The payoff's kink has only so long to spread, before a decision or a fall reads the values between the nodes.
  const lastFall = periods.filter(({ to, assets }) => to < maturity && pays(assets[0])).at(-1)?.to ?? 0;
  const lastKink = between(Math.max(compoundOf(product)?.time ?? 0, lastFall), maturity) || width;
  const features: Feature[] = [{ at: 0, scale: american ? Math.min(width / 2, firstKink) : firstKink }];
  const isKinkAlive = !anchor || (kink - anchor) * anchor < 0;
  if (isKinkAlive) {
    features.push({ at: kink, scale: american ? Math.min(2 * layer, lastKink) : lastKink });
  }
  if (anchor) {
    // A strike next to the barrier leaves a narrow payoff, which a coarse grid would not see at all.
    const gap = isKinkAlive && Number.isFinite(kink) ? Math.abs(kink - anchor) / 2 : width;
    // The paths that survive close to the barrier are those on which the volatility has stayed low.
    const calm = width * (Math.sqrt(usual / high) || 1);
    // A fall moves the barrier's edge by its own size, and reads the layer that has formed there since the next one.
    const falls = periods.flatMap(({ to, assets: [asset] }, k) => {
      if (!pays(asset)) return [];
      const size = 1 - asset.kept + asset.cash / (market.spots[0] * Math.exp(anchor));
      const next = periods.find(({ isRough }, later) => later > k && isRough);
      return [Math.min(size, next ? between(to, next.to) : size)];
    });
    features.push({ at: anchor, scale: Math.min(...falls, gap, calm, drift * anchor < 0 ? layer : width) });
  }
  const foci = fociOf(
    features.filter(({ at }) => at === 0 || (lower < at && at < upper)),
    width,
  );
  const sweep = driftAcross(trade, course, american);
  if (sweep > 1) foci.push({ at: drift / 2, width: Math.abs(drift), weight: sweep - 1 });
  // With no variance left, exercise renews the payoff's kink uncorrected. On a node its error can be extrapolated.
  const isRenewed = american && standsStill(trade, periods[periods.length - 1]) && lower < kink && kink < upper;
  return { foci, lower, upper, anchor: anchor ?? (isRenewed ? kink : undefined), closed };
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
