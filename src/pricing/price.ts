// A trade's price, as a computation.
import type { Computation } from "../methods/computation.js";
import { type Adjust, planLevels, type Refinement, refineToError, refineToLevel } from "../methods/refine.js";
import type { Estimate, Scheme } from "../methods/scheme.js";
import { PricingError } from "../trade/errors.js";
import { intrinsicValue, notional } from "../trade/payoff.js";
import type { Trade, ValidTrade } from "../trade/trade.js";
import { checkTrade, inForce, validate } from "../trade/validate.js";
import { warningsOf } from "../trade/warnings.js";
import { engineOf, enginesFor, familyOf, schemesFor } from "./engines.js";
import type { Diagnosis, LevelSize, PriceResult } from "./result.js";

/** Without a tolerance the solver aims for the first, and settles for the second at the work limit. */
const AIM = 1e-5;
const SETTLE_FOR = 1e-4;
const MOST_GRIDS_REPORTED = 300;

function european(trade: ValidTrade): ValidTrade {
  return { ...trade, exercise: "european", exerciseTimes: [trade.maturity] };
}

function isBermudanToday({ exercise, exerciseTimes, maturity }: ValidTrade): boolean {
  return exercise === "bermudan" && exerciseTimes[0] === 0 && maturity > 0;
}

/**
 * The trade to solve: its European, if the right to exercise early is worth nothing. A Bermudan's right to exercise
 * today is left for afterwards, since coarse grids that all took it would agree, and show no error.
 */
function simplest(trade: ValidTrade): ValidTrade {
  if (trade.exercise === "european") return trade;
  if (isBermudanToday(trade)) return simplest({ ...trade, exerciseTimes: trade.exerciseTimes.slice(1) });
  const hasChoice = trade.exercise === "american" || trade.exerciseTimes.length > 1;
  return hasChoice && familyOf(trade).earlyExerciseCanPay(trade) ? trade : european(trade);
}

/** Whether a Bermudan with this price is exercised today. */
export function isTakenToday(trade: ValidTrade, price: number): boolean {
  return isBermudanToday(trade) && price > 0 && price === intrinsicValue(trade);
}

function firstScheme(trade: ValidTrade): Scheme {
  return schemesFor(trade).next().value as Scheme;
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
function* bounds(trade: ValidTrade, solved: ValidTrade): Computation<Adjust> {
  let bound: Estimate = { price: trade.exercise === "american" ? intrinsicValue(trade) : 0, error: 0 };
  if (solved.exercise !== "european") {
    const held = yield* unreported(refinement({ ...european(trade), level: undefined }));
    if (held.price > bound.price) bound = held;
  }
  const today = isBermudanToday(trade) ? intrinsicValue(trade) : 0;
  return (estimate) => {
    const { price, error } = atLeast(bound, estimate);
    return { price: Math.max(price, today), error };
  };
}

export function* refinement(trade: ValidTrade): Computation<Refinement> {
  const solved = simplest(trade);
  const { level, tolerance = AIM } = trade;
  if (level === undefined) {
    const adjust = yield* bounds(trade, solved);
    return yield* refineToError(schemesFor(solved), tolerance * notional(trade), adjust);
  }
  const scheme = firstScheme(solved);
  const { plans, affordable } = planLevels(scheme, level);
  if (!affordable) {
    throw new PricingError(
      "level",
      `${level} is past the work limit for this trade. The finest allowed is ${plans.length - 1}.`,
    );
  }
  return yield* refineToLevel(scheme, plans, level, yield* bounds(trade, solved));
}

export function resultOf(given: ValidTrade, { price, error, steps }: Refinement): PriceResult {
  const trade = inForce(given);
  const size = notional(trade);
  const converged = trade.level !== undefined || error <= (trade.tolerance ?? SETTLE_FOR) * size;
  const warnings = warningsOf(given, { price, error });
  return { price, error, converged, method: engineOf(simplest(trade)), notional: size, warnings, steps };
}

export function* pricing(input: Trade): Computation<PriceResult> {
  const given = checkTrade(input);
  return resultOf(given, yield* refinement(inForce(given)));
}

/** The price, with the grids behind it. */
export function* diagnosis(input: Trade): Computation<Diagnosis> {
  const given = checkTrade(input);
  const trade = inForce(given);
  const refined = yield* refinement(trade);
  const result = resultOf(given, refined);
  const grids = refined.scheme.grids().sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution));
  const otherMethods = enginesFor(trade).filter((engine) => engine !== result.method);
  return { ...result, grids: grids.slice(0, MOST_GRIDS_REPORTED), gridCount: grids.length, otherMethods };
}

/** The size of the trade's fixed level. Past the work limit it is the size of the first level that is. */
export function levelSize(input: Trade): LevelSize {
  const trade = simplest(validate(input));
  const level = trade.level ?? 1;
  const { plans, affordable } = planLevels(firstScheme(trade), level);
  const { points, log10FullPoints } = plans[plans.length - 1];
  return { level: affordable ? level : plans.length, method: engineOf(trade), points, log10FullPoints, affordable };
}
