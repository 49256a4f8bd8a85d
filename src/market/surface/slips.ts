// Finds the quotes that look like typing slips: lone spikes in a smile. One can often be fitted without arbitrage, but
// only by wrecking the local volatility around it and in later expiries. So it is left out, and then named as a miss.
import { timeValue } from "../../math/black.js";

/** Of the quote's neighbours. */
const LEAST_JUMP = { inside: 0.05, atEnd: 0.5 };
/** A smile has a trough, and its wings rise. So a dip or an end must also be this much steeper than what lies beyond. */
const STEEPER = { inside: 4, atEnd: 6 };

/**
 * Whether a peak tops a frown, as before earnings or a ruling: the smile goes on falling on both sides, and the
 * butterfly around it is worth something.
 */
function isFrown(logMoneyness: readonly number[], vols: readonly number[], time: number, k: number): boolean {
  if (vols[k - 2] >= vols[k - 1] || vols[k + 2] >= vols[k + 1]) return false;
  const [low, own, high] = [k - 1, k, k + 1].map((j) => {
    const strike = Math.exp(logMoneyness[j]);
    const call = Math.max(0, 1 - strike) + Math.sqrt(strike) * timeValue(logMoneyness[j], vols[j] * Math.sqrt(time));
    return { strike, call };
  });
  return (own.call - low.call) / (own.strike - low.strike) < (high.call - own.call) / (high.strike - own.strike);
}

/** On a skew, a quote that is too low makes its neighbour a peak. Of the three, the one without which the smile bends least. */
function culprit(logMoneyness: readonly number[], vols: readonly number[], peak: number): number {
  const bending = (without: number) => {
    const kept = vols.map((_, k) => k).filter((k) => k !== without);
    const slopes = kept.slice(1).map((k, j) => (vols[k] - vols[kept[j]]) / (logMoneyness[k] - logMoneyness[kept[j]]));
    return slopes.slice(1).reduce((total, slope, j) => total + Math.abs(slope - slopes[j]), 0);
  };
  return [peak - 1, peak + 1].reduce((best, k) => (bending(k) < bending(best) ? k : best), peak);
}

/** @returns whether each quote is one */
export function findSlips(logMoneyness: readonly number[], vols: readonly number[], time: number): boolean[] {
  const last = vols.length - 1;
  /** Between quote k and the next. */
  const steepness = (k: number) =>
    k < 0 || k >= last ? 0 : Math.abs((vols[k + 1] - vols[k]) / (logMoneyness[k + 1] - logMoneyness[k]));
  const jump = (k: number, from: number) => Math.log(vols[k] / vols[from]);
  const isEndSlip = (k: number, next: number, gap: number) =>
    Math.abs(jump(k, next)) > LEAST_JUMP.atEnd &&
    steepness(gap) > STEEPER.atEnd * Math.max(steepness(gap + next - k), steepness(gap + 2 * (next - k)));
  const isDip = (k: number) =>
    k > 0 && k < last && last > 3 &&
    Math.max(jump(k, k - 1), jump(k, k + 1)) < -LEAST_JUMP.inside &&
    Math.min(steepness(k - 1), steepness(k)) > STEEPER.inside * Math.max(steepness(k - 2), steepness(k + 1)); // prettier-ignore
  const isLoneEnd = (k: number) =>
    last > 2 && (k === 0 ? isEndSlip(0, 1, 0) : k === last && isEndSlip(k, k - 1, k - 1));
  const found = vols.map((_, k) => isDip(k) || isLoneEnd(k));
  // Beside a dip, a sound quote may stand out as a peak.
  const isPeak = (k: number) =>
    k > 0 && k < last && !found[k - 1] && !found[k + 1] && Math.min(jump(k, k - 1), jump(k, k + 1)) > LEAST_JUMP.inside;
  const blamed = vols.flatMap((_, k) =>
    isPeak(k) && !isFrown(logMoneyness, vols, time, k) ? [culprit(logMoneyness, vols, k)] : [],
  );
  return found.map((isSlip, k) => isSlip || blamed.includes(k));
}
