// Where a rising function of the factor z meets a level.

/** No normal, nor any lognormal's mean, has weight beyond this. */
export const REACH = 16;
/** Newton's method converges quadratically, so after a step this short it is off by about the square. */
const LAST_STEP = 1e-4;
/** After this many steps, every second one bisects. */
const FREE_STEPS = 8;
const MOST_STEPS = 80;

export interface Rising {
  at(z: number): number;
  /** At the last z. */
  readonly slope: number;
}

/**
 * The z above which f is above the level. It is infinite if that is outside `low` to `high`. Newton's method goes by
 * logarithms where it can, since a sum of exponentials is then all but straight.
 */
export function crossing(f: Rising, level: number, start = 0, low = -REACH, high = REACH): number {
  let [z, below, above] = [start, -Infinity, Infinity];
  for (let n = 0; n < MOST_STEPS; n++) {
    const value = f.at(z);
    if (value < level) below = z;
    else above = z;
    if (below >= high) return Infinity;
    if (above <= low) return -Infinity;
    const gap = value > 0 && level > 0 ? value * Math.log(level / value) : level - value;
    const step = f.slope > 0 ? gap / f.slope : value < level ? Infinity : -Infinity;
    if (Math.abs(step) < LAST_STEP) return z + step;
    z = Math.min(high, Math.max(low, z + step));
    const isStuck = !(z > below && z < above) || (n >= FREE_STEPS && n % 2 === 0);
    if (isStuck) z = (Math.max(low, below) + Math.min(high, above)) / 2;
  }
  return z;
}
