// A trade's price, as a computation.
import type { Computation } from "../methods/computation.js";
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

/** A computation that reports none of its steps. */
function* unreported<Outcome>(computation: Computation<Outcome>): Computation<Outcome> {
  let state = computation.next();
  while (!state.done) state = computation.next(yield { ...state.value, steps: [] });
  return state.value;
}

/** Holds a price to what it cannot be below: nothing, the European, and what exercising today pays. */
function* bounds(trade: ResolvedTrade, { engine, solved }: Route): Computation<Adjust> {
  let bound: Estimate = { price: isAmerican(trade.product) ? intrinsicValue(trade) : 0, error: 0 };
  // An analytic engine adds a premium to the European, and needs no second price of it.
  if (engine.method !== "analytic" && exerciseStyle(solved.product) !== "european") {
    const settings = { ...trade.settings, level: undefined };
    const held = yield* unreported(solution({ ...trade, product: european(trade.product), settings }));
    if (held.price > bound.price) bound = held;
  }
  const today = isBermudanToday(trade) ? intrinsicValue(trade) : 0;
  return (estimate) => {
    const { price, error } = atLeast(bound, estimate);
    return { price: Math.max(price, today), error };
  };
}

/** The share of notional that counts as converged. */
function settledAt(trade: ResolvedTrade, { engine, solved }: Route): number {
  return trade.settings.tolerance ?? engine.settlesFor?.(solved, methodsFor(trade).length === 1) ?? SETTLE_FOR;
}

export function isConverged(found: Solution): boolean {
  const { trade, error } = found;
  return trade.settings.level !== undefined || error <= settledAt(trade, found) * notional(trade);
}

function* refinement(trade: ResolvedTrade, routed: Route): Computation<Refinement> {
  const { engine, solved } = routed;
  const { level, tolerance = AIM } = trade.settings;
  if (level === undefined) {
    const adjust = yield* bounds(trade, routed);
    const size = notional(trade);
    const enough = settledAt(trade, routed) * size;
    return yield* refineToError(engine.schemes(solved), tolerance * size, adjust, enough, engine.cheapWork);
  }
  const scheme = firstScheme(routed);
  const { plans, affordable } = planLevels(scheme, level);
  if (!affordable) {
    throw new PricingError(
      "level",
      `${level} is past the work limit for this trade. The finest allowed is ${plans.length - 1}.`,
    );
  }
  return yield* refineToLevel(scheme, plans, level, yield* bounds(trade, routed));
}

function solutionOf(trade: ResolvedTrade, { engine, solved }: Route, refined: Refinement): Solution {
  const { price, error, steps, estimators, scheme, spent, place } = refined;
  return { trade, engine, solved, price, error, steps, estimators, scheme, spent, place };
}

export function* solution(trade: ResolvedTrade): Computation<Solution> {
  const routed = route(trade);
  const first = solutionOf(trade, routed, yield* refinement(trade, routed));
  // A second engine is worth its work only for the digits that a cell needs.
  if (!routed.second || isConverged(first) || first.error <= SETTLE_FOR * notional(trade)) return first;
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
  const adjust = yield* bounds(trade, routed);
  const accepted = MOST_ERROR_GROWTH * Math.max(base.error, tolerance * notional(trade));
  for (const scheme of schemesLike(base, routed.solved)) {
    const refined = yield* refineLike(scheme, base, adjust);
    if (refined.error <= accepted) return solutionOf(trade, routed, refined);
  }
  return undefined;
}

export function resultOf(terms: CheckedTerms, found: Solution): PriceResult {
  const { trade, price, error, steps, engine } = found;
  return {
    price,
    error,
    converged: isConverged(found),
    method: engine.method,
    notional: notional(trade),
    warnings: [...warningsOf(terms, { price, error }), ...fitWarnings(trade.market, terms.names)],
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
