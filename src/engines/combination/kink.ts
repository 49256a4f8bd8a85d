// Cutting a smooth function off where another changes sign. Where the cut falls between the nodes would show in the
// price as an erratic error, which defeats extrapolation. The Euler–Maclaurin formula gives that error, so it is put
// back as a mass and a dipole on the two nodes around each cut.

/** A sign change of f. Lengths are in spacings, and directions point from the zero side to the positive one. */
export interface Kink {
  /** The node on the positive side. */
  readonly inside: number;
  readonly outside: number;
  /** From the root to `inside`. */
  readonly gap: number;
  /** f′ and f″ at the root. */
  readonly slope: number;
  readonly bend: number;
}

export function findKinks(f: Float64Array): Kink[] {
  const kinks: Kink[] = [];
  for (let j = 1; j + 2 < f.length; j++) {
    if (f[j] > 0 === f[j + 1] > 0) continue;
    const [inside, outside] = f[j] > 0 ? [j, j + 1] : [j + 1, j];
    const rise = f[inside] - f[outside];
    // A function that bends more than it rises is not resolved here, and its curvature is only noise.
    const bend = Math.max(-rise, Math.min(rise, (f[j + 2] - f[j + 1] - f[j] + f[j - 1]) / 2));
    const chord = f[inside] / rise;
    const gap = chord - (bend * chord * (1 - chord)) / (2 * (rise + bend * (0.5 - chord)));
    kinks.push({ inside, outside, gap, slope: rise + bend * (0.5 - gap), bend });
  }
  return kinks;
}

/** The value at the root of the line of `g` that starts at `offset`. */
export function valueAt({ inside, outside, gap }: Kink, g: Float64Array, offset = 0): number {
  return gap * g[offset + outside] + (1 - gap) * g[offset + inside];
}

/** Corrects for a function that starts at the root with this value and these derivatives. */
function correct(
  { inside, outside, gap }: Kink,
  [value, slope, bend]: number[],
  out: Float64Array,
  offset: number,
): void {
  const b1 = gap - 0.5;
  const b2 = gap * gap - gap + 1 / 6;
  const b3 = gap * b1 * (gap - 1);
  const mass = b1 * value + (b2 * slope) / 2 + (b3 * bend) / 6;
  const dipole = (b2 * value) / 2 + (b3 * slope) / 3;
  out[offset + outside] += mass * gap - dipole;
  out[offset + inside] += mass * (1 - gap) + dipole;
}

/**
 * Writes max(f, 0) to `out` from `offset` on.
 *
 * @param strength the share of the correction to apply
 */
export function positivePart(f: Float64Array, out: Float64Array, offset: number, strength: number): void {
  for (let j = 0; j < f.length; j++) out[offset + j] = f[j] > 0 ? f[j] : 0;
  for (const kink of findKinks(f)) correct(kink, [0, strength * kink.slope, strength * kink.bend], out, offset);
}

/** Writes g where f > 0, and 0 elsewhere: the change in `positivePart` when f changes by g. */
export function wherePositive(
  f: Float64Array,
  g: Float64Array,
  out: Float64Array,
  offset: number,
  strength: number,
): void {
  for (let j = 0; j < f.length; j++) out[offset + j] = f[j] > 0 ? g[j] : 0;
  for (const kink of findKinks(f)) {
    correct(kink, [strength * valueAt(kink, g), strength * (g[kink.inside] - g[kink.outside]), 0], out, offset);
  }
}
