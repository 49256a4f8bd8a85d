// A note's value on one path, integrated over the factor z. It is alive for z below its least call threshold so far, and
// a missed coupon is owed for z below the least coupon threshold since. Those are kept as chances, Φ(z).
import { discountFactor } from "../../market/market.js";
import { cdf } from "../../math/normal.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, type Redemption } from "../../products/product.js";
import type { BarrierWatch } from "./barrier.js";
import { nodeAt } from "./mesh.js";
import { REACH } from "./rising.js";
import { type Look, nudged, type UnderlyingPath } from "./underlying.js";

/** For each observation: the chances of a coupon and of a call, the payment, and its value. Last, the chance of a loss. */
export const FLOWS = 4;

/** Φ(z). Beside a note's principal, a chance of 1e-17 is none. */
const below = (z: number) => (z < -8.5 ? 0 : cdf(z));

/** @param flows is given the path's `FLOWS` */
export function noteValue(
  { product, market }: ResolvedTrade,
  underlying: UnderlyingPath,
  watch: BarrierWatch | undefined,
  flows?: Float64Array,
): () => number {
  const { principal, strike, maturityCoupon, paymentTime } = product.payoff as Redemption;
  const { isKnockedIn = false, unpaidCoupons } = product.state ?? {};
  const hasMemory = unpaidCoupons !== undefined;
  const { times } = underlying.path;
  const looks: Look[] = [];
  const look = (time: number, level: number) =>
    looks.push({ row: nodeAt(times, time) * underlying.stride, ...nudged(level, -1) }) - 1;
  const dates = eventsOf(product, "observation");
  const coupons = Float64Array.from(dates, ({ coupon }) => coupon);
  const discounts = Float64Array.from(dates, (date) => discountFactor(market, date.paymentTime));
  // The places of the barriers' looks, or −1.
  const paysFrom = Int32Array.from(dates, ({ time, couponBarrier: level }) => (level > 0 ? look(time, level) : -1));
  const callsFrom = Int32Array.from(dates, ({ time, autocallBarrier: level }) => (level ? look(time, level) : -1));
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
    for (let k = 0; k < coupons.length; k++) {
      const coupon = coupons[k], discount = discounts[k]; // prettier-ignore
      const paysAt = paysFrom[k] < 0 ? -REACH : edges[paysFrom[k]];
      const missed = paysAt >= callEdge ? alive : below(paysAt);
      const couponChance = alive - missed;
      let paid = coupon * couponChance;
      if (hasMemory) {
        let carried = coupon;
        for (; top >= 0 && owedBelow[top] >= missed; top--) {
          paid += owed[top] * (owedBelow[top] < alive ? owedBelow[top] - missed : couponChance);
          carried += owed[top];
        }
        owed[++top] = carried;
        owedBelow[top] = missed;
      }
      let callChance = 0;
      if (callsFrom[k] >= 0 && edges[callsFrom[k]] < callEdge) {
        callEdge = edges[callsFrom[k]];
        callChance = alive - below(callEdge);
        alive -= callChance;
      }
      const payment = principal * (paid + callChance);
      value += discount * payment;
      flows?.set([couponChance, callChance, payment, discount * payment], FLOWS * k);
    }
    const knockEdge = Math.min(callEdge, isKnockedIn ? Infinity : (watch?.edge ?? -Infinity));
    const lossEdge = Math.min(knockEdge, edges[atStrike]);
    const lossChance = below(lossEdge);
    const recovered = lossChance > 0 ? underlying.mass(lastRow, -Infinity, lossEdge) / strike : 0;
    const extra = maturityCoupon && maturityCoupon * (alive - below(knockEdge));
    const repaid = principal * (alive - lossChance + recovered + extra);
    if (flows) {
      flows[flows.length - 3] += repaid;
      flows[flows.length - 2] += lastDiscount * repaid;
      flows[flows.length - 1] = lossChance;
    }
    return value + lastDiscount * repaid;
  };
}
