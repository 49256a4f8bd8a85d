// What one date does to a contract, given its state and where the assets stand. Amounts are in today's money.
import { discountFactor } from "../../market/market.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Barrier, IssuerCall, Observation, Product } from "../../products/product.js";
import { SAME_TIME } from "../../time/schedule.js";

/** The events of one time. */
export interface EventDate {
  readonly time: number;
  barrier?: Barrier;
  observation?: Observation;
  issuerCall?: IssuerCall;
  isMaturity?: boolean;
}

export interface State {
  readonly isKnockedIn: boolean;
  /** Missed coupons, as a share of principal. */
  readonly owed: number;
}

/** A date pays cash + slope × underlying. The rest is for a note's outcomes: `cash` undiscounted, and three indicators. */
export type Flows = Record<"cash" | "slope" | "payment" | "coupon" | "call" | "loss", number>;
const noFlows = (): Flows => ({ cash: 0, slope: 0, payment: 0, coupon: 0, call: 0, loss: 0 });

/**
 * Every level is one of the marker: the least or the greatest of the weighted prices, or a lone asset's own price. The
 * underlying is factor × marker^power.
 */
export interface Marker {
  /** +1 if the marker is above a level when all the prices are, and −1 if it is below when they all are. */
  readonly side: 1 | -1;
  readonly weights: readonly number[];
  readonly factor: number;
  readonly power: number;
}

export function markerOf({ underlying: { kind, weights, scale = 1 } }: Product): Marker {
  if (weights.length > 1) return { side: kind === "best" ? -1 : 1, weights, factor: 1, power: 1 };
  const [factor, power] = kind === "geometric" ? [scale, weights[0]] : [weights[0], 1];
  return { side: 1, weights: [1], factor, power };
}

export function datesOf({ events }: Product): EventDate[] {
  const dates: EventDate[] = [];
  for (const event of events) {
    if (dates.length === 0 || event.time - dates[dates.length - 1].time > SAME_TIME) dates.push({ time: event.time });
    const date = dates[dates.length - 1];
    if (event.kind === "knockIn" || event.kind === "knockOut") date.barrier = event;
    else if (event.kind === "observation") date.observation = event;
    else if (event.kind === "issuerCall") date.issuerCall = event;
    else date.isMaturity = true;
  }
  return dates;
}

/** The markers at which a date's outcome changes its form, ascending. */
export function levelsOf({ product, market }: ResolvedTrade, marker: Marker, date: EventDate): number[] {
  const { payoff } = product;
  const { barrier, observation, issuerCall, isMaturity } = date;
  const isNote = payoff.kind === "note";
  const ofUnderlying = [observation?.couponBarrier, observation?.autocallBarrier, isNote ? barrier?.level : undefined];
  if (isMaturity) ofUnderlying.push(payoff.strike);
  if (isMaturity && isNote && issuerCall) {
    const ratio = discountFactor(market, issuerCall.paymentTime) / discountFactor(market, payoff.paymentTime);
    ofUnderlying.push(payoff.strike * ratio);
  }
  const levels = ofUnderlying.map(
    (level = NaN) => (level / marker.factor > 0 ? level / marker.factor : NaN) ** (1 / marker.power),
  );
  if (barrier && !isNote) levels.push(barrier.level);
  return [...new Set(levels)].filter((level) => level > 0 && level < Infinity).sort((a, b) => a - b);
}

/** What is paid, and the state that follows if the contract lives on. An issuer's call before maturity is left out. */
export function outcomeAt(
  { product, market }: ResolvedTrade,
  { factor, power }: Marker,
  { time, barrier, observation, issuerCall, isMaturity }: EventDate,
  state: State,
  at: number,
): { flows: Flows; next?: State } {
  const { payoff } = product;
  const [flows, underlying] = [noFlows(), factor * at ** power];
  const pay = (amount: number, when: number, also?: Partial<Flows>) => {
    flows.payment += amount;
    flows.cash += amount * discountFactor(market, when);
    return { flows: Object.assign(flows, also) };
  };
  const isHit = !!barrier && barrier.side * ((payoff.kind === "note" ? underlying : at) - barrier.level) >= 0;
  if (isHit && barrier.kind === "knockOut") return pay(barrier.rebate ?? 0, time);
  const isKnockedIn = state.isKnockedIn || isHit;
  if (payoff.kind !== "note") {
    if (!isMaturity) return { flows, next: { isKnockedIn, owed: 0 } };
    const knockIn = product.events.find((event): event is Barrier => event.kind === "knockIn");
    if (knockIn && !isKnockedIn) return pay(knockIn.rebate ?? 0, time);
    const { direction, strike } = payoff;
    if (direction * (underlying - strike) <= 0) return { flows };
    if (payoff.kind === "digital") return pay(payoff.payout, time);
    return pay(-direction * strike, time, { slope: direction * discountFactor(market, time) });
  }
  const { principal, strike, paymentTime } = payoff;
  let { owed } = state;
  if (observation) {
    const hasMemory = product.state?.unpaidCoupons !== undefined;
    const [due, isPaid] = [owed + observation.coupon, underlying >= observation.couponBarrier];
    if (isPaid) pay(principal * due, observation.paymentTime, { coupon: Number(hasMemory || due > 0) });
    owed = hasMemory && !isPaid ? due : 0;
    if (underlying >= (observation.autocallBarrier ?? Infinity))
      return pay(principal, observation.paymentTime, { call: 1 });
  }
  if (!isMaturity) return { flows, next: { isKnockedIn, owed } };
  const share = isKnockedIn ? Math.min(1, underlying / strike) : 1 + payoff.maturityCoupon;
  const discount = discountFactor(market, paymentTime);
  if (issuerCall && discountFactor(market, issuerCall.paymentTime) < share * discount) {
    return pay(principal, issuerCall.paymentTime, { call: 1 });
  }
  if (isKnockedIn && underlying < strike)
    return pay(0, paymentTime, { slope: (principal / strike) * discount, loss: 1 });
  return pay(principal * share, paymentTime);
}
