// The steps of a volatility σ(y) whose factor y is Gaussian, and so is drawn exactly. Over a step, the factor's mean in time
// is a + b z, with z = ΔZ/√Δ, and ∫σ dZ is √Δ (A z + B (z² − 1)), where A + B z is the regression of the mean volatility on
// z. That is Milstein's term. The rest of its variance is left to an independent normal.
import { exp } from "../../math/exp.js";
import { cdf } from "../../math/normal.js";
import { decayed } from "../../models/axes.js";
import { LANES } from "../paths/loops.js";
import { type Stepper, TOTALS, type Volatility } from "./track.js";

export type GaussianModel = "schobelzhu" | "steinstein" | "scott";

/** As in ../../models/scott.ts. */
const HIGHEST = 15;

export function gaussianStepper(name: GaussianModel, { today, kappa, theta, xi, length }: Volatility): Stepper {
  const [decay, root] = [decayed(kappa, length), Math.sqrt(length)];
  const [kept, lasting] = [1 - kappa * decay, decay / length];
  const deviation = xi * Math.sqrt(decayed(2 * kappa, length));
  const b = (deviation * decay) / (1 + kept) / length;
  // The means in time of the factor's variance, and of the square of its expected drift about a, for each (y − θ)².
  const scatter = kappa * length < 1e-4 ? (xi * xi * length) / 2 : (xi * xi - deviation ** 2 / length) / (2 * kappa);
  const drifting = Math.max(0, decayed(2 * kappa, length) / length - lasting * lasting);
  // Of the factor's variance in time, the straight line to the step's end has b²z²/3, and the bridge about it has this.
  const bridged = Math.max(0, scatter - (4 / 3) * b * b);
  const crossed = (deviation * (1 - kept)) / 6;
  const [isScott, isFolded] = [name === "scott", name === "steinstein"];
  const states = new Float64Array(LANES);
  return ({ own, others }, d, asset, swap, { deviations, totals }) => {
    totals.fill(0);
    states.fill(today - theta);
    for (let k = 0, out = 0; out < deviations.length; k++) {
      for (let lane = 0, at = ((k ^ swap) * d + asset) * LANES; lane < LANES; lane++, at++, out++) {
        const gap = states[lane], z = own[at], a = theta + lasting * gap, level = a + b * z; // prettier-ignore
        const within = Math.max(0, bridged + gap * (drifting * gap - crossed * z) + (b * b * z * z) / 3);
        const spread = scatter + drifting * gap * gap;
        let vol = level, variance = level * level + within, expected = a * a + spread, mean = a, slope = b; // prettier-ignore
        if (isScott) {
          vol = exp(Math.min(HIGHEST, level + within / 2));
          variance = vol * vol * (1 + within * (1 + within / 2));
          mean = exp(Math.min(HIGHEST, a + spread / 2));
          expected = mean * mean * (1 + spread * (1 + spread / 2));
          slope = mean * b;
        } else if (isFolded) {
          vol = meanSize(level, within);
          mean = meanSize(a, spread);
          slope = spread > 0 ? b * (2 * cdf(a / Math.sqrt(spread)) - 1) : 0;
        }
        deviations[out] = root * vol;
        totals[TOTALS.variance * LANES + lane] += length * variance;
        totals[TOTALS.own * LANES + lane] += root * (mean * z + slope * (z * z - 1));
        totals[TOTALS.others * LANES + lane] += root * vol * others[at];
        totals[TOTALS.squares * LANES + lane] += length * vol * vol;
        totals[TOTALS.unseen * LANES + lane] += length * (expected - mean * mean - 2 * slope * slope);
        states[lane] = kept * gap + deviation * z;
      }
    }
  };
}

/** E |X| for a normal X. */
function meanSize(mean: number, variance: number): number {
  if (mean * mean >= 30 * variance) return Math.abs(mean);
  const deviation = Math.sqrt(variance), x = mean / deviation; // prettier-ignore
  return mean * (2 * cdf(x) - 1) + Math.sqrt(2 / Math.PI) * deviation * exp(-0.5 * x * x);
}
