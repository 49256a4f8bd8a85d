// A price and its error from the values of lattices of several spacings. The constants are fitted on seeded trades.
import type { Estimate } from "../../methods/scheme.js";

export interface Sample {
  readonly spacing: number;
  readonly value: number;
}

/** @param samples four or five, the finest first */
export type Estimator = (samples: readonly Sample[]) => Estimate;

/** Extrapolation pairs a stage with the one this many before it. Nearer ones differ too little to tell it from noise. */
export const LAG = 2;

/** The finest stage is judged by this many before it. */
const JUDGES = 3;
const SAFETY = 1.5;
/** A stage that is barely coarser would magnify its noise by more than this. */
const MOST_GAIN = 2;
/** The share of an extrapolation's correction that is not trusted. */
const DISTRUST = 0.3;
/** The order at which `rising` corrects, and the share that it keeps of the error that second order would leave. */
const RISING = { order: 4, safety: 0.6 };

/** The error of the finer of two stages per unit of their difference, if it falls as the spacing to the power `order`. */
export function gainOf(fine: { spacing: number }, coarse: { spacing: number }, order: number): number {
  return 1 / ((coarse.spacing / fine.spacing) ** order - 1);
}

/** The largest error that one of the stages before it implies for the finest. */
function implied([finest, ...others]: readonly Sample[], order: number): number {
  const errorBy = (other: Sample): number =>
    Math.abs(finest.value - other.value) * Math.min(MOST_GAIN, gainOf(finest, other, order));
  return Math.max(...others.slice(0, JUDGES).map(errorBy));
}

function correction(fine: Sample, coarse: Sample, order: number): number {
  return (fine.value - coarse.value) * gainOf(fine, coarse, order);
}

/** For values that wander towards their limit. */
export function wandering(order: number): Estimator {
  return (samples) => ({ price: samples[0].value, error: SAFETY * implied(samples, order) });
}

/**
 * For values that as a rule rise to their limit, at an order between 2 and 4. If they do rise, the price takes the least
 * correction of that range, and the error covers the rest.
 */
export const rising: Estimator = (samples) => {
  if (samples.slice(1, JUDGES + 1).some(({ value }, k) => value >= samples[k].value)) return wandering(2)(samples);
  return {
    price: samples[0].value + correction(samples[0], samples[LAG], RISING.order),
    error: RISING.safety * implied(samples, 2),
  };
};

/** For values that are steadily of second order: Richardson's extrapolation, judged by those of the stages before. */
export const extrapolated: Estimator = (samples) => {
  const corrections = samples.slice(LAG).map((coarse, k) => correction(samples[k], coarse, 2));
  const [price, ...others] = corrections.map((change, k) => samples[k].value + change);
  const scatter = Math.max(...others.map((other, k) => Math.abs(other - price) / (k + 1)));
  return {
    price,
    error: SAFETY * scatter + DISTRUST * Math.max(Math.abs(corrections[0]), Math.abs(corrections[1]) / 2),
  };
};
