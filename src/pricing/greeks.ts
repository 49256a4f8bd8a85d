// A trade's Greeks, as a computation: the price, then ever finer rules for its derivatives until they settle.
import type { Computation, Job } from "../methods/computation.js";
import { costOf, WORK_LIMIT } from "../methods/refine.js";
import { pillarsOf } from "../market/curve.js";
import { largestMagnitude } from "../math/vectors.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import type { Sensitivities } from "../models/sensitivities.js";
import { notional, underlyingValue } from "../products/payoff.js";
import { european, isAmerican } from "../products/product.js";
import { byRow } from "../terms/curves.js";
import { PricingError } from "../errors.js";
import { resolve } from "../terms/resolve.js";
import type { CheckedTerms, Trade } from "../terms/trade.js";
import { showTime } from "../terms/calendar.js";
import { validate } from "../terms/validate.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { isTakenToday, resultOf, type Solution, solution } from "./price.js";
import type { GreeksResult } from "./result.js";

/**
 * Beyond the first two rules, the Greeks may take some multiple of the price's operations, or a floor if that is more.
 * No rule may take more than a few work limits.
 */
const WORK = { timesPrice: 4, floor: 3e8, floorWhileRough: 5e9, mostLimits: 3 };
/** Greeks that still change by more than this get the higher floor. */
const ROUGH = 3e-3;
/** A Greek that moves the price by less than this share of notional, per unit of its term, needs no more digits. */
const NEGLIGIBLE = 1e-4;

/** A strike within this many of the price's errors counts as at the money. */
const AT_THE_MONEY = 10;

const DESK = { point: 0.01, basisPoint: 1e-4, day: 1 / DAYS_A_YEAR };
const PLAIN = { point: 1, basisPoint: 1, day: 1 };

/** The Greeks of each kind, in money, so that they can be compared with the notional. */
function kindsOf(
  { market: { spots }, product: { maturity } }: ResolvedTrade,
  greeks: Sensitivities,
): (readonly number[])[] {
  const gammas: number[] = [];
  greeks.gamma.forEach((row, i) => row.forEach((gamma, j) => gammas.push(gamma * spots[i] * spots[j])));
  const vegas = [...greeks.vega, ...greeks.vegaByTime];
  for (const row of greeks.cega) for (const cega of row) vegas.push(cega);
  return [
    greeks.delta.map((delta, i) => delta * spots[i]),
    gammas,
    vegas,
    [greeks.rho, greeks.theta * maturity, ...greeks.rhoByTime],
    [greeks.rho, ...greeks.dividendRho],
    ...Object.values(greeks.parameters),
  ];
}

function relativeChange(
  trade: ResolvedTrade,
  coarse: Sensitivities,
  fine: Sensitivities,
  negligible = NEGLIGIBLE,
): number {
  const before = kindsOf(trade, coarse);
  const least = negligible * notional(trade);
  return kindsOf(trade, fine).reduce((most, values, kind) => {
    const change = values.reduce((largest, value, k) => Math.max(largest, Math.abs(value - before[kind][k])), 0);
    return Math.max(most, change / Math.max(largestMagnitude(values), least));
  }, 0);
}

/**
 * With next to no volatility, an option at the money can be decided before any grid's first step. All grids then agree
 * on a delta of 0, which means only that they saw nothing.
 */
function isUnseen({ product, market }: ResolvedTrade, { delta }: Sensitivities, { error, scheme }: Solution): boolean {
  if (!isAmerican(product) || error <= 2 * scheme.floor) return false;
  const gap = underlyingValue(product.underlying, market.spots) - product.payoff.strike;
  return largestMagnitude(delta) === 0 && Math.abs(gap) <= AT_THE_MONEY * error;
}

interface Settled {
  readonly greeks: Sensitivities;
  readonly greeksError: number;
}

function* settle(refined: Solution): Computation<Settled> {
  const { trade, engine, scheme, steps } = refined;
  const solved = new Map<Job, readonly number[]>();
  const found: Sensitivities[] = [];
  let spent = 0;
  let greeksError = 0;
  for (const { problem, jobs, aim, negligible, bias = 0, mostWork, read, resamples } of engine.greekRules(
    refined.solved,
    scheme,
    refined,
  )) {
    const fresh = jobs.filter((job) => !solved.has(job));
    const cost = costOf({ jobs: fresh });
    const floor = greeksError > ROUGH ? WORK.floorWhileRough : WORK.floor;
    spent += cost;
    const allowed = mostWork ?? Math.min(WORK_LIMIT, Math.max(floor, WORK.timesPrice * refined.spent));
    if (found.length >= 2 && spent > allowed) break;
    if (cost > WORK.mostLimits * WORK_LIMIT) {
      const need = `the Greeks of these ${trade.market.spots.length} assets would take ${Math.ceil(cost / WORK_LIMIT)} times the work limit`;
      throw new PricingError("spots", `${need}, but may take ${WORK.mostLimits}. Use fewer assets or a lower level.`);
    }
    const { values } = yield { problem, jobs: fresh, steps };
    fresh.forEach((job, k) => solved.set(job, values[k]));
    const all = jobs.map((job) => solved.get(job) ?? []);
    found.unshift(read(all));
    if (found.length < 2) continue;
    const changes = (resamples?.(all) ?? [found[1]]).map((other) => relativeChange(trade, other, found[0], negligible));
    const change = Math.hypot(...changes) / Math.sqrt(changes.length);
    greeksError = Math.hypot(change, bias);
    if (change <= aim || trade.settings.level !== undefined) break;
  }
  // An expiring American is solved as a European, but it never gains from having less time.
  const gainsFromTime = isAmerican(trade.product) && trade.product.maturity === 0 && found[0].theta > 0;
  return {
    greeks: gainsFromTime ? { ...found[0], theta: 0 } : found[0],
    greeksError: isUnseen(trade, found[0], refined) ? 1 : greeksError,
  };
}

/** The Greeks of exercising today. */
function* ofPayoff(trade: ResolvedTrade): Computation<Settled> {
  const { cashDividends, ...market } = trade.market;
  const expiring: ResolvedTrade = {
    ...trade,
    market,
    product: european(trade.product, 0),
    settings: { ...trade.settings, method: "auto" },
  };
  const { greeks, greeksError } = yield* settle(yield* solution(expiring));
  return { greeks: { ...greeks, theta: 0 }, greeksError };
}

/** Adding 0 turns −0 into 0. */
const times = (scale: number, values: readonly number[]) => values.map((value) => scale * value + 0);

export function* risk(input: Trade): Computation<GreeksResult> {
  const terms = validate(input);
  return yield* greeksOf(terms, resolve(terms));
}

/** Delta, each asset's own gamma, vega, theta and rho. Where the other Greeks would take more prices, they are 0. */
export function* netGreeks(input: Trade): Computation<GreeksResult> {
  const terms = validate(input);
  const trade = resolve(terms);
  const result = yield* greeksOf(terms, { ...trade, settings: { ...trade.settings, isNetOnly: true } });
  return { ...result, cega: [], steps: result.steps.slice(-1) };
}

function* greeksOf(terms: CheckedTerms, trade: ResolvedTrade): Computation<GreeksResult> {
  const refined = yield* solution(trade);
  const { greeks, greeksError } = yield* isTakenToday(trade, refined.price) ? ofPayoff(trade) : settle(refined);
  if (!Number.isFinite(kindsOf(trade, greeks).reduce((total, kind) => total + largestMagnitude(kind), greeksError))) {
    throw new Error(`The ${refined.scheme.problem.kernel} grids gave a Greek that is not a number.`);
  }
  const { spots, rate, vols, surfaces } = trade.market;
  const { units } = trade.settings;
  const { point, basisPoint, day } = units === "desk" ? DESK : PLAIN;
  const { price, error, converged, method, notional, warnings, steps } = resultOf(terms, refined);
  // Each is named, since spreading objects together would take longer than a closed form's price.
  const result = {
    price,
    error,
    converged,
    method,
    notional,
    warnings,
    steps,
    delta: times(1, greeks.delta),
    gamma: greeks.gamma.map((row) => times(1, row)),
    vega: times(point, greeks.vega),
    cega: greeks.cega.map((row) => times(point, row)),
    theta: day * greeks.theta + 0,
    rho: basisPoint * greeks.rho + 0,
    dividendRho: times(basisPoint, greeks.dividendRho),
    rhoByTime: times(basisPoint, byRow(terms.rateCurve ?? terms.discountCurve, pillarsOf([rate]), greeks.rhoByTime)),
    vegaByTime: times(point, surfaces ? greeks.vegaByTime : byRow(terms.volCurve, pillarsOf(vols), greeks.vegaByTime)),
    parameters: greeks.parameters,
    cashDelta: spots.map((spot, i) => greeks.delta[i] * spot + 0),
    cashGamma: spots.map((spot, i) => DESK.point * greeks.gamma[i][i] * spot ** 2 + 0),
    units,
    greeksError,
  };
  return surfaces ? { ...result, expiries: pillarsOf(vols).map((time) => showTime(time, terms.today)) } : result;
}
