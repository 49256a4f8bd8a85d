// Three-point difference formulas on uneven nodes, each as the weights of two neighbours' differences from the node.
import type { Allocator, Floats } from "../simd/floats.js";

export interface Weights {
  readonly down: Floats;
  readonly up: Floats;
}

export interface Differences {
  readonly first: Weights;
  readonly second: Weights;
  /** The first derivative as this times the difference of the two neighbours, for mixed terms. It is 0 at the ends. */
  readonly across: Floats;
}

function blank(n: number, { floats }: Allocator): Differences {
  const weights = () => ({ down: floats(n), up: floats(n) });
  return { first: weights(), second: weights(), across: floats(n) };
}

/** eᶻ − 1 − z, given eᶻ − 1, without cancellation. */
function beyondLinear(z: number, expm1: number): number {
  return Math.abs(z) > 1e-3 ? expm1 - z : z * z * (1 / 2 + z * (1 / 6 + z * (1 / 24 + z / 120)));
}

/**
 * For a log price, where `second` is ∂² − ∂, or S² ∂²/∂S². That is exact on 1, x and eˣ, so its weights are positive however wide a cell is. ∂ is the plain
 * difference of the two neighbours, since one that weighs the node itself grows without bound where a drift meets no
 * diffusion. It is exact on eˣ too, so a forward is exact on any mesh. At the two ends the value is taken to be linear
 * in the price.
 */
export function priceDifferences(nodes: Float64Array, allocator: Allocator): Differences {
  const last = nodes.length - 1;
  const formulas = blank(last + 1, allocator);
  const { first, second, across } = formulas;
  for (let j = 1; j < last; j++) {
    const a = nodes[j] - nodes[j - 1];
    const b = nodes[j + 1] - nodes[j];
    const fall = -Math.expm1(-a);
    const rise = Math.expm1(b);
    const determinant = a * beyondLinear(b, rise) + b * beyondLinear(-a, -fall);
    across[j] = 1 / (fall + rise);
    first.down[j] = -across[j];
    first.up[j] = across[j];
    second.down[j] = rise / determinant;
    second.up[j] = fall / determinant;
  }
  first.up[0] = 1 / Math.expm1(nodes[1] - nodes[0]);
  first.down[last] = 1 / Math.expm1(nodes[last - 1] - nodes[last]);
  return formulas;
}

/** At each node of an asset's axis, its volatility and its variance over those in the operator's terms. */
export interface Leverages {
  readonly ofVol: Float64Array;
  readonly ofVariance: Float64Array;
}

/**
 * Sets `out` to a price's formulas times coefficients that vary along its axis: a leverage L on the noise, and a drift
 * that is `drift` where L is 1 and changes by `byLeverage` with each unit of L.
 */
export function setLeveraged(
  out: Differences,
  { first, second, across }: Differences,
  { ofVol, ofVariance }: Leverages,
  drift: number,
  byLeverage: number,
): void {
  for (let j = 0; j < ofVol.length; j++) {
    const local = drift + byLeverage * (ofVol[j] - 1);
    out.first.down[j] = local * first.down[j];
    out.first.up[j] = local * first.up[j];
    out.second.down[j] = ofVariance[j] * second.down[j];
    out.second.up[j] = ofVariance[j] * second.up[j];
    out.across[j] = ofVol[j] * across[j];
  }
}

/**
 * For any other axis: exact on quadratics. An end has no second derivative, and its first is one-sided, with the node
 * two places in standing for the neighbour that is missing.
 */
export function factorDifferences(nodes: Float64Array, allocator: Allocator): Differences {
  const last = nodes.length - 1;
  const formulas = blank(last + 1, allocator);
  const { first, second, across } = formulas;
  for (let j = 0; j <= last; j++) {
    const a = nodes[j] - nodes[j > 0 ? j - 1 : 2];
    const b = nodes[j < last ? j + 1 : last - 2] - nodes[j];
    first.down[j] = -b / (a * (a + b));
    first.up[j] = a / (b * (a + b));
    if (j === 0 || j === last) continue;
    second.down[j] = 2 / (a * (a + b));
    second.up[j] = 2 / (b * (a + b));
    across[j] = 1 / (a + b);
  }
  return formulas;
}
