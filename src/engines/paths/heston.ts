// Heston steps by the quadratic-exponential scheme (Andersen 2008), which gives the next variance its exact mean m and
// deviation s. With V the variance gathered over the step, and e = (v′ − m)/s, the log price moves by
//
//   −V/2 + ρ √(E V) e + √(V/Δ) (ΔW − ρ ΔZ),   V = E V + (v′ − m) tanh(κΔ/2)/κ.
//
// That divides by no ξ, so it holds as ξ goes to 0.
import { cdf } from "../../math/normal.js";
import { decayed } from "../../models/axes.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Motions } from "./motions.js";
import { emptyPath, type Path } from "./path.js";

/** Between these values of ψ = s²/m² one law gives way to the other, so that a path is continuous in the parameters. */
const QUADRATIC_UNTIL = 1.2;
const EXPONENTIAL_FROM = 1.5;

/** e, for v′ = m (√r + √(1 − r) Z)² with r = √(1 − ψ/2). */
function quadraticShock(rootPsi: number, normal: number): number {
  const r = Math.sqrt(1 - 0.5 * rootPsi * rootPsi);
  const share = 0.5 / (1 + r);
  return 2 * Math.sqrt(r * share) * normal + rootPsi * share * (normal * normal - 1);
}

/** e, for a v′ that is 0 or else exponential. */
function exponentialShock(rootPsi: number, normal: number): number {
  const positive = 2 / (rootPsi * rootPsi + 1);
  const above = cdf(-normal);
  return ((above < positive ? Math.log(positive / above) / positive : 0) - 1) / rootPsi;
}

function shockOf(rootPsi: number, normal: number): number {
  const blend = (rootPsi * rootPsi - QUADRATIC_UNTIL) / (EXPONENTIAL_FROM - QUADRATIC_UNTIL);
  if (blend <= 0) return quadraticShock(rootPsi, normal);
  if (blend >= 1) return exponentialShock(rootPsi, normal);
  return (1 - blend) * quadraticShock(rootPsi, normal) + blend * exponentialShock(rootPsi, normal);
}

export function hestonPath({ market, model }: ResolvedTrade, motions: Motions): Path {
  const { v0 = [], kappa = [], theta = [], xi = [], rho = [] } = model.parameters;
  const d = market.spots.length;
  const path = emptyPath(motions, d);
  const { logs, lifts, deviations } = path;
  const { times, prices, variances } = motions;
  const lengths = Float64Array.from(times.slice(1), (time, k) => time - times[k]);
  const perRoots = lengths.map((length) => 1 / Math.sqrt(length));
  const decays = prices.map((_, at) => decayed(kappa[at % d], lengths[Math.floor(at / d)]));
  const [today, speeds, levels, noises, leverages] = [v0, kappa, theta, xi, rho].map((one) => Float64Array.from(one));
  const current = today.slice();
  const step = () => {
    current.set(today);
    for (let k = 0, at = 0; k < lengths.length; k++) {
      for (let i = 0; i < d; i++, at++) {
        const v = current[i], decay = decays[at], kept = 1 - speeds[i] * decay; // prettier-ignore
        const pulled = speeds[i] * levels[i] * decay;
        const mean = v * kept + pulled;
        const deviation = noises[i] * Math.sqrt(decay * (v * kept + 0.5 * pulled));
        const shock = mean > 0 ? shockOf(deviation / mean, variances[at] * perRoots[k]) : 0;
        const expected = Math.max(0, levels[i] * lengths[k] + (v - levels[i]) * decay);
        const gathered = Math.max(0, expected + (deviation * shock * decay) / (1 + kept));
        deviations[at] = Math.sqrt(gathered);
        const vol = deviations[at] * perRoots[k];
        const leverage = leverages[i] * (Math.sqrt(expected) * shock - vol * variances[at]);
        logs[at + d] = logs[at] - 0.5 * gathered + vol * prices[at] + leverage;
        lifts[at + d] = lifts[at] + vol * motions.lifts[at];
        current[i] = Math.max(0, mean + deviation * shock);
      }
    }
    return 1;
  };
  return { ...path, step };
}
