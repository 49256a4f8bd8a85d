// What exercise pays at the nodes of the assets' axes, the first of which lies contiguous in memory.
import { isRainbow, type Product, type Underlying } from "../../products/product.js";
import { addLargest, addPositivePart } from "./smoothing.js";

/** For each asset, its price at each node of its axis. */
export type Prices = readonly Float64Array[];

/** Once prices have fallen to 0, a negative power is taken at no less than this share of the middle one. Only a put has one. */
const LEAST_PRICE = 1e-3;

/** Sets the start of `out` to an asset's part in the underlying. A worst-of is the negative of the largest such leg. */
function setLeg(underlying: Underlying, asset: number, prices: Float64Array, out: Float64Array): Float64Array {
  const { kind, weights } = underlying;
  const scale = asset === 0 ? (underlying.scale ?? 1) : 1;
  const weight = kind === "worst" ? -weights[asset] : weights[asset];
  const least = weight < 0 && prices[0] <= 0 ? LEAST_PRICE * Math.abs(prices[prices.length >> 1]) : 0;
  if (kind === "geometric")
    for (let j = 0; j < prices.length; j++) out[j] = scale * Math.max(prices[j], least) ** weight;
  else for (let j = 0; j < prices.length; j++) out[j] = weight * prices[j];
  return out;
}

function legsAt({ underlying }: Product, prices: Prices): Float64Array[] {
  return prices.map((axis, i) => setLeg(underlying, i, axis, new Float64Array(axis.length)));
}

/** Sets `out` to direction × (underlying − strike), which may be negative. */
export function setExercised({ underlying, payoff }: Product, prices: Prices, out: Float64Array): void {
  const { kind } = underlying;
  const { direction, strike } = payoff;
  setLeg(underlying, 0, prices[0], out);
  let size = prices[0].length;
  for (let asset = 1; asset < prices.length; asset++) {
    const leg = setLeg(underlying, asset, prices[asset], new Float64Array(prices[asset].length));
    // The block at the start is read by all, so it is written last.
    for (let j = leg.length - 1, start = j * size; j >= 0; j--, start -= size) {
      const value = leg[j];
      if (kind === "basket") for (let i = 0; i < size; i++) out[start + i] = out[i] + value;
      else if (kind === "geometric") for (let i = 0; i < size; i++) out[start + i] = out[i] * value;
      else for (let i = 0; i < size; i++) out[start + i] = out[i] > value ? out[i] : value;
    }
    size *= leg.length;
  }
  if (kind === "geometric" && direction < 0 && prices.length > 1 && strike > 0 && Math.min(...underlying.weights) < 0) {
    // Far out of the money only the sign counts, and the filter would take so steep a rise for a kink.
    for (let i = 0; i < size; i++) if (out[i] > 2 * strike) out[i] = 2 * strike * (1 + Math.log(out[i] / (2 * strike)));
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
