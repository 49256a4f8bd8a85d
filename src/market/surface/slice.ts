// Local volatility between two expiries. It does not change with time there, and its logarithm is a cubic B-spline in
// log(price / forward). So it is positive, finite and twice differentiable whatever its coefficients. The first and the
// last coefficient repeat outwards, which makes the wings flat.

export interface Spline {
  /** The log-moneyness on which the first B-spline is centred. */
  readonly from: number;
  readonly spacing: number;
  readonly logVols: ArrayLike<number>;
}

export interface Slice extends Spline {
  /** It holds up to this time, from the end of the slice before. The last has none, and holds for ever. */
  readonly until?: number;
  readonly logVols: readonly number[];
}

/** Writes the four coefficients that count at a log-moneyness, and their weights, from place `at` on. */
export function basis(spline: Spline, logMoneyness: number, places: Int32Array, weights: Float64Array, at = 0): void {
  const last = spline.logVols.length - 1;
  const position = Math.max(-2, Math.min(last + 2, (logMoneyness - spline.from) / spline.spacing));
  const cell = Math.floor(position);
  const t = position - cell;
  weights[at] = ((1 - t) * (1 - t) * (1 - t)) / 6;
  weights[at + 1] = 2 / 3 - t * t * (1 - t / 2);
  weights[at + 3] = (t * t * t) / 6;
  weights[at + 2] = 1 - weights[at] - weights[at + 1] - weights[at + 3];
  for (let k = 0; k < 4; k++) places[at + k] = Math.max(0, Math.min(last, cell - 1 + k));
}

/** Writes the logarithm of the volatility between knots `cell` and `cell` + 1, as a cubic in the share of that way. */
export function setCubic({ logVols }: Spline, cell: number, out: Float64Array): void {
  const at = (place: number) => logVols[Math.max(0, Math.min(logVols.length - 1, place))];
  const a = at(cell - 1), b = at(cell), c = at(cell + 1), d = at(cell + 2); // prettier-ignore
  out[1] = (c - a) / 2;
  out[2] = (a - b + (c - b)) / 2;
  out[0] = b + out[2] / 3;
  out[3] = (d - a) / 6 + (b - c) / 2;
}

const [PLACES, WEIGHTS] = [new Int32Array(4), new Float64Array(4)];

export function logVolAt(spline: Spline, logMoneyness: number): number {
  basis(spline, logMoneyness, PLACES, WEIGHTS);
  let total = 0;
  for (let k = 0; k < 4; k++) total += WEIGHTS[k] * spline.logVols[PLACES[k]];
  return total;
}

export function volAt(spline: Spline, logMoneyness: number): number {
  return Math.exp(logVolAt(spline, logMoneyness));
}
