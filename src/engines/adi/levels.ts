// Where on a grid the underlying is above a level. A jump between nodes would leave an erratic error, so each node gets the
// share of its cubic cardinal function that lies above. A sum over the nodes is then an integral to fourth order.
import { reaches, underlyingValue } from "../../products/payoff.js";
import type { Product } from "../../products/product.js";
import { isAligned } from "./faces.js";
import type { Mesh } from "./mesh.js";
import { type Prices, setExercised, setSmoothPayoff } from "./payoff.js";
import { addPositivePart } from "./smoothing.js";

/** A level this near to the lowest node is meant to be on it. */
const ROUNDING = 1e-12;

/** The levels whose shares are kept from date to date. */
const MOST_KEPT = 6;

/** The integral of the cardinal function, from s cells past its node onwards. */
function tail(s: number): number {
  if (s < 0) return 1 - tail(-s);
  if (s < 1) return 1 / 2 - s * (1 - s * (1 / 4 + s * (1 / 3 - s / 8)));
  return s < 2 ? ((2 - s) ** 2 * ((2 - s) ** 2 - 2)) / 24 : 0;
}

/** Where a level lies among the nodes, in cells, given the first node above it. */
function placeOf(prices: Float64Array, level: number, above: number): number {
  const first = Math.max(0, Math.min(prices.length - 4, above - 2));
  const logs = Array.from(prices.subarray(first, first + 4), (price) => Math.log(price / level));
  const weight = (j: number) => logs.reduce((all, log, m) => (m === j ? all : (all * log) / (log - logs[j])), 1);
  const cubic = first + weight(1) + 2 * weight(2) + 3 * weight(3);
  const isSound = Math.abs(cubic - above + 1 / 2) <= 1 / 2 + ROUNDING;
  return isSound ? cubic : above - (prices[above] - level) / (prices[above] - prices[above - 1]);
}

/** @param isClosed whether the lowest node is a barrier, about which the density of the paths is odd */
function sharesAbove(prices: Float64Array, level: number, isClosed: boolean): Float64Array {
  const above = prices.findIndex((price) => price > level * (1 + (isClosed ? ROUNDING : -ROUNDING)));
  if (above <= 0) return new Float64Array(prices.length).fill(above + 1);
  const place = placeOf(prices, level, above);
  const shares = prices.map((_, j) => tail(place - j));
  if (isClosed) shares[1] -= tail(place + 1);
  return shares;
}

/** At each node of the grid, the product of one factor for each axis. */
function productOf(factors: readonly Float64Array[]): Float64Array {
  const out = new Float64Array(factors.reduce((size, { length }) => size * length, 1));
  out[0] = 1;
  for (let k = 0, size = 1; k < factors.length; size *= factors[k++].length) {
    // The block at the start is read by all, so it is written last.
    for (let j = factors[k].length - 1; j >= 0; j--) {
      for (let i = 0, factor = factors[k][j], start = j * size; i < size; i++) out[start + i] = factor * out[i];
    }
  }
  return out;
}

/** The share of each node at which f is positive, as `addPositivePart` filters it. */
export function sharesPositive(f: Float64Array, counts: readonly number[], scale: number): Float64Array {
  const [change, moved, out] = [1e-6 * scale, new Float64Array(f.length), new Float64Array(f.length)];
  for (const side of [-1, 1]) {
    for (let i = 0; i < f.length; i++) moved[i] = f[i] + side * change;
    addPositivePart(moved, counts, out);
    const times = side < 0 ? -1 : 1 / (2 * change);
    for (let i = 0; i < out.length; i++) out[i] *= times;
  }
  return out;
}

/**
 * Sets a field to `ended` on the closed faces, and below these prices.
 * @param floors for each asset, 0 if there is none
 * @param zeros for each asset with no floor, a price up to which the field has ended, and from which it is continuous
 */
export function endAtFaces(
  u: Float64Array,
  meshes: readonly Mesh[],
  prices: Prices,
  floors: readonly number[],
  ended: number,
  zeros: readonly number[] = [],
): void {
  const alive = productOf(
    prices.map((axis, i) => {
      const { closed } = meshes[i];
      const shares = sharesAbove(axis, closed === "lower" && floors[i] > 0 ? floors[i] : -Infinity, true);
      if (closed && !floors[i]) shares.fill(0, 0, axis.filter((price) => price < zeros[i]).length);
      if (closed) shares[closed === "lower" ? 0 : axis.length - 1] = 0;
      return shares;
    }),
  );
  for (let i = 0; i < u.length; i++) u[i] = ended + alive[i] * (u[i] - ended);
}

/** A contract's underlying on one date. */
export class Levels {
  readonly counts: readonly number[];
  private readonly size: number;
  private readonly known = new Map<number, Float64Array>();

  /** @param sure the price of each asset that has had no volatility so far. No filter may blur its side of a level. */
  constructor(
    private readonly product: Product,
    private readonly prices: Prices,
    private readonly sure: readonly (number | undefined)[] = [],
  ) {
    this.counts = prices.map(({ length }) => length);
    this.size = this.counts.reduce((size, count) => size * count);
  }

  /** With prices of their own, or else `last` if it has the same, and so knows the shares of its levels already. */
  static at(product: Product, prices: Prices, sure: readonly (number | undefined)[], last?: Levels): Levels {
    const isSame = last?.prices.every(
      (axis, i) => last.sure[i] === sure[i] && axis.every((price, j) => price === prices[i][j]),
    );
    return last && isSame && last.known.size <= MOST_KEPT
      ? last
      : new Levels(
          product,
          prices.map((axis) => axis.slice()),
          sure,
        );
  }

  private put(strike: number): Product {
    return { ...this.product, payoff: { kind: "vanilla", direction: -1, strike } };
  }

  /** The level less the underlying. */
  private shortOf(level: number): Float64Array {
    const out = new Float64Array(this.size);
    setExercised(this.put(level), this.prices, out);
    return out;
  }

  private sharesAt(level: number): Float64Array {
    const { kind, weights } = this.product.underlying;
    const others = (shares: Float64Array) => shares.map((share) => 1 - share);
    if (!Number.isFinite(level)) return new Float64Array(this.size).fill(Number(level < 0));
    const known = this.sure.filter((price) => price !== undefined);
    if (known.length === weights.length)
      return new Float64Array(this.size).fill(Number(reaches(underlyingValue(this.product.underlying, known), level)));
    if (!isAligned(this.product)) return others(sharesPositive(this.shortOf(level), this.counts, level));
    const axes = this.prices.map((prices, i) => {
      const price = this.sure[i];
      return price === undefined
        ? sharesAbove(prices, level / weights[i], false)
        : prices.map(() => Number(reaches(weights[i] * price, level)));
    });
    return kind === "best" ? others(productOf(axes.map(others))) : productOf(axes);
  }

  /** The share of each node that is above a level, which may be infinite. */
  above(level: number): Float64Array {
    if (!this.known.has(level)) this.known.set(level, this.sharesAt(level));
    return this.known.get(level) as Float64Array;
  }

  /** max(level − underlying, 0), filtered. */
  shortfall(level: number): Float64Array {
    const out = new Float64Array(this.size);
    if (level === -Infinity) return out;
    if (isAligned(this.product) && this.counts.length > 1) setSmoothPayoff(this.put(level), this.prices, out);
    else addPositivePart(this.shortOf(level), this.counts, out);
    return out;
  }

  /** An option's payoff where the underlying is below a level, filtered. Shares are added, as two levels may be close. */
  paidBelow(level: number): Float64Array {
    const { payoff } = this.product;
    const { direction, strike } = payoff;
    const [low, high] = direction < 0 ? [-Infinity, Math.min(level, strike)] : [strike, Math.max(level, strike)];
    const [fromLow, fromHigh] = [this.above(low), this.above(high)];
    if (payoff.kind === "digital") return fromLow.map((share, i) => payoff.payout * (share - fromHigh[i]));
    const [shortOfLow, shortOfHigh] = [this.shortfall(low), this.shortfall(high)];
    return fromHigh.map((share, i) => direction * ((high - strike) * (1 - share) + shortOfLow[i] - shortOfHigh[i]));
  }
}
