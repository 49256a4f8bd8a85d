// Taking the positive part of a smooth function on a mesh. Where the kink falls between the nodes would show in the
// price as an erratic error of order h², which defeats extrapolation. The Euler–Maclaurin formula gives that error, so
// it is put back as a mass and a dipole on the two nodes around each kink.

/**
 * Writes max(f, 0), corrected, for the `n` values of `f` to `out` from `offset` on.
 *
 * @param strength the share of the correction to apply
 */
export function positivePart(f: Float64Array, out: Float64Array, offset: number, strength: number): void {
  const n = f.length;
  for (let j = 0; j < n; j++) out[offset + j] = f[j] > 0 ? f[j] : 0;
  for (let j = 1; j + 2 < n; j++) {
    if (f[j] > 0 === f[j + 1] > 0) continue;
    // In units of the spacing, and counted from the zero side towards the positive one.
    const step = f[j] > 0 ? -1 : 1;
    const outside = f[j] > 0 ? j + 1 : j;
    const inside = outside + step;
    const rise = f[inside] - f[outside];
    const measured = (f[inside + step] - f[inside] - f[outside] + f[outside - step]) / 2;
    // A function that bends more than this is not resolved here, and its curvature is only noise.
    const bend = Math.max(-rise, Math.min(rise, measured));
    const chord = f[inside] / rise;
    const gap = chord - (bend * chord * (1 - chord)) / (2 * (rise + bend * (0.5 - chord)));
    const slope = rise + bend * (0.5 - gap);
    const b2 = gap * gap - gap + 1 / 6;
    const b3 = gap * (gap - 0.5) * (gap - 1);
    const mass = strength * ((b2 * slope) / 2 + (b3 * bend) / 6);
    const onOutside = mass * gap - (strength * b3 * slope) / 3;
    out[offset + outside] += onOutside;
    out[offset + inside] += mass - onOutside;
  }
}
