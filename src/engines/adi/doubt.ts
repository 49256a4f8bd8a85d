// A grid snaps an American's exercise boundary to a node, and the moment of exercise to a step. Several grids may snap
// them to the same place, and so agree and all be wrong. These are the errors that no comparison of grids need show.

/** The error, over the second difference of the premium next to the boundary. */
const BOUNDARY_SHARE = 0.2;
/** A premium below this share of the exercise value is the rounding of none. */
const ROUNDING = 1e-12;

/**
 * From the nodes around the spot, if the holder exercises on any of them.
 * @param held see `PriceLines`. A barrier's own node has its exercise value, and is no sign of a boundary.
 */
export function boundaryDoubt(line: Float64Array, exercised: Float64Array, spot: number, held: number): number {
  const first = Math.max(0, Math.min(line.length - 5, spot - 2));
  const premium = [0, 1, 2, 3, 4].map((j) => line[first + j] - exercised[first + j]);
  const isExercised = (value: number, j: number) =>
    Math.abs(value) <= ROUNDING * Math.abs(exercised[first + j]) && first + j !== held;
  if (!premium.some(isExercised)) return 0;
  const bends = [1, 2, 3].map((j) => Math.abs(premium[j - 1] - 2 * premium[j] + premium[j + 1]));
  return BOUNDARY_SHARE * Math.max(...bends);
}

/**
 * Follows today's node back in time, as it moves with the forward. With little diffusion, all paths exercise when the
 * loss from waiting passes through 0. The nearest step misses the top of that parabola by up to k²/8 of its curvature.
 */
export class MomentDoubt {
  value = 0;
  private loss = 0;

  /**
   * @param k the step just taken
   * @param loss per year, from waiting through it; 0 if the holder does wait
   * @param sharpness 1 if all paths reach the boundary within one step, and 0 if they spread over many
   */
  note(k: number, loss: number, sharpness: number): void {
    // A loss that is more than two steps from vanishing leaves no doubt.
    if (loss > 0) this.value = (sharpness * k * Math.max(0, 2 * Math.abs(loss - this.loss) - loss)) / 8;
    this.loss = loss;
  }
}
