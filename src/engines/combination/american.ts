// The backward sweep of an American option over one grid.
import { sum } from "../../math/vectors.js";
import type { Grid } from "./grid.js";
import { explicitStep } from "./obstacle.js";
import { americanSteps, americanTime, crankNicolson } from "./times.js";

/**
 * The steps next to maturity, shorter than h² together, allow no exercise. The obstacle would cut off the kink's
 * correction before it had spread, and that is noisier than the premium lost, which is of order h³.
 */
const FREE_STEPS = 3;

/**
 * Each step is taken along the outer axes freely and then along the first subject to the obstacle. That alone would be
 * first order in time wherever the boundary crosses an outer axis, so half of the last step's constraint force goes
 * along the outer axes too, and is taken off again (after Ikonen and Toivanen 2004).
 *
 * @returns the option's excess over its exercise value today
 */
export function sweepAmerican(grid: Grid, fineness: number): number {
  const { n, mesh, implicit } = grid;
  const hasOuter = grid.outer.lines > 1;
  const force = new Float64Array(hasOuter ? grid.w.length : 0);
  let lastLength = 1;
  grid.setTerminal(1);
  for (let k = americanSteps(fineness) - 1; k > 0; k--) {
    const [from, to] = [americanTime(k, fineness), americanTime(k + 1, fineness)];
    const ratio = Math.sqrt(from / to);
    const { alpha, beta } = crankNicolson(ratio, mesh.spacing ** 2 / 6);
    const share = (to - from) / lastLength / 2;
    lastLength = to - from;

    for (let offset = 0; offset < grid.w.length; offset += n) explicitStep(mesh, beta, grid.w, grid.w, offset);
    for (let j = 0, w = grid.w; j < force.length; j++) w[j] += share * force[j];
    grid.stepOuter(ratio);

    implicit.factor(alpha);
    const { w, spare } = grid;
    // The yield is placed so that the implicit solve turns it into its value at the start of the step.
    grid.forEachLine(grid.carry(from, to), Math.sqrt(from), Math.sqrt(from) * (1 + alpha / 2), (carry, offset) => {
      if (hasOuter) for (let j = 0, at = offset; j < n; j++, at++) spare[at] = w[at] - carry[j] - share * force[at];
      else for (let j = 0; j < n; j++) spare[j] = w[j] - carry[j];
      if (k >= americanSteps(fineness) - FREE_STEPS) return implicit.solve(spare, w, offset);
      implicit.solveAboveZero(spare, w, offset, carry, alpha + beta);
      if (hasOuter) implicit.force(spare, w, offset, force);
    });
  }
  return Math.max(0, grid.mean() - sum(grid.carry(0, americanTime(1, fineness))));
}
