// Richardson extrapolation. If the value at spacing h is V + C hᵖ, then V = fine + (fine − coarse) / (rᵖ − 1), r being
// the ratio of the spacings. A free boundary adds an erratic term, so the meshes are not nested and several overlapping
// extrapolations are compared. The weights are fitted; `npm run check:errors` measures them.
import type { Estimate } from "./scheme.js";

export interface Sample {
  readonly spacing: number;
  readonly value: number;
}

/**
 * @param samples four or more, the finest first
 * @param erratic a bound, known beforehand, on a term that does not fall as hᵖ
 */
export type Estimator = (samples: readonly Sample[], erratic?: number) => Estimate;

/** A mesh is paired with the one this many before it. Nearer ones differ too little to tell C hᵖ from noise. */
export const LAG = 2;

/** 1 / (rᵖ − 1): the error of the finer mesh per unit of its difference from the coarser. */
export function richardsonWeight(ratio: number, order = 2): number {
  return 1 / (ratio ** order - 1);
}

/** What extrapolation adds to the finer value. */
export function correction(fine: Sample, coarse: Sample, order = 2): number {
  return (fine.value - coarse.value) * richardsonWeight(coarse.spacing / fine.spacing, order);
}

/**
 * Second-order extrapolation. With cₖ the correction of sample k and Eₖ its extrapolated value, the price is E₀ and the
 * error is max w |Eᵢ − Eⱼ| + share × max(|c₀|, |c₁| / 2).
 *
 * @param gaps w by "i-j", with i < j. There are several since any one gap may be small by luck
 * @param share of the correction that counts as error, in case all the gaps are
 * @param erraticShare the share that counts, of |c₂| / 4 too, as far as the erratic term could be all of the correction
 */
export function richardson(gaps: Record<`${number}-${number}`, number>, share: number, erraticShare = 0): Estimator {
  const pairs = Object.entries(gaps).map(([pair, weight]) => [...pair.split("-").map(Number), weight]);
  return (samples, erratic = 0) => {
    const c = samples.slice(LAG).map((coarse, k) => correction(samples[k], coarse));
    const e = c.map((change, k) => samples[k].value + change);
    const scatter = Math.max(...pairs.map(([i, j, weight]) => (j < e.length ? weight * Math.abs(e[i] - e[j]) : 0)));
    const size = Math.max(Math.abs(c[0]), Math.abs(c[1]) / 2);
    const unexplained = Math.min(erratic, erraticShare * Math.max(size, Math.abs(c[2] ?? 0) / 4));
    return { price: e[0], error: scatter + Math.max(share * size, unexplained) };
  };
}

/** A mesh that is barely coarser would magnify its noise by more than this. */
const LARGEST_WEIGHT = 2;

/** For values too erratic to extrapolate: the error is `safety` × the largest correction by the three meshes before. */
export function unextrapolated(order: number, safety = 1.5): Estimator {
  return ([finest, ...others]) => {
    const size = ({ spacing, value }: Sample): number =>
      Math.abs(finest.value - value) * Math.min(LARGEST_WEIGHT, richardsonWeight(spacing / finest.spacing, order));
    return { price: finest.value, error: safety * Math.max(...others.slice(0, 3).map(size)) };
  };
}
