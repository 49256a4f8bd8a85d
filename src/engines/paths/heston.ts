// Heston steps by the quadratic-exponential scheme (Andersen 2008), which gives the next variance its exact mean m and
// deviation s. With V the variance gathered over the step, and e = (v′ − m)/s, the log price moves by
//
//   −V/2 + ρ √(E V) e + √(V/Δ) (ΔW − ρ ΔZ),   V = E V + (v′ − m) tanh(κΔ/2)/κ.
//
// That divides by no ξ, so it holds as ξ goes to 0. But √(V/Δ) is above the step's mean volatility, by the share ψ/32
// to first order, with ψ = s²/m², and would tie an asset too closely to the others. So that share of ΔW − ρ ΔZ is
// exchanged for a motion that the others have no part in, which leaves the asset's own law as it is.
import { cdf } from "../../math/normal.js";
import { decayed } from "../../models/axes.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Motions } from "./motions.js";
import { emptyPath, type Path } from "./path.js";

/** Between these values of ψ = s²/m² one law gives way to the other, so that a path is continuous in the parameters. */
const QUADRATIC_UNTIL = 1.2;
const EXPONENTIAL_FROM = 1.5;

/**
 * Where the variance is near 0 the share grows as ψ (1 + `STEEPENING` ψ)/32, and levels off. Any such numbers converge.
 * These gave the least bias on baskets with ξ from 0.3 to 0.8.
 */
const STEEPENING = 0.4;
const MOST_EXCHANGED = 2;

/** Of an asset that the others all but span, less is exchanged. */
const LEAST_OVERLAP = 0.3;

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
  const { times, prices, variances, apart } = motions;
  const lengths = Float64Array.from(times.slice(1), (time, k) => time - times[k]);
  const perRoots = lengths.map((length) => 1 / Math.sqrt(length));
  const decays = prices.map((_, at) => decayed(kappa[at % d], lengths[Math.floor(at / d)]));
  const [today, speeds, levels, noises, leverages] = [v0, kappa, theta, xi, rho].map((one) => Float64Array.from(one));
  const rests = leverages.map((leverage) => 1 - leverage * leverage);
  const overlaps = Float64Array.from(apart?.overlaps ?? []);
  // For each asset, the weight of its motion apart for each share exchanged. It never turns the factor's sign.
  const rates = overlaps.map((overlap, i) => {
    const against = -(apart?.lifts[i] ?? 0) / motions.lifts[i];
    const rate = rests[i] / Math.max(overlap, LEAST_OVERLAP * Math.sqrt(rests[i]), Number.MIN_VALUE);
    return against > 0 ? Math.min(rate, 0.5 / against / MOST_EXCHANGED) : rate;
  });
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
        let vol = deviations[at] * perRoots[k];
        let move = prices[at] - leverages[i] * variances[at], lift = motions.lifts[at]; // prettier-ignore
        if (apart && rates[i] > 0 && deviation > 0) {
          const psi = (deviation * deviation) / (mean * mean);
          const weight = rates[i] / (32 / (psi * (1 + STEEPENING * psi)) + 1 / MOST_EXCHANGED);
          vol *= Math.sqrt(rests[i] / (rests[i] + weight * (2 * overlaps[i] + weight)));
          move += weight * apart.moves[at];
          lift += weight * apart.lifts[at];
        }
        logs[at + d] = logs[at] - 0.5 * gathered + vol * move + leverages[i] * Math.sqrt(expected) * shock;
        lifts[at + d] = lifts[at] + vol * lift;
        current[i] = Math.max(0, mean + deviation * shock);
      }
    }
    return 1;
  };
  return { ...path, step };
}
