// What the grids ask of a volatility surface: its values at the nodes, and how far it lets an asset stray.
import { cutAtPillars } from "../../market/curve.js";
import type { Market } from "../../market/market.js";
import { setCubic, type Slice, volAt } from "../../market/surface/slice.js";
import { localVolatility } from "../../market/surface/surface.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Leverages } from "./differences.js";

/** The two-point Gauss rule, on an interval of length 1 around 0. */
const GAUSS = 1 / Math.sqrt(12);
const CUBIC = new Float64Array(4);

/**
 * Local volatility may change several times over within a cell, and its values at the nodes would leave an erratic error.
 * But σ² ∂²u is smooth, and a second difference is the mean of ∂²u under the node's hat function. So a node takes the
 * harmonic mean of σ² there, and the error is of second order however rough σ is (Tikhonov and Samarskii 1961). Terms in
 * σ itself take its mean with the same weights 1/σ², which are the time that a path spends at each price.
 *
 * @param shift the log-moneyness of a node at 0
 * @param reference the volatility that the leverages multiply
 */
export function setLeverages(
  slice: Slice,
  nodes: Float64Array,
  shift: number,
  reference: number,
  out: Leverages,
): void {
  const { from, spacing, logVols } = slice;
  const last = nodes.length - 1;
  const perSpacing = 1 / spacing;
  // The integrals of 1, 1/σ and 1/σ² under the hat of the node at hand, and under that of the next.
  let mass = 0, first = 0, second = 0; // prettier-ignore
  setCubic(slice, -2, CUBIC);
  for (let j = 0, knot = -1; j <= last; j++) {
    const start = nodes[j] + shift;
    const end = nodes[Math.min(last, j + 1)] + shift;
    const perCell = 1 / (end - start);
    let nextMass = 0, nextFirst = 0, nextSecond = 0; // prettier-ignore
    for (let low = start, high = start; low < end; low = high) {
      while (knot <= logVols.length && from + knot * spacing <= low) setCubic(slice, knot++, CUBIC);
      high = knot <= logVols.length ? Math.min(end, from + knot * spacing) : end;
      for (let side = -1; side <= 1; side += 2) {
        const x = low + (high - low) * (1 / 2 + side * GAUSS);
        const t = (x - from) * perSpacing - (knot - 1);
        const inverse = Math.exp(-(CUBIC[0] + t * (CUBIC[1] + t * (CUBIC[2] + t * CUBIC[3]))));
        const ahead = (high - low) * (x - start) * perCell;
        const behind = high - low - ahead;
        mass += behind;
        first += behind * inverse;
        second += behind * inverse * inverse;
        nextMass += ahead;
        nextFirst += ahead * inverse;
        nextSecond += ahead * inverse * inverse;
      }
    }
    out.ofVol[j] = first / (second * reference);
    out.ofVariance[j] = mass / (second * reference * reference);
    mass = nextMass;
    first = nextFirst;
    second = nextSecond;
  }
}

/** The slices of a trade's life, and the years that each holds for. */
function slicesOf(market: Market, asset: number, maturity: number): { slice: Slice; years: number }[] {
  const ends = cutAtPillars([market.vols[asset]], 0, maturity);
  return ends.slice(1).map((to, k) => ({
    slice: localVolatility(market, asset, (ends[k] + to) / 2).slice,
    years: to - ends[k],
  }));
}

/** The most variance that any path of a log price can gather until maturity. */
export function mostVariance({ market, product }: ResolvedTrade, asset: number): number {
  const slices = slicesOf(market, asset, product.maturity);
  return sum(slices.map(({ slice, years }) => Math.exp(2 * Math.max(...slice.logVols)) * years));
}

/** How far a log price can stray from its forward, but for a chance like that of so many standard deviations. */
export function furthestSpread(trade: ResolvedTrade, asset: number, deviations: number): number {
  const variance = mostVariance(trade, asset);
  const quanto = Math.abs(trade.market.quanto?.[asset] ?? 0) * Math.sqrt(trade.product.maturity);
  return (deviations + quanto) * Math.sqrt(variance) + variance / 2;
}

const STEPS_A_DEVIATION = 8;

/**
 * The log-moneyness at so many standard deviations from the forward, with their sign. Each counts at the volatility of the
 * prices that it crosses, as in Lamperti's transform, so a skew's fat wing is the longer.
 */
export function logMoneynessAt({ market, product }: ResolvedTrade, asset: number, deviations: number): number {
  const slices = slicesOf(market, asset, product.maturity);
  const steps = Math.ceil(STEPS_A_DEVIATION * Math.abs(deviations));
  let x = 0;
  for (let step = 0; step < steps; step++) {
    const variance = sum(slices.map(({ slice, years }) => volAt(slice, x) ** 2 * years));
    x += (deviations * Math.sqrt(variance) + (Math.sign(deviations) * variance) / 2) / steps;
  }
  return x;
}
