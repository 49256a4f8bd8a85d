// A note's value on one path, integrated over the factor z. It is alive for z below its least call threshold so far, and
// a missed coupon is owed for z below the least coupon threshold since. Those are kept as chances, Φ(z).
import { discountFactor } from "../../market/market.js";
import { cdf } from "../../math/normal.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, type Redemption } from "../../products/product.js";
import type { BarrierWatch } from "./barrier.js";
import { nodeAt } from "./mesh.js";
import { chance, nudged, type UnderlyingPath } from "./underlying.js";

/** For each observation: the chances of a coupon and of a call, the payment, and its value. Last, the chance of a loss. */
export const FLOWS = 4;

/** @param flows is given the path's `FLOWS` */
export function noteValue(
  { product, market }: ResolvedTrade,
  underlying: UnderlyingPath,
  watch: BarrierWatch | undefined,
  flows?: Float64Array,
): () => number {
  const { principal, strike, maturityCoupon, paymentTime } = product.payoff as Redemption;
  const { isKnockedIn = false, unpaidCoupons } = product.state ?? {};
  const { times } = underlying.path;
  const looks: { row: number; level: number; log: number }[] = [];
  const look = (time: number, level: number) =>
    looks.push({ row: nodeAt(times, time) * underlying.stride, ...nudged(level, -1) }) - 1;
  const dates = eventsOf(product, "observation").map((event) => ({
    coupon: event.coupon,
    paysFrom: event.couponBarrier > 0 ? look(event.time, event.couponBarrier) : undefined,
    callsFrom: event.autocallBarrier ? look(event.time, event.autocallBarrier) : undefined,
    discount: discountFactor(market, event.paymentTime),
  }));
  const atStrike = look(product.maturity, strike);
  const [lastRow, lastDiscount] = [looks[atStrike].row, discountFactor(market, paymentTime)];
  const thresholds = underlying.thresholds(looks);
  // A stack of the coupons owed, each with the chance below which it is. Those chances rise towards the top.
  const [owed, owedBelow] = [new Float64Array(dates.length + 1), new Float64Array(dates.length + 1)];

  return () => {
    const edges = thresholds();
    let callEdge = Infinity, alive = 1, value = 0, top = 0; // prettier-ignore
    owed[0] = unpaidCoupons ?? 0;
    owedBelow[0] = 1;
    for (let k = 0; k < dates.length; k++) {
      const { coupon, paysFrom, callsFrom, discount } = dates[k];
      const missed = paysFrom === undefined ? 0 : cdf(edges[paysFrom]);
      const couponChance = Math.max(0, alive - missed);
      let paid = coupon * couponChance;
      if (unpaidCoupons !== undefined) {
        let carried = coupon;
        for (; top >= 0 && owedBelow[top] >= missed; top--) {
          paid += owed[top] * Math.max(0, Math.min(alive, owedBelow[top]) - missed);
          carried += owed[top];
        }
        owed[++top] = carried;
        owedBelow[top] = missed;
      }
      const edge = callsFrom === undefined ? Infinity : edges[callsFrom];
      const callChance = edge < callEdge ? alive - cdf(edge) : 0;
      callEdge = Math.min(callEdge, edge);
      alive -= callChance;
      const payment = principal * (paid + callChance);
      value += discount * payment;
      flows?.set([couponChance, callChance, payment, discount * payment], FLOWS * k);
    }
    const knockEdge = Math.min(callEdge, isKnockedIn ? Infinity : (watch?.edge ?? -Infinity));
    const lossEdge = Math.min(knockEdge, edges[atStrike]);
    const lossChance = chance(-Infinity, lossEdge);
    const recovered = underlying.mass(lastRow, -Infinity, lossEdge) / strike;
    const repaid = principal * (alive - lossChance + recovered + maturityCoupon * chance(knockEdge, callEdge));
    if (flows) {
      flows[flows.length - 3] += repaid;
      flows[flows.length - 2] += lastDiscount * repaid;
      flows[flows.length - 1] = lossChance;
    }
    return value + lastDiscount * repaid;
  };
}
