// From checked terms to the product: what it is written on, what it pays, and its events.
import { sum } from "../math/vectors.js";
import { reaches, underlyingValue } from "../products/payoff.js";
import {
  type Barrier,
  type Fixing,
  inOrder,
  type Product,
  type ProductEvent,
  type Underlying,
  watched,
} from "../products/product.js";
import type { CheckedTerms } from "./trade.js";

const directionOf = (type: string) => (type === "call" ? 1 : -1);

/** With initial spots it is in shares of them, times `amount`. */
export function underlyingOf({ payoff: kind, weights, contract }: CheckedTerms, amount = 1): Underlying {
  const initial = contract.performance?.initialSpots;
  if (!initial) return { kind, weights };
  if (kind !== "geometric") return { kind, weights: weights.map((weight, i) => (amount * weight) / initial[i]) };
  return { kind, weights, scale: amount * Math.exp(-sum(weights.map((weight, i) => weight * Math.log(initial[i])))) };
}

/** A barrier's events, or none if it is a knock-in that is in force. */
function watch(
  terms: CheckedTerms,
  underlying: Underlying,
  barrier: Omit<Barrier, "time" | "isContinuous">,
): Barrier[] | undefined {
  const { watchTimes } = terms.contract;
  const { kind, side, level, rebate } = barrier;
  const today = underlyingValue(underlying, terms.spots);
  const isMet = (!watchTimes || watchTimes[0] === 0) && reaches(today, level, side);
  if (kind === "knockIn" && (isMet || terms.knockedIn === "yes")) return undefined;
  const met = isMet && side * (today - level) < 0 ? today : level;
  const at = (time: number): Barrier => {
    const look = { kind, side, level: met, time, isContinuous: !watchTimes };
    return rebate ? { ...look, rebate } : look;
  };
  if (!watchTimes) return [at(terms.maturity)];
  // Once today's look has found nothing it is over, and a Greek's move of the spot does not take it again.
  const isOver = !isMet && (terms.type === "note" || kind === "knockOut" || watchTimes.length > 1);
  return watchTimes.filter((time) => time > 0 || !isOver).map(at);
}

/** An average whose fixings are all past has one that counts for nothing. */
function fixingsOf({ contract: { average }, maturity }: CheckedTerms): Fixing[] {
  if (!average) return [];
  const counts = new Map<number, number>(average.times.length > 0 ? [] : [[maturity, 0]]);
  for (const time of average.times) counts.set(time, (counts.get(time) ?? 0) + 1);
  return [...counts].map(([time, count]) => ({
    kind: "fixing",
    time,
    isContinuous: false,
    share: count / average.count,
  }));
}

function optionOf(terms: CheckedTerms): Product {
  const { type, maturity, exercise, exerciseTimes, barrierType, barrier = 0, rebate, outerType, payout } = terms;
  const { performance, average } = terms.contract;
  const amount = performance?.principal ?? 1;
  const fixed = average ? (1 - average.times.length / average.count) * (terms.pastAverage ?? 0) : 0;
  const direction = directionOf(type);
  const strike = amount * (terms.strike - fixed);
  const notional = payout ?? performance?.principal;
  const underlying = underlyingOf(terms, amount);
  const payoff: Product["payoff"] =
    payout === undefined ? { kind: "vanilla", direction, strike } : { kind: "digital", direction, strike, payout };
  const events: ProductEvent[] = fixingsOf(terms);
  if (barrierType) {
    const kind = barrierType.endsWith("in") ? "knockIn" : "knockOut";
    const side = barrierType.startsWith("up") ? 1 : -1;
    const level = barrier * (performance?.initialSpots.length === 1 ? performance.initialSpots[0] : amount);
    for (const look of watch(terms, watched({ underlying, payoff }), { kind, side, level, rebate }) ?? [])
      events.push(look);
  }
  if (outerType) {
    const { outerMaturity: time = 0, outerStrike = 0 } = terms;
    events.push({
      kind: "compound",
      time,
      isContinuous: false,
      direction: directionOf(outerType),
      strike: amount * outerStrike,
    });
  }
  for (const time of exerciseTimes) events.push({ kind: "exercise", time, isContinuous: exercise === "american" });
  const product = { underlying, payoff, maturity, events: inOrder(events) };
  return notional === undefined ? product : { ...product, notional };
}

function noteOf(terms: CheckedTerms, principal: number): Product {
  const { maturity, strike, knockIn: level = 0, maturityCoupon = 0, unpaidCoupons = 0 } = terms;
  const { observations, callTimes } = terms.contract;
  const underlying = underlyingOf(terms);
  const paidAt = (time: number) => observations.find((one) => one.time === time)?.paymentTime ?? time;
  const barriers = watch(terms, underlying, { kind: "knockIn", side: -1, level });
  // At maturity a call can save the issuer nothing but the maturity coupon.
  const calls = callTimes.filter((time) => time < maturity || maturityCoupon > 0);
  return {
    underlying,
    payoff: { kind: "note", direction: -1, strike, principal, maturityCoupon, paymentTime: paidAt(maturity) },
    maturity,
    events: inOrder([
      ...(barriers && level > 0 ? barriers : []),
      ...observations,
      ...calls.map((time) => ({ kind: "issuerCall", time, isContinuous: false, paymentTime: paidAt(time) }) as const),
      { kind: "exercise", time: maturity, isContinuous: false },
    ]),
    state: { isKnockedIn: !barriers, ...(terms.memory === "yes" && { unpaidCoupons }) },
    notional: principal,
  };
}

export function productOf(terms: CheckedTerms): Product {
  const { performance } = terms.contract;
  return terms.type === "note" && performance ? noteOf(terms, performance.principal) : optionOf(terms);
}
