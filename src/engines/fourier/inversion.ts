// Europeans from a transform: with x the value of X at the strike, and per unit of strike or payout,
//
//   value = 1/(2πi) ∫ exp(K(z) − zx) × the payoff's transform dz + the residues of the poles that the contour has passed.
//
// The step of the trapezoidal rule is halved until the value stands. Each halving about doubles the digits, so the last
// change, which is the error that is reported, is that of the rule before.
import { type Complex, complex } from "../../math/complex.js";
import { type Contour, contourFor, type Payoff } from "./contour.js";
import type { Transform } from "./transform.js";

export interface Request {
  readonly transform: Transform;
  readonly payoff: Payoff;
  /** The values of X at the strikes, ascending. They share one contour, and so K's values. */
  readonly strikes: readonly number[];
  /** The last change that is good enough, as a share of the integral. */
  readonly aim: number;
  /** Whether derivatives by the model's parameters will be asked for, and whether gamma will. */
  readonly isNearby?: boolean;
  readonly isForGamma?: boolean;
}

/** In t. It and the constants of contour.ts take the fewest nodes over ordinary Heston trades. */
const FIRST_STEP = 0.24;
const LAST_T = 60;
/** For one strike, and for several, of which those that are left over are better served by contours of their own. */
const MOST_HALVINGS = { alone: 8, shared: 3 };
/** A contour on which the integrand grows by more than this leans the wrong way. */
const MOST_GROWTH = 1e3;
/** The roundings in a term, and in each unit of its exponent. Against long arithmetic the worst found was a sixth of this. */
const ROUNDINGS = 2 * Number.EPSILON;
/** Doubles lose their digits below this. */
const TINY = 1e-300;

export class Inversion {
  /** For each strike. */
  readonly values: number[];
  readonly errors: number[];
  readonly isSettled: boolean[];
  /** The real and imaginary parts of each node, coarser rules first. */
  private readonly nodes: number[] = [];
  /** Likewise the integrand times dz/dt, at each node for each strike. */
  private readonly terms: number[] = [];
  private readonly sums: number[];
  private readonly roundings: number[];
  private step = FIRST_STEP;
  private coarseCount = 0;

  constructor(
    private readonly request: Request,
    private readonly contour: Contour,
  ) {
    const { strikes, aim } = request;
    [this.sums, this.roundings] = [strikes.map(() => 0), strikes.map(() => 0)];
    [this.values, this.errors] = [strikes.map(() => 0), strikes.map(() => Infinity)];
    this.isSettled = strikes.map(() => false);
    const { end, tails } = this.march();
    if (!tails) return;
    const most = strikes.length > 1 ? MOST_HALVINGS.shared : MOST_HALVINGS.alone;
    for (let halvings = 1; halvings <= most; halvings++) {
      const before = this.sums.slice();
      this.coarseCount = this.count;
      this.step /= 2;
      for (let t = this.step; t < end; t += 2 * this.step) this.add(t);
      for (let k = 0; k < strikes.length; k++) {
        const integral = this.step * this.sums[k];
        const change = Math.abs(integral - 2 * this.step * before[k]);
        const rounding = ROUNDINGS * this.step * this.roundings[k] + TINY;
        this.values[k] = integral;
        this.errors[k] = change + rounding + tails[k];
        this.isSettled[k] = change + tails[k] <= Math.max(aim * Math.abs(integral), rounding);
      }
      if (this.isSettled.every(Boolean)) break;
    }
    this.addResidues();
  }

  get count(): number {
    return this.nodes.length / 2;
  }

  /** The coarsest rule, out to where the integrand is spent. It gives what is left out, unless the integrand grew. */
  private march(): { end: number; tails?: number[] } {
    const { strikes, aim, isForGamma } = this.request;
    const { terms, nodes, contour } = this;
    const sizeOf = (node: number, k: number) => {
      const place = 2 * (node * strikes.length + k);
      return Math.abs(terms[place]) + Math.abs(terms[place + 1]);
    };
    const scale = Math.abs(contour.vertex) + contour.size;
    const peaks = strikes.map(() => 0);
    for (let node = 0; ; node++) {
      const t = node * FIRST_STEP;
      this.add(t);
      const distance = (Math.abs(nodes[2 * node]) + Math.abs(nodes[2 * node + 1])) / scale;
      // Gamma's integrand has two more powers of z.
      const weight = isForGamma ? 1 + distance * distance : 1;
      let isSpent = true;
      for (let k = 0; k < strikes.length; k++) {
        const size = sizeOf(node, k);
        if (!(size <= MOST_GROWTH * Math.cosh(t) * sizeOf(0, k) + TINY)) return { end: t };
        peaks[k] = Math.max(peaks[k], size);
        const negligible = Math.max(Number.EPSILON * peaks[k], 1e-2 * aim * Math.abs(this.sums[k]) * FIRST_STEP);
        if (weight * size > negligible) isSpent = false;
      }
      if (isSpent || t > LAST_T) return { end: t, tails: strikes.map((_, k) => 2 * sizeOf(node, k)) };
    }
  }

  /** A node and its mirror image below the axis. */
  private add(t: number): void {
    const { transform, payoff, strikes } = this.request;
    const { vertex, size, lean } = this.contour;
    const { sums, roundings, terms } = this;
    const across = size * Math.sin(lean);
    const up = size * Math.cos(lean);
    const growth = Math.exp(t);
    const cosh = (growth + 1 / growth) / 2;
    const sinh = (growth - 1 / growth) / 2;
    const re = vertex + across * (cosh - 1);
    const im = up * sinh;
    const { power } = payoff;
    const belowRe = power === undefined ? re : re * (re - power) - im * im;
    const belowIm = power === undefined ? im : im * (2 * re - power);
    const share = ((t === 0 ? 0.5 : 1) * Math.abs(power ?? 1)) / (Math.PI * (belowRe * belowRe + belowIm * belowIm));
    // dz/dt over i, times the payoff's transform.
    const weightRe = share * (up * cosh * belowRe - across * sinh * belowIm);
    const weightIm = -share * (across * sinh * belowRe + up * cosh * belowIm);
    const cumulant = transform.cumulant(re, im);
    const exponent = 2 + Math.abs(cumulant.re) + Math.abs(cumulant.im);
    const distance = Math.abs(re) + im;
    this.nodes.push(re, im);
    for (let k = 0; k < strikes.length; k++) {
      const x = strikes[k];
      const modulus = Math.exp(cumulant.re - re * x);
      const cos = modulus * Math.cos(cumulant.im - im * x);
      const sin = modulus * Math.sin(cumulant.im - im * x);
      const termRe = cos * weightRe - sin * weightIm;
      const termIm = cos * weightIm + sin * weightRe;
      terms.push(termRe, termIm);
      sums[k] += termRe;
      // x itself is rounded, by as much as 1 is.
      roundings[k] += (Math.abs(termRe) + Math.abs(termIm)) * (exponent + distance * (0.5 + Math.abs(x)));
    }
  }

  /** The sign of the integral. A digital put's is negative. */
  private get sign(): number {
    const { power, side } = this.request.payoff;
    return power === undefined ? side : 1;
  }

  /** Whether a pole lies beyond the contour, on the side where the payoff's own transform converges. */
  private passed(pole: number): boolean {
    return this.request.payoff.side * (pole - this.contour.vertex) > 0;
  }

  /** What the pole at the power adds: the asset's leg of the parity between calls and puts. */
  private assetLeg(x: number): number {
    const { transform, payoff } = this.request;
    const { power, side } = payoff;
    if (power === undefined || !this.passed(power)) return 0;
    return side * Math.sign(power) * Math.exp((power === 1 ? 0 : transform.cumulant(power, 0).re) - power * x);
  }

  private addResidues(): void {
    const { payoff, strikes } = this.request;
    const cash = !this.passed(0) ? 0 : payoff.power === undefined ? 1 : -payoff.side * Math.sign(payoff.power);
    strikes.forEach((x, k) => {
      const asset = this.assetLeg(x);
      this.values[k] = this.sign * this.values[k] + (asset + cash);
      const exponent = asset === 0 ? 0 : 1 + Math.abs(Math.log(Math.abs(asset))) + Math.abs((payoff.power ?? 0) * x);
      this.errors[k] += ROUNDINGS * (Math.abs(cash) + Math.abs(asset) * exponent);
    });
  }

  /**
   * For each strike, the values that result from multiplying the integrand by each of some factors. A factor is a
   * derivative of exp(K(z) − zx) over that itself, and so is 0 at z = 0. It yields them by the rule before the last, and
   * then by the last.
   */
  *sensitivities(factorsAt: (z: Complex) => readonly Complex[]): Generator<number[][], void> {
    const { nodes, terms } = this;
    const { strikes, payoff } = this.request;
    const { power } = payoff;
    const atPole = power !== undefined && this.passed(power) ? factorsAt(complex(power)) : undefined;
    let sums: number[][] = [];
    for (let node = 0; node < this.count; node++) {
      const factors = factorsAt(complex(nodes[2 * node], nodes[2 * node + 1]));
      if (node === 0) sums = strikes.map(() => factors.map(() => 0));
      for (let k = 0; k < strikes.length; k++) {
        const re = terms[2 * (node * strikes.length + k)];
        const im = terms[2 * (node * strikes.length + k) + 1];
        const own = sums[k];
        for (let n = 0; n < factors.length; n++) own[n] += re * factors[n].re - im * factors[n].im;
      }
      if (node + 1 !== this.coarseCount && node + 1 !== this.count) continue;
      const weight = this.sign * this.step * (node + 1 === this.count ? 1 : 2);
      yield sums.map((own, k) => {
        const asset = this.assetLeg(strikes[k]);
        return own.map((total, n) => weight * total + (atPole ? asset * atPole[n].re : 0));
      });
    }
  }
}

/** Jumps of very different sizes can make the integrand grow on the way to where it falls. It never grows straight up. */
const LEANS = [1, 1 / 4, 0, -1 / 4];

export function invert(request: Request): Inversion {
  const { transform, payoff, strikes, isNearby = false } = request;
  const contour = contourFor(transform, payoff.power, strikes, isNearby);
  let best = new Inversion(request, contour);
  for (let k = 1; k < LEANS.length && strikes.length === 1 && !best.isSettled[0]; k++) {
    const other = new Inversion(request, { ...contour, lean: LEANS[k] * contour.lean });
    if (!(best.errors[0] <= other.errors[0])) best = Number.isNaN(other.errors[0]) ? best : other;
  }
  return best;
}
