// ADI grids. One asset: under a model with further factors (a volatility, or two short rates), with a barrier or an outer
// option, or on a market that changes with time. Two or three lognormal assets: on their own axes, on any market.
// Notes on one to three lognormal assets.
import { paymentDates } from "../../engines/adi/claims.js";
import type { Combination } from "../../engines/adi/combination.js";
import { canBeFaces, isAligned, withShiftedBarrier } from "../../engines/adi/faces.js";
import { FIRST_MESH_WITH_DIVIDENDS, FullCombination } from "../../engines/adi/full.js";
import { type AdiProblem, jobOf, PLACE } from "../../engines/adi/grid.js";
import { barrierFate, bumpedLayout, isDegenerate, type Layout, layoutOf } from "../../engines/adi/layout.js";
import { sampling } from "../../engines/adi/sampled-barrier.js";
import { AdiScheme } from "../../engines/adi/scheme.js";
import { shiftError } from "../../engines/adi/shift-error.js";
import { reachesFace } from "../../engines/adi/spans.js";
import { SparseCombination } from "../../engines/adi/sparse.js";
import { timelineOf } from "../../engines/adi/timeline.js";
import { KnownPrice } from "../../engines/known.js";
import { discountFactor } from "../../market/market.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { Scheme } from "../../methods/scheme.js";
import { dot, largestMagnitude, sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { pairs } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { intrinsicValue, isPastBarrier, notional, payoffAt, underlyingValue } from "../../products/payoff.js";
import {
  barrierOf,
  compoundOf,
  eventsOf,
  exerciseStyle,
  exerciseTimes,
  hasJumps,
  isRainbow,
  type Product,
  without,
} from "../../products/product.js";
import { PricingError, show } from "../../errors.js";
import { checkNoise } from "../../terms/model-rules.js";
import { bumpedRule, type Readings, variantCount } from "../bumps.js";
import type { Engine, GreekRule, OutcomeRule } from "../engine.js";
import { BASKETS, EARLY_EXERCISE, LAW_AT_MATURITY, VOLATILITY_MODELS } from "../features.js";
import { type Differencing, FORWARD } from "../stencils.js";

/** See `GreekRule.aim`. */
const GREEKS_AIM = { european: 3e-3, early: 5e-3 };

/** Gamma is then a second difference, which at a shorter step would show the rounding of the local volatility. */
const ON_QUOTES: Differencing = { ...FORWARD, spotStep: 1e-4 };

const SETTLE_FOR = 1e-4;

/** One of the options that a trade is a sum of. It is a function, so that it applies to a bumped trade too. */
interface Piece {
  readonly of: (product: Product) => Product;
  readonly amount: number;
}

const ITSELF: Piece = { of: (product) => product, amount: 1 };
const VANILLA: Piece = { of: (product) => without(product, ...eventsOf(product, "knockIn", "knockOut")), amount: 1 };
const INNER_OPTION: Piece = { of: (product) => without(product, compoundOf(product)), amount: 1 };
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
const NOTE: Piece = { of: withShiftedBarrier, amount: 1 };

/** A compound whose holder decides today. */
function dueCompound(product: Product) {
  const compound = compoundOf(product);
  return compound?.time === 0 ? compound : undefined;
}

/** Faces hold the nodes still, so they need noise that outweighs the drift. Else the barrier is watched on dates. */
function notePieces(trade: ResolvedTrade): Piece[] {
  const { product, market } = trade;
  const shifted = { ...trade, product: NOTE.of(product) };
  const barrier = barrierOf(shifted.product);
  if (!barrier?.isContinuous) return [NOTE];
  const { axes } = dynamicsOf(trade);
  const isSwept = market.spots.some((_, i) => hasStrongDrift(trade, i) && reachesFace(shifted, i, axes[i]));
  if (canBeFaces(product, barrier) && !isSwept) return [NOTE];
  if (!barrierOf(product)?.isContinuous) return [ITSELF];
  return [{ of: sampling(trade, 2), amount: 2 }, { of: sampling(trade, 1), amount: -1 }]; // prettier-ignore
}

/** What the holder has who decides nothing today. A knock-in is the vanilla less the knock-out. */
function piecesOf(trade: ResolvedTrade): Piece[] {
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

function problemOf(trade: ResolvedTrade, pieces: readonly Piece[], layouts?: readonly Layout[]): AdiProblem {
  const parts = pieces.map(({ of, amount }, k) => {
    const part = { ...trade, product: of(trade.product) };
    return { trade: part, layout: layouts ? bumpedLayout(layouts[k], part) : layoutOf(part), amount };
  });
  return { kernel: "adi", parts };
}

/**
 * Delta, gamma and the derivatives by today's factors, which the solution itself holds. Under proportional dividends it
 * holds the shares fixed and not the amounts, and on a surface the local volatility and not the quotes, so there the spots
 * are bumped.
 */
function readingsOf(trade: ResolvedTrade): Readings {
  const { spots, cashDividends, surfaces } = trade.market;
  const { axes } = dynamicsOf(trade);
  const first = (sums: readonly number[], axis: number) => sums[PLACE.derivatives + axis];
  const byFactors = Object.fromEntries(
    axes.flatMap(({ input }, k) => (input ? [[input, (sums: readonly number[]) => [first(sums, k)]]] : [])),
  );
  if (surfaces || cashDividends?.model === "proportional") return { byTerm: byFactors };
  return {
    byTerm: { spots: (sums) => spots.map((_, i) => first(sums, i)), ...byFactors },
    gamma: (sums) => spots.map((_, i) => spots.map((_, j) => first(sums, axes.length + i * spots.length + j))),
  };
}

/** The Greeks of `amount` times the underlying, with cash. */
function holdingRule(trade: ResolvedTrade, amount: number): GreekRule {
  const [{ underlying }, { spots }] = [trade.product, trade.market];
  const { kind, weights } = underlying;
  const value = underlyingValue(underlying, spots);
  const picked = spots.map((spot, i) => Number(kind === "basket" || weights[i] * spot === value));
  const ties = kind === "basket" ? 1 : sum(picked);
  const delta = spots.map((spot, i) => amount * weights[i] * (kind === "geometric" ? value / spot : picked[i] / ties));
  const bend = (i: number, j: number) => (kind === "geometric" ? (weights[j] - Number(i === j)) / spots[j] : 0);
  const { problem } = new KnownPrice(0);
  const readings = {
    byTerm: { spots: () => delta },
    gamma: () => delta.map((d, i) => spots.map((_, j) => d * bend(i, j))),
  };
  return bumpedRule(trade, { problem, jobs: [], weights: [] }, () => problem, 0, readings);
}

/** How many units of the underlying exercising today amounts to. */
function exposure(trade: ResolvedTrade): number {
  const { product } = trade;
  const barrier = barrierOf(product);
  if (product.payoff.kind === "digital") return 0;
  if (barrier && isPastBarrier(trade) === (barrier.kind === "knockOut")) return 0;
  const inner = intrinsicValue({ ...trade, product: INNER_OPTION.of(product) }) > 0 ? product.payoff.direction : 0;
  return intrinsicValue(trade) > 0 ? inner * (compoundOf(product)?.direction ?? 1) : 0;
}

function* gridRules(trade: ResolvedTrade, scheme: AdiScheme, amount: number): Generator<GreekRule> {
  const pieces = piecesOf(trade);
  const layouts = scheme.problem.parts.map(({ layout }) => layout);
  const aim = exerciseStyle(trade.product) === "european" ? GREEKS_AIM.european : GREEKS_AIM.early;
  // With one factor the steps damp lightly, and gamma still rings on a sparse grid's members that take few of them.
  const full = layouts[0].meshes.length === 2 && trade.market.spots.length === 1 ? new FullCombination(3) : undefined;
  const readings = readingsOf(trade);
  const how = trade.market.surfaces ? ON_QUOTES : FORWARD;
  for (const rule of scheme.rules(WORK_LIMIT / variantCount(trade, readings, how), full)) {
    const weights = rule.weights.map((weight) => amount * weight);
    yield bumpedRule(trade, { ...rule, weights }, (bumped) => problemOf(bumped, pieces, layouts), aim, readings, how);
  }
}

function costOn(problem: AdiProblem, { grids }: Combination): number {
  return sum(grids.map((fineness) => jobOf(problem, { fineness, margins: [0, 0] }).cost));
}

/** The coarsest combination of each kind that suits the trade, most promising first. */
function combinationsFor({ product, market }: ResolvedTrade, problem: AdiProblem): Combination[] {
  const { meshes, origins, hasObstacle } = problem.parts[0].layout;
  const axes = meshes.length;
  const meshLevel = axes === 1 && market.cashDividends ? FIRST_MESH_WITH_DIVIDENDS : undefined;
  const full = new FullCombination(axes + 1, meshLevel);
  const isAffordable = (combination: Combination) => costOn(problem, combination) <= WORK_LIMIT / 2;
  // An exercise boundary suits full grids best, but three assets with many ex-times can afford only sparse ones.
  const prefersFull = hasObstacle && (axes < 3 || origins.length > 1);
  if (prefersFull && isAffordable(full)) return [full];
  const sparse = SparseCombination.first(axes, hasObstacle);
  if (!(prefersFull && axes < 3) && isAffordable(sparse)) return [sparse, full];
  if (product.payoff.kind === "note") {
    const found = `${new Set(product.events.map(({ time }) => time)).size} dates`;
    throw new PricingError(
      "callTimes",
      `with an issuer's call, this note's ${found} take even the coarsest grids past the work limit.`,
    );
  }
  const term = exerciseStyle(product) === "bermudan" ? "exerciseTimes" : "maturity";
  const found = term === "maturity" ? `${show(product.maturity)} years` : `${exerciseTimes(product).length} dates`;
  throw new PricingError(term, `with these terms, ${found} take even the coarsest grids past the work limit.`);
}

/** A `spot` dividend can take a price to 0, where a negative power of it is infinite. */
function checkPowersOfZero({ product: { underlying, payoff }, market: { cashDividends } }: ResolvedTrade): void {
  if (underlying.kind !== "geometric" || payoff.direction < 0 || cashDividends?.model !== "spot") return;
  const weight = underlying.weights.find((weight, i) => weight < 0 && cashDividends.schedules[i].length > 0);
  if (weight === undefined) return;
  const rule = "a spot dividend can take its asset to 0, so a geometric call's price is infinite";
  throw new PricingError("weights", `one is ${show(weight)}, but ${rule}. Use another dividendModel.`);
}

/** Whether a note, or a barrier on several assets, has a shape that the grids cannot follow. */
function isOffTheGrid(product: Product): boolean {
  const barrier = barrierOf(product);
  if (isRainbow(product.underlying.kind) && !isAligned(product)) return true;
  return !!barrier?.isContinuous && !canBeFaces(product, barrier);
}

/** The least volatility, and the most drift in standard deviations. */
const CALM = { vol: 0.02, drift: 4 };

function hasStrongDrift(trade: ResolvedTrade, asset: number): boolean {
  const periods = timelineOf(trade);
  const drift = sum(periods.map(({ from, to, assets }) => assets[asset].drift * (to - from)));
  return drift ** 2 >= CALM.drift ** 2 * sum(periods.map(({ assets }) => assets[asset].variance));
}

/** Whether a jump in the value would cross the nodes unsmoothed, and leave an error that the grids do not show. */
function isTooCalm(trade: ResolvedTrade): boolean {
  const { model, market } = trade;
  if (model.name !== "blackscholes" && !market.surfaces) return false;
  // Calendar arbitrage leaves a surface with a calm slice, which is common enough to be worth the wider bar of `layoutOf`.
  const isCalm = (asset: number) =>
    !market.surfaces &&
    timelineOf(trade).some(({ from, to, assets }) => assets[asset].variance < CALM.vol ** 2 * (to - from));
  return market.spots.some((_, i) => isCalm(i) || hasStrongDrift(trade, i));
}

/** A note is left to another engine past this share of the work limit for its first level, or of principal for its shift. */
const MOST = { firstLevel: 0.15, firstLevelOnSurface: 0.4, shiftError: 4e-5 };

function declines(trade: ResolvedTrade): boolean {
  const { product, market } = trade;
  const assets = market.spots.length;
  if (product.payoff.kind !== "note") {
    const barrier = barrierOf(product);
    if (product.maturity === 0 || isPastBarrier(trade)) return false;
    if ((product.payoff.kind === "digital" || barrier?.isContinuous === false) && !isAligned(product)) return true;
    if (assets > 1) return hasJumps(product) && (isOffTheGrid(product) || isTooCalm(trade) || isDegenerate(trade));
    if (!barrier) return false;
    return !!barrier.rebate && exerciseStyle(product) === "european" && isTooCalm(trade);
  }
  if (product.events[0].time === 0) return true;
  // No other engine would take it.
  if (eventsOf(product, "issuerCall").length > 0) return false;
  if (isOffTheGrid(product) || isTooCalm(trade) || isDegenerate(trade)) return true;
  const problem = problemOf(trade, [NOTE]);
  if (shiftError(problem.parts[0].trade) > MOST.shiftError * notional(trade)) return true;
  const share = market.surfaces ? MOST.firstLevelOnSurface : MOST.firstLevel;
  return costOn(problem, SparseCombination.first(assets, false)) > share * WORK_LIMIT;
}

function checkCallable(trade: ResolvedTrade): void {
  const { product, market } = trade;
  if (product.payoff.kind !== "note") return;
  if (isDegenerate(trade)) {
    const found = `its largest entry is ${show(largestMagnitude(pairs(market.spots.length).map(([i, j]) => market.correlation[i][j])))} in size`;
    throw new PricingError(
      "correlation",
      `an issuer's call needs each asset to have some noise of its own, but the matrix is all but singular: ${found}.`,
    );
  }
  if (!isRainbow(product.underlying.kind) || isAligned(product)) return;
  const found = `entry ${product.underlying.weights.findIndex((weight) => weight <= 0) + 1} is not`;
  throw new PricingError(
    "weights",
    `with an issuer's call, those of a worst-of or best-of must be above 0, but ${found}.`,
  );
}

function outcomes({ product, market }: ResolvedTrade, scheme: Scheme): OutcomeRule {
  const dates = paymentDates(product);
  // Each date has three claims, which on average live half as long as the note.
  const times = 2 + 1.5 * dates.length;
  const [, { problem, jobs, weights }] = (scheme as AdiScheme).rules(WORK_LIMIT / times);
  const wanted: AdiProblem = { ...(problem as AdiProblem), wantsOutcomes: true };
  return {
    problem: wanted,
    jobs: jobs.map((job) => ({ ...job, cost: times * job.cost })),
    read(values) {
      const at = (place: number) => dot(weights, values.map((own) => own[place])); // prettier-ignore
      return {
        dates: dates.map(({ time, paymentTime }, k) => {
          const value = Math.max(0, at(3 * k + 2));
          const payment = value / discountFactor(market, paymentTime);
          return { time, couponChance: at(3 * k), callChance: at(3 * k + 1), payment, value };
        }),
        lossChance: at(3 * dates.length),
      };
    },
  };
}

const ANY_MARKET = [...LAW_AT_MATURITY, "spot"] as const;
const POWERS = [...BASKETS, "scale"] as const;
const ONE_FACTOR = ["blackscholes", "localvol", ...VOLATILITY_MODELS, ...POWERS, ...ANY_MARKET] as const;
const SEVERAL = ["blackscholes", "localvol", "best", "worst", ...ANY_MARKET] as const;
/** Under the other models, the spectral engine and the paths take these. */
const ON_A_SURFACE = ["localvol", "digital", "knockOut", "knockIn", "onDates", "rebate", ...ANY_MARKET] as const;
const FX = ["fx", ...POWERS] as const;

export const ADI: Engine<Scheme> = {
  title: "ADI finite differences",
  method: "combination",
  offers: [
    { features: [...ONE_FACTOR, ...EARLY_EXERCISE, "knockOut", "rebate"], assets: 1 },
    { features: [...ONE_FACTOR, "knockIn", "rebate"], assets: 1 },
    { features: [...ONE_FACTOR, "compound"], assets: 1 },
    { features: [...FX, ...EARLY_EXERCISE, "knockOut", "rebate"], assets: 1 },
    { features: [...FX, "knockIn", "rebate"], assets: 1 },
    { features: [...SEVERAL, ...POWERS, ...EARLY_EXERCISE], assets: 3 },
    { features: [...SEVERAL, "knockOut", "knockIn", "rebate"], assets: 3 },
    { features: [...SEVERAL, ...POWERS, "note", "knockIn", "onDates", "issuerCall"], assets: 3 },
    { features: [...ON_A_SURFACE, "basket"], assets: 1 },
    { features: [...ON_A_SURFACE, "best", "worst"], assets: 3 },
  ],
  declines,
  settlesFor: () => SETTLE_FOR,
  outcomes,

  *schemes(trade) {
    const { product } = trade;
    checkPowersOfZero(trade);
    checkCallable(trade);
    checkNoise(trade.model.name, dynamicsOf(trade).axes[0].width);
    const isOver = product.maturity === 0 || isPastBarrier(trade);
    const pieces = isOver ? [] : piecesOf(trade);
    if (pieces.length === 0) return yield new KnownPrice(isOver ? intrinsicValue(trade) : 0);
    const [problem, due] = [problemOf(trade, pieces), dueCompound(product)];
    for (const first of combinationsFor(trade, problem)) {
      yield new AdiScheme(problem, first, due && ((held) => payoffAt(due, held)));
    }
  },

  *greekRules(trade, scheme, { price }) {
    const due = dueCompound(trade.product);
    if (!(scheme instanceof AdiScheme)) yield holdingRule(trade, trade.product.maturity === 0 ? exposure(trade) : 0);
    else if (due && price === 0) yield holdingRule(trade, 0);
    else yield* gridRules(trade, scheme, due?.direction ?? 1);
  },
};
