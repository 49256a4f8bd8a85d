// Finds the moves that look like a split or a change of unit. One 2-for-1 split turns a year's 22% into 73%.
import { median } from "./statistics.js";

/** The ratios in use, old price over new or its inverse. Above the last, any power of ten. */
// prettier-ignore
const RATIOS = [5 / 4, 4 / 3, 3 / 2, 2, 5 / 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500];
/** A move by this factor is suspect whether or not it is near a ratio, and by the second however wild the asset is. */
const SUSPECT = 1.8;
const WILD = 50;
/** In units of the asset's usual move: the least that stands out, and how far from its ratio a split may land. */
const STANDS_OUT = 5;
const NEAR = 3;
/** Falls of a fifth or a quarter are common and such splits rare, so these must stand out more and fit better. */
const SMALL_RATIO = { below: 1.4, standsOut: 10, near: 1.5 };
/** The least that the usual move is taken to be. */
const QUIETEST = 0.005;
/** The standard deviation of a normal variable over the median of its size. */
const MAD_TO_SIGMA = 1.4826;

export interface Jump {
  readonly asset: number;
  /** The place of the return. */
  readonly step: number;
  /** The nearest usual ratio, old price over new. */
  readonly ratio: number;
  /** Whether the move is that ratio, to within an ordinary day's move. */
  readonly fits: boolean;
}

/** Without the largest, so that a history of three prices has one too. */
function usualMove(returns: readonly number[]): number {
  const sizes = returns.map(Math.abs).filter((size) => size > 0);
  return Math.max(QUIETEST, MAD_TO_SIGMA * (sizes.length > 1 ? median(sizes) : 0));
}

function nearestRatio(size: number): number {
  const miss = (ratio: number) => Math.abs(size - Math.log(ratio));
  const power = 10 ** Math.max(3, Math.round(size / Math.LN10));
  return RATIOS.reduce((best, ratio) => (miss(ratio) < miss(best) ? ratio : best), power);
}

/**
 * @param returns each asset's log returns, with NaN for those that are left out
 * @param areAdjusted for each asset, whether its vendor says that splits are already taken out
 */
export function findJumps(returns: readonly (readonly number[])[], areAdjusted: readonly boolean[]): Jump[] {
  const usual = returns.map(usualMove);
  const jumps: Jump[] = [];
  returns.forEach((own, asset) =>
    own.forEach((move, step) => {
      const size = Math.abs(move);
      if (!(size > Math.min(Math.log(WILD), STANDS_OUT * usual[asset]))) return;
      const ratio = nearestRatio(size);
      const miss = Math.abs(size - Math.log(ratio)) / usual[asset];
      const jump = { asset, step, ratio: move < 0 ? ratio : 1 / ratio, fits: miss <= NEAR };
      if (size >= Math.log(SUSPECT)) return void jumps.push(jump);
      if (!jump.fits || areAdjusted[asset]) return;
      const { below, standsOut, near } = SMALL_RATIO;
      if (ratio < below && (move > 0 || size < standsOut * usual[asset] || miss > near)) return;
      // A crash takes most other assets with it.
      const along = returns.filter((other, j) => j !== asset && other[step] / move > 1 / 3).length;
      if (along === 0 || 2 * along < returns.length - 1) jumps.push(jump);
    }),
  );
  return jumps.sort((a, b) => a.step - b.step);
}

/** As in "a 3-for-2 split". */
export function describeRatio(ratio: number): string {
  const factor = Math.max(ratio, 1 / ratio);
  if (factor > 99 && Math.abs(Math.log10(factor) - Math.round(Math.log10(factor))) < 1e-9) {
    return `a ${Math.round(factor)}-fold change of unit${factor < 101 ? ", as between pence and pounds" : ""}`;
  }
  const few = [1, 2, 3, 4].find((n) => Math.abs(n * factor - Math.round(n * factor)) < 1e-9) ?? 1;
  const many = Math.round(few * factor);
  return ratio > 1 ? `a ${many}-for-${few} split` : `a ${few}-for-${many} reverse split`;
}
