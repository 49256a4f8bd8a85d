// One trade's profit in each of many scenarios. Its terms are read once. Each scenario is then solved by the engine and
// the scheme that gave today's price, to the same level: on the same random points, or on grids of the same sizes, whose
// error changes smoothly with the market and largely cancels in the difference.
import { PricingError } from "../errors.js";
import { meanOver } from "../market/curve.js";
import { discountFactor } from "../market/market.js";
import type { Computation } from "../methods/computation.js";
import { costOf } from "../methods/refine.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { isPastBarrier, notional } from "../products/payoff.js";
import { barrierOf } from "../products/product.js";
import { settlementWithin } from "../products/settlement.js";
import { checkTotalVol } from "../terms/model-rules.js";
import { productOf } from "../terms/product.js";
import { resolve } from "../terms/resolve.js";
import { afterDays, timeOfDays, withShifts } from "../terms/shifts.js";
import type { CheckedTerms, Shifts, Trade } from "../terms/trade.js";
import { validate } from "../terms/validate.js";
import { isConverged, resultOf, type Solution, solution, solutionLike } from "./price.js";
import type { PriceResult } from "./result.js";
import { answer } from "./run.js";

type Lists = Shifts<readonly number[]>;

/**
 * A pool records every batch that it is handed, which costs as much as solving a small one. So batches up to `each`
 * operations are solved on the spot, until they have taken `all`: about a tenth of a second.
 */
const ON_THE_SPOT = { each: 1e6, all: 1e8 };

export type Change =
  /** For one option or note. The profit counts what is `paid` while days pass, and the error is that of both prices. */
  | { readonly profit: number; readonly error: number; readonly paid: number }
  /** The scenario was refused. */
  | Pick<PricingError, "term" | "problem">
  /** Its price did not converge. */
  | Pick<PriceResult, "price" | "error" | "notional">;

export interface Repriced {
  readonly base: PriceResult;
  /** One for each scenario, or none if today's price did not converge. */
  readonly changes: readonly Change[];
}

/** A barrier that today's spots have met stays met, wherever a scenario takes them. */
function withBarrierKept(terms: CheckedTerms): CheckedTerms {
  const product = productOf(terms);
  // A note also has no barrier left once all its looks are past, whatever they found.
  const isMet = product.state?.isKnockedIn ?? (terms.barrierType?.endsWith("in") && !barrierOf(product));
  return isMet ? { ...terms, knockedIn: "yes" } : terms;
}

function shifted(terms: CheckedTerms, shifts: Lists): ResolvedTrade {
  const after = withShifts(terms, shifts);
  if (shifts.volShift) {
    const vols = after.vols.map((curve) => meanOver(curve, 0, after.maturity, 2));
    checkTotalVol("volShift", vols, after.maturity);
  }
  return resolve(after);
}

function* changeOf(terms: CheckedTerms, base: Solution, shifts: Lists): Computation<Change> {
  let trade = shifted(terms, shifts);
  let [paid, missed] = [0, 0];
  if (shifts.days) {
    const { product, market } = trade;
    const passed = timeOfDays(trade, shifts.days);
    const settlement = settlementWithin(product, market.spots, passed);
    // Cash earns nothing once it is paid, and what is owed by then but paid later is discounted.
    for (const { time, amount } of settlement?.payments ?? []) {
      paid += (amount * discountFactor(market, Math.max(time, passed))) / discountFactor(market, passed);
    }
    if (settlement?.isOver) return { profit: paid - base.price, error: base.error, paid };
    missed = settlement?.missed ?? 0;
    trade = afterDays(trade, shifts.days);
  }
  const alike = yield* solutionLike(base, trade);
  const found = alike ?? (yield* solution(trade));
  const { price, error } = found;
  if (!alike && !isConverged(found)) return { price, error, notional: notional(trade) };
  return { profit: Math.max(price, missed) - base.price + paid, error: error + base.error, paid };
}

function* allChanges(trade: Trade, shifts: readonly Lists[]): Computation<Repriced> {
  const given = validate(trade);
  const base = yield* solution(resolve(given));
  const result = { ...resultOf(given, base), steps: [] };
  const terms = withBarrierKept(given);
  const hasEnded = barrierOf(base.trade.product)?.kind === "knockOut" && isPastBarrier(base.trade);
  const changes: Change[] = [];
  for (const one of result.converged ? shifts : []) {
    try {
      changes.push(hasEnded ? { profit: 0, error: 0, paid: 0 } : yield* changeOf(terms, base, one));
    } catch (error) {
      if (!(error instanceof PricingError)) throw error;
      changes.push({ term: error.term, problem: error.problem });
    }
  }
  return { base: result, changes };
}

export function* repricing({ trade, shifts }: { trade: Trade; shifts: readonly Lists[] }): Computation<Repriced> {
  const computation = allChanges(trade, shifts);
  let [state, spent] = [computation.next(), 0];
  while (!state.done) {
    const cost = costOf(state.value);
    const isSmall = cost <= ON_THE_SPOT.each && (spent += cost) <= ON_THE_SPOT.all;
    state = computation.next(isSmall ? answer(state.value) : yield state.value);
  }
  return state.value;
}
