// Heston's steps. The variance moves as ../paths/variance-step.ts says, and with it
//
//   V = E V + (v′ − m) tanh(κΔ/2)/κ,   ∫σ dZ = √(E V) e,   mean volatility × √Δ = λ √V.
//
// What ties the assets together is the mean of the volatility, which is well below the root of the variance's mean wherever
// that is near 0. So λ makes it exact, and the excess corrects the tie of ∫σ dZ likewise. Both are tabulated by E V.
import { density } from "../../math/normal.js";
import { gaussLegendre } from "../../methods/gauss-legendre.js";
import { decayed } from "../../models/axes.js";
import { momentsOver, shockOf } from "../paths/variance-step.js";
import { type Floats, floatsOf } from "../simd/floats.js";
import { type MixingLoops, TIE_CELLS } from "./loops.js";
import type { Stepper, Volatility } from "./track.js";

const TINY = 1e-150;
/** In log s, for `rootShare`. */
const LAPLACE = Float64Array.from({ length: 26 }, (_, k) => Math.exp(1.25 * k - 9));

/**
 * E √v/√(E v), from √w = ∫ (1 − exp(−sw)) s^(−3/2) ds/(2√π) and the noncentral chi-square's Laplace transform.
 * @param pulled the share of the mean that comes from θ
 * @param spread ξ² (1 − exp(−κt))/(2κ), over the mean
 */
function rootShare(pulled: number, spread: number): number {
  const scale = 1 / (1 + spread);
  let total = 0;
  for (const node of LAPLACE) {
    const s = scale * node, x = spread * s; // prettier-ignore
    const log = -s * (pulled * (x > 0 ? Math.log1p(x) / x : 1) + (1 - pulled) / (1 + x));
    total += (Math.expm1(-s) - Math.expm1(log)) / Math.sqrt(s);
  }
  // Past the last node the transform is all but level, and the terms are a geometric series.
  const [last, ratio] = [scale * LAPLACE[LAPLACE.length - 1], Math.exp(-1.25 / 2)];
  const x = spread * last, power = x > 1 ? pulled / spread : Infinity; // prettier-ignore
  const left = Math.exp(-last * (pulled * (x > 0 ? Math.log1p(x) / x : 1) + (1 - pulled) / (1 + x)));
  total -= left / Math.sqrt(last) / (Math.exp(1.25 * power) / ratio - 1);
  return Math.max(0, 1 + (1.25 * total) / (2 * Math.sqrt(Math.PI)));
}

/** The mean of the volatility over a step from the variance v. Time goes as a square, since from 0 the volatility is its root. */
function meanVolatility({ kappa, theta, xi, length }: Volatility, v: number): number {
  const { nodes, weights } = gaussLegendre(4);
  let total = 0;
  nodes.forEach((node, n) => {
    const decay = decayed(kappa, length * node * node);
    const pulled = kappa * theta * decay, mean = v * (1 - kappa * decay) + pulled + TINY; // prettier-ignore
    total += 2 * node * weights[n] * Math.sqrt(mean) * rootShare(pulled / mean, (xi * xi * decay) / 2 / mean);
  });
  return total;
}

/** The numbers that `MixingLoops.hestonSteps` reads. */
function hestonNumbers(volatility: Volatility): number[] {
  const { today, kappa, theta, xi, length } = volatility;
  const { kept, pulled, noise, least, decay, gain } = momentsOver(length, kappa, theta, xi);
  // The table's variable is scale/(scale + √(E V) − its least).
  const scale = Math.max((xi * decay) / 2, Math.sqrt(least), 1e-4 * Math.sqrt(decay));
  const { nodes, weights } = gaussLegendre(20);
  const ends = Array.from({ length: TIE_CELLS + 1 }, (_, cell) => {
    const root = Math.sqrt(least) + scale * (TIE_CELLS / Math.max(cell, 1e-3) - 1) + 1e-4 * scale;
    const v = Math.max(0, (root * root - least) / decay);
    const [mean, deviation] = [v * kept + pulled, Math.sqrt(noise * (v * kept + pulled / 2))];
    const { floor, constant, slope, bend, tie } = shockOf(Math.min(0.999, deviation / (mean + deviation + TINY)));
    const rootAt = (x: number) => Math.sqrt(Math.max(0, 1 + (gain * deviation * (constant + x * (slope + x * bend))) / root ** 2)); // prettier-ignore
    const from = Math.max(floor, -5.5);
    let meanRoot = rootAt(from);
    nodes.forEach((node, n) => {
      const x = from + (Math.max(from, 0) + 5.5 - from) * node;
      meanRoot += (Math.max(from, 0) + 5.5 - from) * weights[n] * density(x) * (rootAt(x) - rootAt(from));
    });
    const share = (meanVolatility(volatility, v) * Math.sqrt(length)) / root;
    return [Math.min(1, share / meanRoot), tie - share];
  });
  const table = ends.flatMap((end, cell) => [...end, ...end.map((one, k) => (ends[cell + 1]?.[k] ?? one) - one)]);
  return [today, kept, pulled, noise, least, decay, gain, scale - Math.sqrt(least), scale * TIE_CELLS, ...table];
}

export function hestonStepper(volatility: Volatility, loops: MixingLoops, shocks: Floats): Stepper {
  const numbers = floatsOf(loops, hestonNumbers(volatility));
  return (drivers, d, asset, swap, track) => loops.hestonSteps(numbers, shocks, drivers, d, asset, swap, track);
}
