// A continuously watched barrier on one asset in a constant market, by the method of images (Merton 1973; Reiner and
// Rubinstein 1991). With x = log(S / H), μ = r − q − σ²/2, and f the value of the payoff where it ends on the spot's
// side of the barrier H, the knock-out is f(x) − exp(−2μx/σ²) f(−x). Every part is a sum of terms c eᵃ Φ(d), with a and
// d linear in x.
import { density, scaledCdf } from "../../math/normal.js";
import type { BySpot, Derivatives, OneAsset } from "../../models/one-asset.js";
import type { Barrier } from "../../products/product.js";
import { legSize, ROUNDING } from "./european.js";

const DENSITY_AT_ZERO = density(0);

/** A sum of such terms, with its first two derivatives by x. */
class Terms {
  value = 0;
  slope = 0;
  bend = 0;

  /** Adds c eᵃ Φ(d), given the slopes of a and d. At a low volatility eᵃ alone may overflow. */
  add(c: number, a: number, aSlope: number, d: number, dSlope: number): void {
    if (d === -Infinity) return;
    const value = c * scaledCdf(a, d);
    const edge = d === Infinity ? 0 : c * DENSITY_AT_ZERO * Math.exp(a - (d * d) / 2) * dSlope;
    this.value += value;
    this.slope += aSlope * value + edge;
    this.bend += aSlope * aSlope * value + (edge && edge * (2 * aSlope - d * dSlope));
  }

  /** Adds c eᵃ (Φ(high) − Φ(low)), from the tail in which neither is near 1. */
  addBetween(c: number, a: number, aSlope: number, low: number, high: number, dSlope: number): void {
    if (c === 0 || !(high > low)) return;
    const sign = low + high > 0 ? -1 : 1;
    this.add(sign * c, a, aSlope, sign * high, sign * dSlope);
    this.add(-sign * c, a, aSlope, sign * low, sign * dSlope);
  }
}

const driftOf = ({ rate, dividend, vol }: OneAsset) => rate - dividend - (vol * vol) / 2;

/** shares × S / H + cash, paid if log(S / H) ends between `from` and `to`. */
interface Claim {
  readonly shares: number;
  readonly cash: number;
  readonly from: number;
  readonly to: number;
}

/** The part of a claim that ends above the barrier (+1) or below it (−1). */
function partOf({ shares, cash, from, to }: Claim, side: number): Claim {
  return { shares, cash, from: side > 0 ? Math.max(from, 0) : from, to: side > 0 ? to : Math.min(to, 0) };
}

/** Adds `times` the claim's value f(x), or with a `mirror` of −1 its image exp(−2μx/σ²) f(−x). */
function addClaim(terms: Terms, option: OneAsset, x: number, claim: Claim, times: number, mirror: 1 | -1): void {
  const { rate, dividend, vol, maturity } = option;
  const drift = driftOf(option);
  const deviation = vol * Math.sqrt(maturity);
  const power = mirror < 0 ? (-2 * drift) / (vol * vol) : 0;
  const mean = mirror * x + drift * maturity;
  const low = (mean - claim.to) / deviation;
  const high = (mean - claim.from) / deviation;
  const slope = mirror / deviation;
  terms.addBetween(times * claim.cash, power * x - rate * maturity, power, low, high, slope);
  const growth = (power + mirror) * x - dividend * maturity;
  terms.addBetween(times * claim.shares, growth, power + mirror, low + deviation, high + deviation, slope);
}

/**
 * G(z) = E[exp(g τ); τ ≤ 1] and its first two derivatives, for the time τ at which a standard Brownian motion first
 * reaches z. It is Σ gⁿ mₙ / n!, with the moments mₙ = (2 z φ(z) − z² mₙ₋₁) / (2n − 1) and m₀ = 2 Φ(−z).
 */
function passageSeries(z: number, g: number): [number, number, number] {
  const edge = 2 * density(z);
  let moment = 2 * scaledCdf(0, -z);
  let [value, slope] = [moment, -edge];
  for (let n = 1, weight = g; n <= g || weight * edge > Number.EPSILON * value; weight *= g / ++n) {
    const perZ = (edge - z * moment) / (2 * n - 1);
    moment = z * perZ;
    value += weight * moment;
    slope += weight * (2 * n * perZ - edge);
  }
  return [value, slope, z * edge * Math.exp(g) - 2 * g * value];
}

/** Adds a rebate that is paid at the hit. The usual formula needs λ² = μ² + 2rσ² ≥ 0, which a negative rate can undo. */
function addRebate(terms: Terms, option: OneAsset, x: number, side: number, rebate: number): void {
  const { rate, vol, maturity } = option;
  const [variance, deviation] = [vol * vol, vol * Math.sqrt(maturity)];
  const [towards, z, zSlope] = [side * driftOf(option), (-side * x) / deviation, -side / deviation];
  const square = towards * towards + 2 * rate * variance;
  if (square > 0) {
    // The two powers are (towards ± λ) / σ². The smaller comes from their product, since the sum would cancel.
    const root = (towards < 0 ? -1 : 1) * Math.sqrt(square);
    const [large, small] = [(-side * (towards + root)) / variance, (side * 2 * rate) / (towards + root)];
    terms.add(rebate, large * x, large, -z - (root * maturity) / deviation, -zSlope);
    terms.add(rebate, small * x, small, -z + (root * maturity) / deviation, -zSlope);
    return;
  }
  const power = (-side * towards) / variance;
  const [value, slope, bend] = passageSeries(z, (-square * maturity) / (2 * variance));
  const scale = value && rebate * Math.exp(power * x);
  terms.value += scale * value;
  terms.slope += scale * (power * value + zSlope * slope);
  terms.bend += scale * (power * power * value + 2 * power * zSlope * slope + zSlope * zSlope * bend);
}

/**
 * The spot must be short of the barrier, with some deviation left.
 * @param payout of a digital
 */
export function barrierOption(option: OneAsset, barrier: Barrier, payout?: number): BySpot {
  const { amount, direction, strike, spot } = option;
  const { kind, side, level, rebate } = barrier;
  const x = Math.log(spot / level);
  const money = strike > 0 ? Math.log(strike / level) : -Infinity;
  const payoff: Claim = {
    shares: payout === undefined ? amount * direction * level : 0,
    cash: payout ?? -amount * direction * strike,
    from: direction > 0 ? money : -Infinity,
    to: direction > 0 ? Infinity : money,
  };
  const isOut = kind === "knockOut";
  const terms = new Terms();
  addClaim(terms, option, x, partOf(payoff, isOut ? -side : side), 1, 1);
  addClaim(terms, option, x, partOf(payoff, -side), isOut ? -1 : 1, -1);
  if (rebate && isOut) addRebate(terms, option, x, side, rebate);
  if (rebate && !isOut) {
    const missed = partOf({ shares: 0, cash: rebate, from: -Infinity, to: Infinity }, -side);
    addClaim(terms, option, x, missed, 1, 1);
    addClaim(terms, option, x, missed, -1, -1);
  }
  return { price: Math.max(0, terms.value), first: terms.slope, second: terms.bend - terms.slope };
}

/** The most that a term's logarithm moves for a unit of x. It is how far the formula magnifies rounding. */
export function steepness(option: OneAsset): number {
  const { vol, maturity } = option;
  return 1 / (vol * Math.sqrt(maturity)) + Math.abs(2 * driftOf(option)) / (vol * vol);
}

export function barrierRounding(option: OneAsset, { level, rebate = 0 }: Barrier, payout?: number): number {
  const { spot, rate, maturity } = option;
  const discount = Math.exp(-rate * maturity);
  const size = (payout === undefined ? 2 * legSize(option) : payout * discount) + rebate * Math.max(1, discount);
  return size * (ROUNDING + 8 * Number.EPSILON * (1 + Math.abs(Math.log(spot / level))) * steepness(option));
}

/** Of a term's own scale. A central difference is then good to about ten digits. */
const STEP = 1e-5;

export function barrierDerivatives(option: OneAsset, barrier: Barrier, payout?: number): Derivatives {
  const { amount, direction, strike, maturity, spot, rate, dividend, vol } = option;
  const at = (rate: number, dividend: number, vol: number) =>
    barrierOption({ amount, direction, strike, maturity, spot, rate, dividend, vol }, barrier, payout).price;
  const volStep = STEP * vol;
  const step = STEP * Math.min(1 / maturity, vol / Math.sqrt(maturity));
  const { price, first, second } = barrierOption(option, barrier, payout);
  return {
    price,
    first,
    second,
    byVol: (at(rate, dividend, vol + volStep) - at(rate, dividend, vol - volStep)) / (2 * volStep),
    byRate: (at(rate + step, dividend, vol) - at(rate - step, dividend, vol)) / (2 * step),
    byDividend: (at(rate, dividend + step, vol) - at(rate, dividend - step, vol)) / (2 * step),
  };
}
