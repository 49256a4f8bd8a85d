// What a note is expected to pay at each of its dates, as a computation.
import { showDate } from "../time/date.js";
import { sum } from "../math/vectors.js";
import type { Computation } from "../methods/computation.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { PricingError } from "../errors.js";
import { resolve } from "../terms/resolve.js";
import type { Trade } from "../terms/trade.js";
import { validate } from "../terms/validate.js";
import { resultOf, solution } from "./price.js";
import type { CashflowsResult } from "./result.js";

/** Extrapolation may leave a chance just outside its range. */
const asChance = (x: number) => Math.min(1, Math.max(0, x));

export function* cashflows(input: Trade): Computation<CashflowsResult> {
  const terms = validate(input);
  if (terms.type !== "note") throw new PricingError("type", `must be note for cash flows, but is ${terms.type}.`);
  const found = yield* solution(resolve(terms));
  const { engine, solved, scheme, steps, price } = found;
  if (!engine.outcomes) throw new PricingError("method", `${engine.method} gives no cash flows.`);
  const { problem, jobs, read } = engine.outcomes(solved, scheme);
  const { dates, lossChance } = read((yield { problem, jobs, steps }).values);
  const result = resultOf(terms, found);
  // The price may be extrapolated from several levels, and these are from one. The difference is shared out by value.
  const total = sum(dates.map(({ value }) => value));
  if (!(Math.abs(total - price) <= 10 * result.error + 1e-3 * result.notional)) {
    throw new Error(`The ${engine.method} method's cash flows add up to ${total}, but its price is ${price}.`);
  }
  const scale = total > 0 ? price / total : 1;
  const { today } = terms.contract;
  const dateOf = (day: number, time: number) => showDate(day + Math.round((terms.days ?? 0) + time * DAYS_A_YEAR));
  const observations = dates.map(({ time, couponChance, callChance, payment, value }) => ({
    time,
    ...(today !== undefined && { date: dateOf(today, time) }),
    couponChance: asChance(couponChance),
    callChance: asChance(callChance),
    payment: scale * payment,
    value: scale * value,
  }));
  const { maturity } = solved.product;
  const expectedLife = maturity - sum(observations.map(({ time, callChance }) => callChance * (maturity - time)));
  return { ...result, observations, lossChance: asChance(lossChance), expectedLife };
}
