// The exercise boundary B of an American put, from the condition that delta is −1 on it: system A of Andersen, Lake and
// Offengenden (2016). With a strike and a life of 1, at the time left τ,
//
//   e^(−qτ) Φ(d(τ, B(τ))) + ∫ q e^(−qs) Φ(d) ds = ∫ e^(−qs) (r / B(τ − s) − q) φ(d) / (σ√s) ds,
//
// where d = d(s, B(τ) / B(τ − s)) is Black's d₁. They iterate it as a fixed point. Newton's method on the logarithm of
// the ratio of its positive sides takes fewer steps, and also converges where the drift is strong.
import { cdf } from "../../math/normal.js";
import { collocationOf, NODES } from "./collocation.js";

/** The rate, the yield and the volatility are over the whole life. It needs r > 0, or r = 0 > q. */
export interface UnitPut {
  readonly r: number;
  readonly q: number;
  readonly vol: number;
}

/** log X: just before expiry, the put is exercised below the strike wherever its interest exceeds its dividends. */
export const logLimit = ({ r, q }: UnitPut): number => (q > r ? Math.log(r / q) : 0);

const DENSITY_AT_ZERO = 1 / Math.sqrt(2 * Math.PI);
const MOST = NODES[NODES.length - 1];
/** Each row is followed by its right-hand side. */
const system = new Float64Array(MOST * (MOST + 1));
/** For each point of a rule, the derivatives of the two sides by √u g(u) there. */
const [byLeft, byRight] = [new Float64Array(2 * MOST), new Float64Array(2 * MOST)];
const guess = new Float64Array(MOST);

/** Fills `system` with Newton's equations. */
function linearise(put: UnitPut, order: number, g: readonly number[]): void {
  const { r, q, vol } = put;
  const { times, rules } = collocationOf(order);
  const n = times.length;
  const limit = logLimit(put);
  const perVol = 1 / vol;
  const drift = (r - q) * perVol + vol / 2;
  const carry = Math.max(r, q);
  const paid = Math.max(0, q);
  const earned = Math.max(0, -q);
  for (let i = 0; i < n; i++) {
    const { roots, weights, basis } = rules[i];
    const root = Math.sqrt(times[i]);
    const own = root * g[i];
    const whole = (limit * perVol - own) / root + drift * root;
    const discount = q === 0 ? 1 : Math.exp(-q * times[i]);
    let left = discount * cdf(whole);
    let right = 0;
    let leftByOwn = (-discount * DENSITY_AT_ZERO * Math.exp((-whole * whole) / 2)) / root;
    let rightByOwn = 0;
    for (let k = 0; k < roots.length; k++) {
      let later = 0;
      for (let j = 0, at = k * n; j < n; j++) later += basis[at + j] * g[j];
      // Where the yield is just above the rate the polynomial may swing past X, and the gain must not turn negative.
      if (later < 0) later = 0;
      const perRoot = 1 / roots[k];
      const d = (later - own) * perRoot + drift * roots[k];
      const exponent = -q * roots[k] * roots[k] - (d * d) / 2;
      const scale = DENSITY_AT_ZERO * weights[k] * perRoot;
      const interest = scale * carry * Math.exp(exponent + vol * later);
      let dividends = 0;
      let slope = 0;
      if (q !== 0) {
        const below = weights[k] * Math.exp(-q * roots[k] * roots[k]) * cdf(d);
        slope = scale * Math.exp(exponent);
        dividends = q * slope;
        left += paid * below;
        right += earned * below;
      }
      const gain = (interest - dividends) * perVol;
      const byGap = earned * slope - gain * d * perRoot;
      right += gain;
      byLeft[k] = paid * slope;
      byRight[k] = byGap + interest;
      leftByOwn -= byLeft[k];
      rightByOwn -= byGap;
    }
    const row = i * (n + 1);
    const perLeft = 1 / left;
    const perRight = 1 / right;
    for (let j = 0; j < n; j++) system[row + j] = 0;
    for (let k = 0; k < roots.length; k++) {
      const change = byLeft[k] * perLeft - byRight[k] * perRight;
      for (let j = 0, at = k * n; j < n; j++) system[row + j] += change * basis[at + j];
    }
    system[row + i] += root * (leftByOwn * perLeft - rightByOwn * perRight);
    system[row + n] = Math.log(right * perLeft);
  }
}

/** Leaves the solution in the right-hand sides. The equation is of the second kind, so no pivot is small. */
function eliminate(n: number): void {
  const width = n + 1;
  for (let i = 0; i < n; i++) {
    const perPivot = 1 / system[i * width + i];
    for (let j = i + 1; j <= n; j++) system[i * width + j] *= perPivot;
    for (let k = 0; k < n; k++) {
      const factor = k === i ? 0 : system[k * width + i];
      for (let j = i + 1; j <= n; j++) system[k * width + j] -= factor * system[i * width + j];
    }
  }
}

/** No g moves by more than this share of itself at once, which keeps it above 0. */
const LONGEST_STEP = 0.5;

/** One step of Newton's method, in place. It returns the largest move of u g, which is about what the price feels. */
export function improve(put: UnitPut, order: number, g: number[]): number {
  const { times } = collocationOf(order);
  const n = g.length;
  linearise(put, order, g);
  eliminate(n);
  let longest = 0;
  for (let i = 0; i < n; i++) {
    const step = system[i * (n + 1) + n];
    longest = Math.max(longest, Math.abs(step) * times[i]);
    g[i] += Math.max(-LONGEST_STEP * g[i], Math.min(LONGEST_STEP * g[i], step));
  }
  return longest;
}

/** g near expiry (Evans, Kuske and Keller 2002), bent towards the perpetual put's boundary (Bjerksund and Stensland 1993). */
function firstGuess(put: UnitPut, time: number): number {
  const { r, q, vol } = put;
  const limit = logLimit(put);
  const width = vol * Math.sqrt(time);
  const drift = r - q - (vol * vol) / 2;
  const pull = 8 * Math.PI * time * (Math.max(0, r - q) / vol) ** 2 + 16 * Math.PI * (Math.max(0, q) * time) ** 2;
  const free = Math.sqrt(Math.max(0.5, Math.log(1 + 1 / pull)));
  const early = width * (0.94 + (free - 0.64) * Math.exp((3 * limit) / width));
  const power = (drift + Math.sqrt(drift * drift + 2 * r * vol * vol)) / (vol * vol);
  const perpetual = Math.min(100 * early, limit + Math.log(1 + 1 / power));
  return (-perpetual * Math.expm1(-early / perpetual)) / width;
}

const MOST_STEPS = 30;
/** Over the fourth power of the nodes. What a step this short leaves, about its square, is far below the order's error. */
const LAST_STEP = 0.6;

export interface Boundary {
  /** At the nodes. */
  readonly g: number[];
  /** The mean size of its moves from the first guess, each weighed as the price feels it. Unlike the price's, they cannot cancel. */
  readonly move: number;
}

/**
 * Nothing if Newton's method does not settle.
 * @param coarser g of the order before, which gives the first guess
 */
export function boundaryOf(put: UnitPut, order: number, coarser?: readonly number[]): Boundary | undefined {
  const { times, handover } = collocationOf(order);
  const n = times.length;
  const g: number[] = [];
  for (let i = 0; i < n; i++) {
    let start = 0;
    if (coarser)
      for (let j = 0, at = i * coarser.length; j < coarser.length; j++) start += handover[at + j] * coarser[j];
    g.push((guess[i] = start > 0 ? start : firstGuess(put, times[i])));
  }
  const enough = LAST_STEP / (n * n * n * n);
  for (let step = 0; step < MOST_STEPS; step++) {
    if (!(improve(put, order, g) <= enough)) continue;
    let move = 0;
    for (let i = 0; i < n; i++) move += Math.abs(g[i] - guess[i]) * times[i] * Math.sqrt(times[i]);
    return { g, move: move / n };
  }
  return undefined;
}
