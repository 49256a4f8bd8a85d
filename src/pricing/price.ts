// A trade's price, as a computation.
import type { Computation, Step } from "../methods/computation.js";
import {
  type Adjust,
  planLevels,
  type Refinement,
  refineLike,
  refineToError,
  refineToLevel,
} from "../methods/refine.js";
import type { Estimate, Scheme } from "../methods/scheme.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { intrinsicValue, notional } from "../products/payoff.js";
import { european, exerciseStyle, exerciseTimes, isAmerican } from "../products/product.js";
import { PricingError } from "../errors.js";
import { fitWarnings } from "../terms/fit-warnings.js";
import { resolve } from "../terms/resolve.js";
import type { CheckedTerms, Trade } from "../terms/trade.js";
import { validate } from "../terms/validate.js";
import { warningsOf } from "../terms/warnings.js";
import type { Diagnosis, LevelSize, PriceResult } from "./result.js";
import { methodsFor, type Route, route } from "./route.js";

/** Without a tolerance the solver goes on to the first while that is cheap, and otherwise stops at the second. */
const AIM = 1e-5;
const SETTLE_FOR = 1e-4;
/** A moved trade keeps the level of today's price while its error stays within this many times that one's, or the aim. */
const MOST_ERROR_GROWTH = 3;
/** The European's first price, and how many of its errors above that an early exercise is sure to be above it. */
const ROUGH = { tolerance: 3e-4, safety: 2 };
const MOST_GRIDS_REPORTED = 300;

/** A refinement, and how the trade was routed to it. */
export type Solution = Refinement & Route & { readonly trade: ResolvedTrade };

function isBermudanToday({ product }: ResolvedTrade): boolean {
  return exerciseStyle(product) === "bermudan" && exerciseTimes(product)[0] === 0;
}

/** Whether a Bermudan with this price is exercised today. */
export function isTakenToday(trade: ResolvedTrade, price: number): boolean {
  return isBermudanToday(trade) && price > 0 && price === intrinsicValue(trade);
}

function firstScheme({ engine, solved }: Route): Scheme {
  return engine.schemes(solved).next().value as Scheme;
}

/**
 * The true price is at least `bound`, within that one's error, so moving up to it loses nothing. An expansion's
 * corrections can take its value clearly below the bound, and then the error covers the way there.
 */
function atLeast(bound: Estimate, estimate: Estimate): Estimate {
  const gap = bound.price - estimate.price;
  if (gap <= 0) return estimate;
  const isClear = gap > estimate.error + bound.error;
  return { price: bound.price, error: isClear ? gap + estimate.error : Math.max(estimate.error, bound.error) };
}

/** A computation that reports these steps in place of its own. */
function* reporting<Outcome>(steps: readonly Step[], computation: Computation<Outcome>): Computation<Outcome> {
  let state = computation.next();
  while (!state.done) state = computation.next(yield { ...state.value, steps });
  return state.value;
}

/**
 * Holds a price to what it cannot be below: nothing, and what exercising today pays.
 * @param held the European, if that is known
 */
function bounds(trade: ResolvedTrade, held?: Estimate): Adjust {
  const taken = isAmerican(trade.product) ? intrinsicValue(trade) : 0;
  const bound = held && held.price > taken ? held : { price: taken, error: 0 };
  const today = isBermudanToday(trade) ? intrinsicValue(trade) : 0;
  return (estimate) => {
    const { price, error } = atLeast(bound, estimate);
    return { price: Math.max(price, today), error };
  };
}

/** An analytic engine adds a premium to the European, and needs no second price of it. */
function mayFallBelowEuropean({ engine, solved }: Route): boolean {
  return engine.method !== "analytic" && exerciseStyle(solved.product) !== "european";
}

/** The trade's European, unless a rough price of that shows that the refinement is above it, as it is as a rule. */
function* europeanNear(trade: ResolvedTrade, { price, steps }: Refinement): Computation<Estimate | undefined> {
  const { level, tolerance } = trade.settings;
  const heldTo = (share?: number) => {
    const settings = { ...trade.settings, level: undefined, tolerance: share };
    return reporting(steps, solution({ ...trade, product: european(trade.product), settings }));
  };
  const aim = tolerance ?? AIM;
  if (aim < ROUGH.tolerance) {
    // Each step to a fixed level is the price at its own level.
    const lowest = level === undefined ? price : Math.min(...steps.map((step) => step.price));
    const rough = yield* heldTo(ROUGH.tolerance);
    if (lowest > rough.price + ROUGH.safety * rough.error) return undefined;
    if (rough.error <= aim * notional(trade)) return rough;
  }
  return yield* heldTo(tolerance);
}

function adjusted(refined: Refinement, adjust: Adjust): Refinement {
  return { ...refined, ...adjust(refined), steps: refined.steps.map((step) => ({ ...step, ...adjust(step) })) };
}

/** The share of notional that counts as converged. */
function settledAt(trade: ResolvedTrade, { engine, solved }: Route): number {
  return trade.settings.tolerance ?? engine.settlesFor?.(solved, methodsFor(trade).length === 1) ?? SETTLE_FOR;
}

export function isConverged(found: Solution): boolean {
  const { trade, error } = found;
  return trade.settings.level !== undefined || error <= settledAt(trade, found) * notional(trade);
}

function refineOn(trade: ResolvedTrade, routed: Route, adjust: Adjust): Computation<Refinement> {
  const { engine, solved } = routed;
  const { level, tolerance = AIM } = trade.settings;
  if (level === undefined) {
    const size = notional(trade);
    const enough = settledAt(trade, routed) * size;
    const cheap = (error: number) => engine.cheapWork?.(solved, error / size);
    return refineToError(engine.schemes(solved), tolerance * size, adjust, enough, cheap);
  }
  const scheme = firstScheme(routed);
  const { plans, affordable } = planLevels(scheme, level);
  if (!affordable) {
    throw new PricingError(
      "level",
      `${level} is past the work limit for this trade. The finest allowed is ${plans.length - 1}.`,
    );
  }
  return refineToLevel(scheme, plans, level, adjust);
}

function* aboveEuropean(trade: ResolvedTrade, routed: Route): Computation<Refinement> {
  const refined = yield* refineOn(trade, routed, bounds(trade));
  const held = yield* europeanNear(trade, refined);
  if (!held) return refined;
  // If it is clearly below, it stopped on too small an error.
  const isEarly = trade.settings.level === undefined && held.price - refined.price > refined.error + held.error;
  return isEarly ? yield* refineOn(trade, routed, bounds(trade, held)) : adjusted(refined, bounds(trade, held));
}

function refinement(trade: ResolvedTrade, routed: Route): Computation<Refinement> {
  return mayFallBelowEuropean(routed) ? aboveEuropean(trade, routed) : refineOn(trade, routed, bounds(trade));
}

function solutionOf(trade: ResolvedTrade, { engine, solved }: Route, refined: Refinement): Solution {
  const { price, error, steps, estimators, scheme, spent, place } = refined;
  return { trade, engine, solved, price, error, steps, estimators, scheme, spent, place };
}

export function* solution(trade: ResolvedTrade): Computation<Solution> {
  const routed = route(trade);
  const first = solutionOf(trade, routed, yield* refinement(trade, routed));
  // The engine that offers a second try is worth its work only for the digits that a cell needs.
  const isEnough = routed.second?.isSecondTry && first.error <= SETTLE_FOR * notional(trade);
  if (!routed.second || isConverged(first) || isEnough) return first;
  const rerouted = { ...routed, engine: routed.second };
  const second = solutionOf(trade, rerouted, yield* refinement(trade, rerouted));
  return second.error < first.error ? second : first;
}

/** The grids of a solution as they stand, if its engine can keep them, and then the same scheme laid out afresh. */
function* schemesLike({ engine, solved, scheme, place = 0 }: Solution, moved: ResolvedTrade): Generator<Scheme> {
  const frozen = engine.frozen?.(solved, scheme, moved);
  if (frozen) yield frozen;
  const schemes = engine.schemes(moved);
  for (let k = 0; k < place; k++) schemes.next();
  const same = schemes.next().value as Scheme | undefined;
  if (same && same.constructor === scheme.constructor) yield same;
}

/**
 * A trade near one that is solved, by the same engine and scheme and to the same level. Undefined if it has moved so far
 * that it takes another engine, or needs finer levels.
 */
export function* solutionLike(base: Solution, trade: ResolvedTrade): Computation<Solution | undefined> {
  const { level, tolerance = AIM } = trade.settings;
  if (level !== undefined) return yield* solution(trade);
  const routed = { ...route(trade) };
  if (routed.second === base.engine) routed.engine = base.engine;
  if (routed.engine !== base.engine) return undefined;
  const accepted = MOST_ERROR_GROWTH * Math.max(base.error, tolerance * notional(trade));
  for (const scheme of schemesLike(base, routed.solved)) {
    const own = yield* refineLike(scheme, base, bounds(trade));
    const held = own.error <= accepted && mayFallBelowEuropean(routed) && (yield* europeanNear(trade, own));
    const refined = held ? adjusted(own, bounds(trade, held)) : own;
    if (refined.error <= accepted) return solutionOf(trade, routed, refined);
  }
  return undefined;
}

export function resultOf(terms: CheckedTerms, found: Solution): PriceResult {
  const { trade, price, error, steps, engine } = found;
  const warnings = warningsOf(terms, found);
  for (const warning of fitWarnings(trade.market, terms.names)) warnings.push(warning);
  return {
    price,
    error,
    converged: isConverged(found),
    method: engine.method,
    notional: notional(trade),
    warnings,
    steps,
  };
}

export function* pricing(input: Trade): Computation<PriceResult> {
  const terms = validate(input);
  return resultOf(terms, yield* solution(resolve(terms)));
}

/** The price, with the grids behind it. */
export function* diagnosis(input: Trade): Computation<Diagnosis> {
  const terms = validate(input);
  const found = yield* solution(resolve(terms));
  const result = resultOf(terms, found);
  const grids = found.scheme.grids().sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution));
  const otherMethods = methodsFor(found.trade).filter((method) => method !== result.method);
  return { ...result, grids: grids.slice(0, MOST_GRIDS_REPORTED), gridCount: grids.length, otherMethods };
}

/** The size of the trade's fixed level. Past the work limit it is the size of the first level that is. */
export function levelSize(input: Trade): LevelSize {
  const routed = route(resolve(validate(input)));
  const { level = 1 } = routed.solved.settings;
  const { plans, affordable } = planLevels(firstScheme(routed), level);
  const { points, log10FullPoints } = plans[plans.length - 1];
  const { method } = routed.engine;
  return { level: affordable ? level : plans.length, method, points, log10FullPoints, affordable };
}
