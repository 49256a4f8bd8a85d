// What is valued on a note's grids: all that it pays, or one date's share of that, or the chance of an event.
import { discountFactor } from "../../market/market.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, type Product, type Redemption } from "../../products/product.js";

/** Amounts are values on the date that they are decided. */
export interface Claim {
  /** The one date on which it pays, if it has only one. */
  readonly time?: number;
  /** @param share of principal that the note pays */
  coupon(share: number, time: number, paymentTime: number): number;
  call(time: number, paymentTime: number): number;
  /** At maturity: with no knock-in; with one; for each unit that the underlying is then below the strike; and if it is. */
  readonly redemption: { safe: number; knockedIn: number; perShortfall: number; onLoss: number };
}

const NOTHING: Claim = {
  coupon: () => 0,
  call: () => 0,
  redemption: { safe: 0, knockedIn: 0, perShortfall: 0, onLoss: 0 },
};

/** Then the issuer calls wherever it would otherwise owe the maturity coupon. */
const isCallableAtEnd = (product: Product) => eventsOf(product, "issuerCall").at(-1)?.time === product.maturity;

export function paymentsOf({ product, market }: ResolvedTrade): Claim {
  const { principal, strike, maturityCoupon, paymentTime } = product.payoff as Redemption;
  const call = (time: number, paid: number) =>
    (principal * discountFactor(market, paid)) / discountFactor(market, time);
  const par = call(product.maturity, paymentTime);
  const safe = isCallableAtEnd(product) ? par : par * (1 + maturityCoupon);
  return {
    coupon: (share, time, paid) => share * call(time, paid),
    call,
    redemption: { safe, knockedIn: par, perShortfall: -par / strike, onLoss: 0 },
  };
}

/** The dates on which a note may pay. */
export function paymentDates(product: Product): { time: number; paymentTime: number }[] {
  const events = eventsOf(product, "observation", "issuerCall");
  return events.filter(({ time }, k) => time !== events[k - 1]?.time);
}

/** For each of those dates the chance of a coupon, that of a call, and the payment; and last the chance of a loss. */
export function outcomeClaims(trade: ResolvedTrade): Claim[] {
  const { product, market } = trade;
  const payments = paymentsOf(trade);
  const sure = (time: number) => 1 / discountFactor(market, time);
  const byDate = paymentDates(product).flatMap(({ time }): Claim[] => {
    const isLast = time === product.maturity;
    const safe = isLast && isCallableAtEnd(product) ? sure(time) : 0;
    return [
      { ...NOTHING, time, coupon: () => sure(time) },
      { ...NOTHING, time, call: () => sure(time), redemption: { ...NOTHING.redemption, safe } },
      { ...payments, time, redemption: isLast ? payments.redemption : NOTHING.redemption },
    ];
  });
  const time = product.maturity;
  return [...byDate, { ...NOTHING, time, redemption: { ...NOTHING.redemption, onLoss: sure(time) } }];
}
