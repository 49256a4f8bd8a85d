// What a contract has become once some time has passed with its spots unchanged.
import { reaches, underlyingValue } from "./payoff.js";
import {
  aged,
  type Barrier,
  barrierOf,
  eventsOf,
  inOrder,
  type Product,
  type ProductEvent,
  watched,
  without,
} from "./product.js";

/** A barrier's look and a fixing that fall on the new today are still events. Anything else then has passed. */
function hasPassed({ kind, time }: ProductEvent, passed: number): boolean {
  return time < passed || (time === passed && (kind === "observation" || kind === "issuerCall"));
}

/** The first event after which the contract is over, or depends on a choice that only a price can tell. */
export function endWithin(product: Product, spots: readonly number[], passed: number): ProductEvent | undefined {
  const value = underlyingValue(product.underlying, spots);
  return product.events.find((event) => {
    if (!hasPassed(event, passed)) return false;
    if (event.kind === "observation" && event.autocallBarrier && reaches(value, event.autocallBarrier)) return true;
    return event.time === product.maturity || event.kind === "issuerCall" || event.kind === "compound";
  });
}

/** The looks at a barrier that is watched on dates, up to and with the new today, all find the same. */
function afterLooks(product: Product, spots: readonly number[], passed: number): Product {
  const first = barrierOf(product);
  if (!first || first.isContinuous || first.time > passed) return product;
  const looks: Barrier[] = eventsOf(product, first.kind);
  const value = underlyingValue(watched(product), spots);
  const isMet = reaches(value, first.level, first.side);
  const left = without(product, ...looks.filter(({ time }) => isMet || time <= passed));
  if (product.state) return { ...left, state: { ...product.state, isKnockedIn: isMet } };
  // An option that has ended, or can no longer begin, keeps one look that says so.
  const isLost = first.kind === "knockOut" ? isMet : !isMet && !barrierOf(left);
  return isLost
    ? { ...left, events: inOrder([...left.events, { ...first, time: passed, ...(isMet && { level: value }) }]) }
    : left;
}

/** @param passed years, within which the contract has no end */
export function afterTime(given: Product, spots: readonly number[], passed: number): Product {
  const product = afterLooks(given, spots, passed);
  const value = underlyingValue(product.underlying, spots);
  let { payoff, state } = product;
  const events: ProductEvent[] = [];
  for (const event of product.events) {
    if (!hasPassed(event, passed)) events.push(event);
    else if (event.kind === "fixing") payoff = { ...payoff, strike: payoff.strike - event.share * value };
    else if (event.kind === "observation" && state?.unpaidCoupons !== undefined) {
      state = { ...state, unpaidCoupons: reaches(value, event.couponBarrier) ? 0 : state.unpaidCoupons + event.coupon };
    }
  }
  const isAllFixed = eventsOf(product, "fixing").length > 0 && !events.some(({ kind }) => kind === "fixing");
  if (isAllFixed) events.push({ kind: "fixing", time: product.maturity, isContinuous: false, share: 0 });
  return aged({ ...product, payoff, events: inOrder(events), ...(state && { state }) }, passed);
}
