// Where f(z) = Σ cᵢ exp(bᵢ z) is positive. The search works on g = log(positive terms) − log(negative terms), which
// has the roots of f, is nearly linear, and has a curvature that the spread of the exponents bounds.

/** A lone root is found to this. What is summed up to a root of its integrand is off by only the square. */
const ROOT_ERROR = 1e-7;
const MAX_ITERATIONS = 100;
/** Two roots closer than this may both be missed. The area between them is of the order of its cube. */
const SHORTEST_STRIDE = 1e-4;

function span(values: readonly number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)];
}

/** Built once for a set of exponents and signs, then searched for many sets of coefficients. */
export class ExponentialSum {
  /** After `search`: the ends of the stretches on which f > 0, ascending and in pairs. They may be infinite. */
  readonly ends: number[] = [];
  endCount = 0;

  /** +1 if g rises everywhere, −1 if it falls everywhere, 0 if it may turn. */
  readonly trend: number;
  private readonly curvatureBound: number;
  /** The sign of f if all its terms share one, else 0. */
  private readonly onlySign: number;
  /** Bounds |g‴|/6, by the third cumulants of the exponents. */
  private readonly twistBound: number;
  /** g, g′ and g″ at the last point evaluated, and that point. */
  private readonly state = new Float64Array(4);
  /** exp(bᵢ z) at that point. The next search starts there, and often needs no other. */
  private readonly powers: Float64Array;

  constructor(
    private readonly exponents: Float64Array,
    signs: ArrayLike<number>,
    private readonly from: number,
    private readonly to: number,
  ) {
    const all = Array.from(exponents);
    const [lowPositive, highPositive] = span(all.filter((_, i) => signs[i] > 0));
    const [lowNegative, highNegative] = span(all.filter((_, i) => signs[i] < 0));
    this.onlySign = lowPositive === Infinity ? -1 : lowNegative === Infinity ? 1 : 0;
    this.trend = lowPositive >= highNegative ? 1 : lowNegative >= highPositive ? -1 : 0;
    this.curvatureBound = Math.max(highPositive - lowPositive, highNegative - lowNegative) ** 2 / 4;
    this.twistBound = ((highPositive - lowPositive) ** 3 + (highNegative - lowNegative) ** 3) / 60;
    this.powers = exponents.slice();
    this.restart();
  }

  /** Forgets the last search, near whose root the next would start. */
  restart(): void {
    this.moveTo((this.from + this.to) / 2);
  }

  private moveTo(z: number): void {
    const { exponents, powers } = this;
    this.state[3] = z;
    for (let i = 0; i < exponents.length; i++) powers[i] = exponents[i] * z === 0 ? 1 : Math.exp(exponents[i] * z);
  }

  /** Fills `ends`. Outside the interval searched, f is taken to keep its sign. */
  search(coefficients: Float64Array): void {
    this.endCount = 0;
    if (this.onlySign > 0) this.setEnds(-Infinity, Infinity);
    else if (this.onlySign < 0) return;
    else if (this.trend > 0) this.setEnds(this.onlyRoot(coefficients), Infinity);
    else if (this.trend < 0) this.setEnds(-Infinity, this.onlyRoot(coefficients));
    else this.allRoots(coefficients);
  }

  private setEnds(low: number, high: number): void {
    if (low === high) return;
    this.ends[this.endCount++] = low;
    this.ends[this.endCount++] = high;
  }

  private evaluate(coefficients: Float64Array, z: number): void {
    const { exponents, powers, state } = this;
    if (z !== state[3]) this.moveTo(z);
    let p0 = 0, p1 = 0, p2 = 0, n0 = 0, n1 = 0, n2 = 0; // prettier-ignore
    for (let i = 0; i < exponents.length; i++) {
      const b = exponents[i];
      const term = coefficients[i] * powers[i];
      if (term > 0) {
        p0 += term;
        p1 += term * b;
        p2 += term * b * b;
      } else {
        n0 -= term;
        n1 -= term * b;
        n2 -= term * b * b;
      }
    }
    state[0] = Math.log(p0 / n0);
    state[1] = p1 / p0 - n1 / n0;
    state[2] = p2 / p0 - (p1 / p0) ** 2 - n2 / n0 + (n1 / n0) ** 2;
  }

  /** Halley's method from the last point evaluated, kept inside a shrinking bracket. */
  private onlyRoot(coefficients: Float64Array): number {
    const { state, from, to, trend } = this;
    let low = -Infinity;
    let high = Infinity;
    let z = state[3];
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.evaluate(coefficients, z);
      const rootIsAbove = trend * state[0] < 0;
      if (z === (rootIsAbove ? to : from)) return rootIsAbove ? Infinity : -Infinity;
      if (rootIsAbove) low = z;
      else high = z;
      const newton = -state[0] / state[1];
      const bend = (newton * state[2]) / (2 * state[1]);
      const step = Math.abs(bend) < 0.5 ? newton / (1 + bend) : newton;
      const error = Math.abs(newton) * (bend * bend + (newton * newton * this.twistBound) / Math.abs(state[1]));
      if (error < ROOT_ERROR) return Math.min(to, Math.max(from, z + step));
      z += step;
      if (!(z > low && z < high)) z = (low + high) / 2;
      z = Math.min(to, Math.max(from, z));
    }
    return z;
  }

  /** Walks the interval in strides over which the curvature bound lets g at most touch zero. */
  private allRoots(coefficients: Float64Array): void {
    const { state, ends, to, curvatureBound } = this;
    let z = this.from;
    this.evaluate(coefficients, z);
    if (state[0] > 0) ends[this.endCount++] = -Infinity;
    while (z < to) {
      const before = state[0];
      const away = before > 0 ? state[1] : -state[1];
      const reach = Math.sqrt(away * away + 2 * curvatureBound * Math.abs(before));
      const safe = away > 0 ? (reach + away) / curvatureBound : (2 * Math.abs(before)) / (reach - away);
      const stride = safe > SHORTEST_STRIDE ? safe : SHORTEST_STRIDE;
      if (z + stride >= to) break;
      this.evaluate(coefficients, z + stride);
      if (before > 0 !== state[0] > 0) ends[this.endCount++] = z + (stride * before) / (before - state[0]);
      z += stride;
    }
    if (this.endCount % 2 === 1) ends[this.endCount++] = Infinity;
  }
}
