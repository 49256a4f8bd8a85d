// What exercise pays at the nodes of the assets' axes, the first of which lies contiguous in memory.
import { isRainbow, type Product } from "../../products/product.js";
import { addLargest, addPositivePart } from "./smoothing.js";

/** For each asset, its price at each node of its axis. */
export type Prices = readonly Float64Array[];

/** A power of a price that has fallen to 0 is taken at this share of the highest, so that it stays finite. */
const LEAST_PRICE = 1e-30;

/** Each asset's part in the underlying. A worst-of is the negative of the largest of them. */
export function legsAt({ underlying: { kind, weights } }: Product, prices: Prices): Float64Array[] {
  return prices.map((axis, i) => {
    const leg = new Float64Array(axis.length);
    const [weight, least] = [kind === "worst" ? -weights[i] : weights[i], LEAST_PRICE * axis[axis.length - 1]];
    if (kind === "geometric") for (let j = 0; j < leg.length; j++) leg[j] = Math.max(axis[j], least, 1e-100) ** weight;
    else for (let j = 0; j < leg.length; j++) leg[j] = weight * axis[j];
    return leg;
  });
}

/** Sets `out` to direction × (underlying − strike), which may be negative. */
export function setExercised(product: Product, prices: Prices, out: Float64Array): void {
  const [{ kind }, { direction, strike }] = [product.underlying, product.payoff];
  const [first, ...others] = legsAt(product, prices);
  out.set(first);
  let size = first.length;
  for (const leg of others) {
    // The block at the start is read by all, so it is written last.
    for (let j = leg.length - 1; j >= 0; j--) {
      const [start, value] = [j * size, leg[j]];
      if (kind === "basket") for (let i = 0; i < size; i++) out[start + i] = out[i] + value;
      else if (kind === "geometric") for (let i = 0; i < size; i++) out[start + i] = out[i] * value;
      else for (let i = 0; i < size; i++) out[start + i] = out[i] > value ? out[i] : value;
    }
    size *= leg.length;
  }
  const sign = kind === "worst" ? -1 : 1;
  for (let i = 0; i < size; i++) out[i] = direction * (sign * out[i] - strike);
}

/** The same for several assets, with the kinks filtered along which the best or the worst of them changes. */
export function setSmoothExercised(product: Product, prices: Prices, out: Float64Array): void {
  const [{ kind }, { direction, strike }] = [product.underlying, product.payoff];
  if (!isRainbow(kind)) return setExercised(product, prices, out);
  addLargest(
    legsAt(product, prices),
    -Infinity,
    kind === "worst" ? -direction : direction,
    out.fill(-direction * strike),
  );
}

/** Sets `out` to the filtered payoff of several assets. */
export function setSmoothPayoff(product: Product, prices: Prices, out: Float64Array): void {
  const [{ kind }, { direction, strike }] = [product.underlying, product.payoff];
  if (isRainbow(kind)) {
    // With M the largest leg and K the strike in its terms, it is max(M, K) − K or else max(M, K) − M.
    const [legs, sign] = [legsAt(product, prices), kind === "worst" ? -1 : 1];
    addLargest(legs, sign * strike, 1, out.fill(sign === direction ? -sign * strike : 0));
    if (sign !== direction) addLargest(legs, -Infinity, -1, out);
  } else {
    const exercised = new Float64Array(out.length);
    setExercised(product, prices, exercised);
    addPositivePart(exercised, prices.map(({ length }) => length), out.fill(0)); // prettier-ignore
  }
}
