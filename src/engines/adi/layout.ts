// Where the nodes and the time steps of a trade's coarsest grid lie. A bumped trade keeps the layout of its original.
import { largestMagnitude, sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { earlyExerciseCanPay } from "../../models/early-exercise.js";
import { type Axis, type Dynamics, pairs } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import {
  type Barrier,
  barrierOf,
  compoundOf,
  eventsOf,
  exerciseStyle,
  hasJumps,
  isAmerican,
  type Product,
} from "../../products/product.js";
import type { Diagonal } from "./diagonal-stencil.js";
import { facesOf, faceTravel, isAligned } from "./faces.js";
import { furthestSpread } from "./local-volatility.js";
import { type Mesh, meshOver } from "./mesh.js";
import { alignedMeshes, hasRidge } from "./ridge.js";
import {
  assetSpan,
  Course,
  driftAcross,
  factorSpan,
  levelledSpan,
  priceSpan,
  REACH,
  reachesFace,
  spreadOf,
  WIDTH,
} from "./spans.js";
import { type Grading, type PeriodSteps, stepsOf } from "./time-steps.js";
import { moneySide, pathAfter, standsStill, statesToday, type Stretch, timelineOf } from "./timeline.js";

export interface PeriodLayout extends PeriodSteps {
  /**
   * Where each asset's nodes have moved to, at a steady rate within the period, so that a drift need not carry a kink
   * across them. No bump then moves the strike among them either.
   */
  readonly travels: readonly Stretch[];
}

export interface Layout {
  /** The assets' come first. */
  readonly meshes: readonly Mesh[];
  /** For a note, the price of the barrier on each asset's axis, if that is the anchor of its mesh. */
  readonly faces: readonly (number | undefined)[];
  /** The state that each asset's nodes are measured from, which is today's but for a bump. */
  readonly origins: readonly number[];
  /** Of each log price at maturity, up to the widest scale on which a price bends. */
  readonly deviations: readonly number[];
  /** See `SolvedGrids`. */
  readonly coupling: number;
  readonly hasObliqueKink: boolean;
  /** Whether the holder may want to exercise between dates. */
  readonly hasObstacle: boolean;
  /** The pairs of assets whose mixed differences follow a diagonal. */
  readonly diagonals: readonly Diagonal[];
  readonly grading: Grading;
  /** One for each of the timeline's. */
  readonly periods: readonly PeriodLayout[];
}

/** Of the coarsest grid, in the stretched coordinates. Several factors multiply the work, so they start coarser. */
const SPACING = { price: 0.3, levels: 0.25, note: 0.35, onSurface: 0.15, onlyFactor: 0.4, factor: 0.6 };
/**
 * Of the coarsest grid. The jump in the payoff at a barrier takes more steps to die down than a kink does. An explicit mixed
 * term leaves an error like k²/h at an exercise boundary, which no extrapolation removes, so that takes more for each unit of ρ².
 */
const STEPS = { american: 6, withMixedTerm: 10, plain: 8, barrier: 14, several: 10 };
/** A step hardly damps what is fine along two axes at once. With fewer, grids that are fine in space alone do not settle. */
const STEPS_ON_THREE = { plain: 14, jumping: 24 };
/** On a surface: see `stepsOf`. With fewer, the errors in time and in price do not split, and fall slowly. */
const PER_DOUBLING = { one: 2, several: 1 };
/** For each unit of `largestGrowth`. With fewer, the drift between two rates in their far corners grows without bound. */
const PER_GROWTH = { usual: 2, twoFactors: 4 };
/** In standard deviations over the trade's life. */
const DRIFT = { strong: 2, overwhelming: 200 };
const MOST_COUPLING = 10;
/** Of 1 − ρ² in a volatility's coupling. It is fitted to the trades with ρ near −0.9, which miss by the most. */
const FACTOR_POWER = 0.75;
/** From here on, mixed differences along the diagonal are worth their cost. */
const STRONG_CORRELATION = 0.7;
/**
 * Errors like those of these couplings are left by the forces that hold up a ridge, or an exercise boundary across a volatility's
 * axis, which settle slowly; by falls that land anywhere between a barrier's nodes; by the edges that dates leave across the
 * axes; and by a stretch of next to no volatility. They are fitted: see the "market", "heston", "grid note" and "local
 * volatility" kinds of `npm run check:errors`.
 */
const AS_COUPLING = { ridge: 5, acrossVolatility: 4, fallsAtBarrier: 2.5, oblique: 3, calm: 4 };
/** Of the life. */
const SOON = 0.1;
/** Nodes follow cash dividends down to a share of the price that is the deviation, or this if that is less. */
const LEAST_FOLLOWED = 0.5;

/** Whether the value jumps on dates. */
const isDated = (product: Product) => product.payoff.kind === "note" || barrierOf(product)?.isContinuous === false;

/** Whether the axes are those of `levelledSpan`. */
const isLevelled = (product: Product) =>
  isDated(product) || (hasJumps(product) && product.underlying.weights.length > 1);

/** Whether the spot is all but sure to reach its barrier, or to miss it. Then the barrier needs no place on a grid. */
export function barrierFate(trade: ResolvedTrade, { side, level, isContinuous }: Barrier): "hit" | "missed" | "open" {
  if (trade.market.spots.length > 1 || !isContinuous) return "open";
  const spread = trade.market.surfaces
    ? furthestSpread(trade, 0, REACH.certain)
    : spreadOf(dynamicsOf(trade, REACH.certain).axes[0]);
  const distance = side * Math.log(level / trade.market.spots[0]);
  const nearest = (shock: number) =>
    Math.max(
      ...pathAfter(trade, 0, shock).flatMap(({ start, end, fallen }) => [side * start, side * end, side * fallen]),
    );
  // A path that a dividend wipes out is not followed all the way down, so it proves no miss.
  const mayBeWipedOut = side < 0 && trade.market.cashDividends?.model === "spot" && nearest(-spread) > spread + 1;
  if (distance > nearest(side * spread) && !mayBeWipedOut) return "missed";
  return distance < nearest(-side * spread) ? "hit" : "open";
}

/** If an American gains nothing from exercise but the dividends, it is a Bermudan on the moments before them. */
function hasObstacleIn(trade: ResolvedTrade): boolean {
  const { cashDividends, ...market } = trade.market;
  if (!isAmerican(trade.product)) return false;
  if (!cashDividends || market.quanto || trade.product.underlying.kind === "geometric") return true;
  return earlyExerciseCanPay({ ...trade, market });
}

/**
 * Where an asset's nodes move: with its forward, as a rule. A continuous barrier or a ridge holds them still. So do
 * levels on dates, unless the drift is strong. So does a single asset's exercise boundary, which hardly moves, unless a
 * strong drift leads into the money or there is next to no diffusion.
 */
function travelOf(trade: ResolvedTrade, asset: number, axis: Axis, hasObstacle: boolean): Stretch[] {
  const [{ product, market }, { width }] = [trade, axis];
  const forward = pathAfter(trade, asset, 0);
  const inward = forward.flatMap(({ end, fallen }) => [end, fallen].map((x) => moneySide(product) * x));
  const falls = sum(forward.map(({ end, fallen }) => end - fallen));
  const isAtBoundary =
    Math.max(...inward, falls) <= DRIFT.strong * width && -Math.min(...inward) < DRIFT.overwhelming * width;
  if (isLevelled(product) && reachesFace(trade, asset, axis)) return faceTravel(trade, asset);
  const isHeld = isLevelled(product)
    ? largestMagnitude(inward) <= DRIFT.strong * width
    : barrierOf(product) || hasRidge(trade) || (hasObstacle && market.spots.length === 1 && isAtBoundary);
  if (isHeld) {
    return forward.map(() => ({ start: 0, end: 0, fallen: 0 }));
  }
  if (market.cashDividends?.model !== "spot") return forward;
  // Cash may take a forward to next to nothing, and leave behind the paths that count.
  let [room, behind] = [-Math.log(Math.min(LEAST_FOLLOWED, width)), 0];
  return forward.map(({ start, end, fallen }) => {
    const [followed, before] = [Math.min(room, end - fallen), behind];
    room -= followed;
    behind += end - fallen - followed;
    return { start: start + before, end: end + before, fallen: fallen + behind };
  });
}

/** The largest rate at which cash or an asset gains or loses value, at any corner of the factors' domain. */
function fastestRate({ axes, terms }: Dynamics, asset: number): number {
  const alongPrice = terms.filter(({ factors }) => factors.every(({ axis, order }) => axis === asset || order === 0));
  // A point has the power of the price that is held, and the factors.
  const rateAt = (point: readonly number[]) =>
    alongPrice.map(({ scale, factors }) =>
      factors.reduce(
        (rate, { axis, order, coefficient }) => rate * (coefficient?.(point[axis]) ?? point[asset] ** order),
        scale,
      ),
    );
  const corners = axes.reduce<number[][]>((points, axis, k) => {
    const ends = k === asset ? [0, 1] : axis.asset === undefined ? [axis.lower, axis.upper] : [0];
    return points.flatMap((point) => ends.map((end) => [...point, end]));
  }, [[]]); // prettier-ignore
  return largestMagnitude(corners.map((point) => sum(rateAt(point))));
}

/** The most that a step of the whole life would discount or grow by, as a logarithm. */
function largestGrowth(trade: ResolvedTrade): number {
  const spent = new Map<Dynamics, number>();
  for (const { from, to, dynamics } of timelineOf(trade)) spent.set(dynamics, (spent.get(dynamics) ?? 0) + to - from);
  const rateOf = (dynamics: Dynamics) => Math.max(...trade.market.spots.map((_, i) => fastestRate(dynamics, i)));
  return sum([...spent].map(([dynamics, time]) => time * rateOf(dynamics)));
}

/** The noise of an asset over the part of it that the other axes do not share; or a power of the same for a volatility. */
function couplingOf({ model, market: { spots, correlation } }: ResolvedTrade, axes: readonly Axis[]): number {
  const { xi = [0], rho = [0] } = model.parameters;
  if (spots.length === 1) return xi[0] > 0 ? Math.min(MOST_COUPLING, (1 - rho[0] ** 2) ** -FACTOR_POWER) : 1;
  const between = (i: number, j: number) => (axes[i].width > 0 && axes[j]?.width > 0 ? correlation[i][j] : 0);
  const [a, b, c] = [between(0, 1), between(0, 2), between(1, 2)];
  const determinant = 1 - a * a - b * b - c * c + 2 * a * b * c;
  const own = determinant / (1 - Math.min(a * a, b * b, c * c));
  return own > MOST_COUPLING ** -2 ? 1 / Math.sqrt(own) : MOST_COUPLING;
}

/** How closely the assets move together: see `SolvedGrids`. */
export const couplingOfAssets = (trade: ResolvedTrade): number => couplingOf(trade, dynamicsOf(trade).axes);

/** Whether the assets move all but as one, so that nothing smooths a jump across that line. */
export function isDegenerate(trade: ResolvedTrade): boolean {
  return trade.market.spots.length > 1 && couplingOfAssets(trade) === MOST_COUPLING;
}

/**
 * Whether a holder's decisions on dates or a note's levels cut across the axes, or an issuer's call does so too soon for its
 * kink to spread.
 */
function crossesAxes(trade: ResolvedTrade): boolean {
  const { product } = trade;
  if (compoundOf(product)) return true;
  if (product.payoff.kind !== "note") return exerciseStyle(product) !== "european" && !hasObstacleIn(trade);
  return !isAligned(product) || eventsOf(product, "issuerCall")[0]?.time < SOON * product.maturity;
}

function leastCoupling(trade: ResolvedTrade, axes: readonly Axis[]): number {
  const [{ product, market }, jumps] = [trade, hasJumps(trade.product)];
  // Where the variance stands still, a kink or a jump drifts across the nodes unsmoothed, and leaves an erratic error.
  if (timelineOf(trade).some((period) => standsStill(trade, period))) {
    if (market.spots.length === 1) return jumps || isAmerican(product) ? MOST_COUPLING : AS_COUPLING.calm;
    if (jumps) return market.surfaces ? AS_COUPLING.calm : MOST_COUPLING;
  }
  if (hasRidge(trade)) return AS_COUPLING.ridge;
  if (trade.model.parameters.xi?.[0] && hasObstacleIn(trade)) return AS_COUPLING.acrossVolatility;
  if (axes.slice(1).some(({ width }) => width > 0) && crossesAxes(trade)) return AS_COUPLING.oblique;
  return barrierOf(trade.product)?.isContinuous && trade.market.cashDividends ? AS_COUPLING.fallsAtBarrier : 1;
}

function diagonalsOf(trade: ResolvedTrade, axes: readonly Axis[]): Diagonal[] {
  const { spots, correlation } = trade.market;
  if (hasRidge(trade)) return pairs(spots.length).map((pair) => ({ axes: pair, side: 1 }));
  const strength = ([i, j]: readonly number[]) => (axes[i].width * axes[j].width > 0 ? Math.abs(correlation[i][j]) : 0);
  const strong = pairs(spots.length).filter((pair) => strength(pair) >= STRONG_CORRELATION);
  const strongest = strong.sort((a, b) => strength(b) - strength(a)).slice(0, 1);
  return strongest.map(([i, j]) => ({ axes: [i, j], side: correlation[i][j] > 0 ? 1 : -1 }));
}

/** @param first the period that ends on the first kink after today */
function priceMeshes(
  trade: ResolvedTrade,
  courses: readonly Course[],
  hasObstacle: boolean,
  first: PeriodSteps,
): Mesh[] {
  const { product } = trade;
  const ofNote = barrierOf(product)?.isContinuous ? SPACING.price : SPACING.note;
  const levels = product.payoff.kind === "note" ? ofNote : SPACING.levels;
  const usual = isLevelled(product) && courses.length > 1 ? levels : SPACING.price;
  const spacing = courses.length === 1 && trade.market.surfaces ? SPACING.onSurface : usual;
  if (courses.length === 1 && !isLevelled(product))
    return [meshOver(priceSpan(trade, courses[0], hasObstacle), spacing)];
  const widest = Math.max(...courses.map(({ axis }) => axis.width));
  const spanOf = isLevelled(product) ? levelledSpan : assetSpan;
  const spans = courses.map((course) => spanOf(trade, course, widest, first));
  return hasRidge(trade) ? alignedMeshes(trade, spans, spacing) : spans.map((span) => meshOver(span, spacing));
}

/** The layout for a bumped trade. A shifted barrier moves with the volatility, and takes its nodes along. */
export function bumpedLayout(layout: Layout, bumped: ResolvedTrade): Layout {
  const moved = layout.faces.length > 0 && facesOf(bumped);
  if (!moved) return layout;
  const travels = layout.faces.map((face, i) => (face ? faceTravel(bumped, i) : undefined));
  return {
    ...layout,
    origins: layout.origins.map((origin, i) => origin * (moved[i].price / (layout.faces[i] ?? moved[i].price))),
    periods: layout.periods.map((own, k) => ({
      ...own,
      travels: own.travels.map((travel, i) => travels[i]?.[k] ?? travel),
    })),
  };
}

/** A fixed level goes without the further steps for a mixed term or two factors, which would put its finest past the work limit. */
function usualSteps({ product, market, model, settings }: ResolvedTrade, hasObstacle: boolean): number {
  const [assets, jumps] = [market.spots.length, hasJumps(product)];
  const { xi = [0], rho = [0] } = model.parameters;
  if (assets > 2 && !hasObstacle && !isDated(product)) return jumps ? STEPS_ON_THREE.jumping : STEPS_ON_THREE.plain;
  if (jumps) return assets > 1 ? STEPS.several : STEPS.barrier;
  return hasObstacle
    ? STEPS.american + (xi[0] > 0 && !settings.level ? Math.round(STEPS.withMixedTerm * rho[0] ** 2) : 0)
    : STEPS.plain;
}

export function layoutOf(trade: ResolvedTrade): Layout {
  const { axes } = dynamicsOf(trade, REACH.domain);
  const assets = trade.market.spots.length;
  const [prices, factors] = [axes.slice(0, assets), axes.slice(assets)];
  const [hasObstacle, jumps] = [hasObstacleIn(trade), hasJumps(trade.product)];
  const courses = prices.map((axis, i) => new Course(trade, i, axis, travelOf(trade, i, axis, hasObstacle)));
  const isNote = trade.product.payoff.kind === "note";
  const isGraded = isDated(trade.product) ? barrierOf(trade.product)?.isContinuous : jumps;
  const grading = hasObstacle ? "american" : isGraded ? "barrier" : "even";
  const usual = usualSteps(trade, hasObstacle);
  // No step may carry the distribution far across the nodes, or discount by much.
  const drift = Math.max(...courses.map((course) => driftAcross(trade, course, hasObstacle && assets === 1)));
  const perLife = Math.max(
    usual,
    (usual * drift) / 2,
    PER_GROWTH[factors.length > 1 && !trade.settings.level ? "twoFactors" : "usual"] * largestGrowth(trade),
  );
  const least = hasObstacle || isDated(trade.product) ? 2 : 1;
  const steps = stepsOf(
    timelineOf(trade),
    grading,
    perLife,
    least,
    trade.market.surfaces ? PER_DOUBLING[assets > 1 ? "several" : "one"] : 0,
  );
  const meshes = priceMeshes(trade, courses, hasObstacle, steps[timelineOf(trade).findIndex(({ isRough }) => isRough)]);
  const faces = isNote ? (facesOf(trade) ?? []) : [];
  return {
    faces: faces.map(({ price }, i) => (meshes[i].anchor === 0 ? undefined : price)),
    meshes: [
      ...meshes,
      ...factors.map((axis) => meshOver(factorSpan(axis), factors.length > 1 ? SPACING.factor : SPACING.onlyFactor)),
    ],
    origins: statesToday(trade),
    deviations: prices.map(({ width }) => Math.min(WIDTH.most, width)),
    coupling: Math.max(couplingOf(trade, axes), leastCoupling(trade, axes)),
    hasObliqueKink: assets > 1 && !jumps,
    hasObstacle,
    diagonals: diagonalsOf(trade, axes),
    grading,
    periods: steps.map((period, k) => ({ ...period, travels: courses.map(({ travel }) => travel[k]) })),
  };
}
