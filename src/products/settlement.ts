// What a contract pays while some time passes with its spots unchanged, and whether that is the end of it.
import { paid, payoffAt, reaches, underlyingValue } from "./payoff.js";
import { barrierOf, eventsOf, exerciseStyle, type Product, watched } from "./product.js";

export interface Settlement {
  /** Each with the time at which it is paid, which may come later. */
  readonly payments: readonly { readonly time: number; readonly amount: number }[];
  readonly isOver: boolean;
  /** What a Bermudan's holder could have taken at an exercise time that has passed. */
  readonly missed: number;
}

function ofNote(product: Product, value: number, passed: number): Omit<Settlement, "missed"> {
  const { payoff, state, maturity } = product;
  const payments: { time: number; amount: number }[] = [];
  if (payoff.kind !== "note") return { payments, isOver: false };
  let owed = state?.unpaidCoupons ?? 0;
  for (const { time, coupon, couponBarrier, autocallBarrier, paymentTime } of eventsOf(product, "observation")) {
    if (time > passed) break;
    const isPaid = reaches(value, couponBarrier);
    if (isPaid) payments.push({ time: paymentTime, amount: payoff.principal * (coupon + owed) });
    owed = isPaid || state?.unpaidCoupons === undefined ? 0 : owed + coupon;
    if (!autocallBarrier || !reaches(value, autocallBarrier)) continue;
    return { payments: [...payments, { time: paymentTime, amount: payoff.principal }], isOver: true };
  }
  if (maturity > passed) return { payments, isOver: false };
  const barrier = barrierOf(product);
  const isKnockedIn = state?.isKnockedIn || (barrier !== undefined && reaches(value, barrier.level, barrier.side));
  payments.push({ time: payoff.paymentTime, amount: paid(product, value, isKnockedIn) });
  return { payments, isOver: true };
}

function atExpiry(product: Product, spots: readonly number[], value: number): number {
  const barrier = barrierOf(product);
  const isMet = barrier && reaches(underlyingValue(watched(product), spots), barrier.level, barrier.side);
  if (barrier && isMet === (barrier.kind === "knockOut")) return barrier.rebate ?? 0;
  const fixings = eventsOf(product, "fixing");
  return paid(product, fixings.length > 0 ? fixings.reduce((mean, { share }) => mean + share * value, 0) : value);
}

/** Undefined if the time passes a choice that only a price can tell: an issuer's call, or a compound's. */
export function settlementWithin(product: Product, spots: readonly number[], passed: number): Settlement | undefined {
  if (eventsOf(product, "issuerCall", "compound").some(({ time }) => time <= passed)) return undefined;
  const { payoff, maturity } = product;
  const value = underlyingValue(product.underlying, spots);
  if (payoff.kind === "note") return { ...ofNote(product, value, passed), missed: 0 };
  if (maturity <= passed) {
    return { payments: [{ time: maturity, amount: atExpiry(product, spots, value) }], isOver: true, missed: 0 };
  }
  const couldExercise = exerciseStyle(product) === "bermudan" && eventsOf(product, "exercise")[0].time < passed;
  return { payments: [], isOver: false, missed: couldExercise ? payoffAt(payoff, value) : 0 };
}
