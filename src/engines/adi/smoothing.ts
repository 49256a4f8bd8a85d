// Kinks that cross several axes. Sampled at the nodes, they leave an error that is erratic in the spacings, where the
// combination technique needs an expansion in each. So the function is averaged around each node, with the filter
// (4 B(h) − B(2h)) / 3, B(h) being the mean over a box of one cell. That removes the aliases of the low frequencies, and
// has no second moment, so it changes a smooth function only at fourth order (Kreiss, Thomée and Widlund 1970).

const filtered = (narrow: number, wide: number) => (4 * narrow - wide) / 3;

/** An axis along which a function changes this much less than along another is left out, as it would cancel badly. */
const LEAST_SHARE = 1e-2;

/** E (centre + scale Σ aₖUₖ)⁺ over the first `count` of `halves`, with each U uniform on [−1, 1]. */
function meanPositivePart(centre: number, halves: Float64Array, count: number, scale: number): number {
  let total = 0;
  for (let corner = 0; corner < 1 << count; corner++) {
    let value = centre;
    let sign = 1;
    for (let k = 0; k < count; k++) {
      const side = corner & (1 << k) ? -1 : 1;
      value += side * scale * halves[k];
      sign *= side;
    }
    if (value <= 0) continue;
    let power = value;
    for (let k = 0; k < count; k++) power *= value / (2 * scale * halves[k] * (k + 2));
    total += sign * power;
  }
  return total;
}

/**
 * Adds max(f, 0) to `out`, filtered as if f were linear around each node.
 * @param counts the nodes on each axis
 * @param spreads for each axis, the squared number of cells that a kink will spread over. The filter is applied only as
 *   far as it does. If left out, it is applied in full.
 */
export function addPositivePart(
  f: Float64Array,
  counts: readonly number[],
  out: Float64Array,
  spreads?: readonly number[],
): void {
  const axes = counts.length;
  const [halves, kept, place] = [new Float64Array(axes), new Float64Array(axes), new Int32Array(axes)];
  for (let i = 0; i < f.length; i++) {
    if (f[i] > 0) out[i] += f[i];
    let reach = 0;
    for (let k = 0, stride = 1; k < axes; stride *= counts[k++]) {
      const isInner = place[k] > 0 && place[k] < counts[k] - 1;
      reach += halves[k] = isInner ? Math.abs(f[i + stride] - f[i - stride]) / 4 : 0;
    }
    for (let k = 0; k < axes && ++place[k] === counts[k]; k++) place[k] = 0;
    // What the filter adds is even in f.
    const centre = -Math.abs(f[i]);
    if (!(centre + 2 * reach > 0)) continue;
    let [count, spread, squares] = [0, 0, 0];
    for (let k = 0; k < axes; k++) {
      if (halves[k] > LEAST_SHARE * reach) kept[count++] = halves[k];
      squares += halves[k] ** 2;
      if (spreads) spread += spreads[k] * halves[k] ** 2;
    }
    const strength = spreads ? -Math.expm1(-spread / squares) : 1;
    out[i] += strength * filtered(meanPositivePart(centre, kept, count, 1), meanPositivePart(centre, kept, count, 2));
  }
}

/** The two-point Gauss rule, on an interval of length 1 around 0. It is exact for the product of three ramps. */
const GAUSS = 1 / Math.sqrt(12);

/** E max(floor, cₖ + scale aₖUₖ) = low + ∫ (1 − Π Fₖ), for up to three k, from the least that it can be. */
function meanLargest(centres: Float64Array, halves: Float64Array, floor: number, scale: number): number {
  let low = floor;
  for (let k = 0; k < centres.length; k++) low = Math.max(low, centres[k] - scale * halves[k]);
  for (let total = low; ;) {
    let high = Infinity;
    for (let k = 0; k < centres.length; k++) {
      const top = centres[k] + scale * halves[k];
      if (top > low && top < high) high = top;
    }
    if (high === Infinity) return total;
    for (let side = -1; side <= 1; side += 2) {
      const z = (low + high) / 2 + side * GAUSS * (high - low);
      let below = 1;
      for (let k = 0; k < centres.length; k++) {
        if (centres[k] + scale * halves[k] > low) below *= (1 + (z - centres[k]) / (scale * halves[k])) / 2;
      }
      total += ((high - low) * (1 - below)) / 2;
    }
    low = high;
  }
}

/** Adds to `out` a multiple of the filtered max(floor, legs), where each leg varies along its own axis. */
export function addLargest(legs: readonly Float64Array[], floor: number, multiple: number, out: Float64Array): void {
  const axes = legs.length;
  const [centres, halves, place] = [new Float64Array(axes), new Float64Array(axes), new Int32Array(axes)];
  for (let i = 0; i < out.length; i++) {
    let largest = floor;
    let sure = floor;
    for (let k = 0; k < axes; k++) {
      const leg = legs[k];
      const j = place[k];
      centres[k] = leg[j];
      halves[k] = j > 0 && j < leg.length - 1 ? Math.abs(leg[j + 1] - leg[j - 1]) / 4 : 0;
      largest = Math.max(largest, leg[j]);
      sure = Math.max(sure, leg[j] - 2 * halves[k]);
    }
    let rivals = floor >= sure ? 1 : 0;
    for (let k = 0; k < axes; k++) if (centres[k] + 2 * halves[k] >= sure) rivals++;
    if (rivals > 1) largest = filtered(meanLargest(centres, halves, floor, 1), meanLargest(centres, halves, floor, 2));
    out[i] += multiple * largest;
    for (let k = 0; k < axes && ++place[k] === legs[k].length; k++) place[k] = 0;
  }
}
