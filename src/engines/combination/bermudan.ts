// The backward sweep of a Bermudan option over one grid. A European is the Bermudan with one date.
import { sum } from "../../math/vectors.js";
import type { Grid } from "./grid.js";
import { positivePart } from "./kink.js";
import { explicitStep } from "./obstacle.js";
import { bermudanSteps, crankNicolson, implicitEuler, type StepWeights } from "./times.js";

function stepFirstAxis({ w, n, mesh, implicit }: Grid, { alpha, beta }: StepWeights, times: number): void {
  implicit.factor(alpha);
  for (let offset = 0; offset < w.length; offset += n) {
    for (let count = 0; count < times; count++) {
      if (beta > 0) explicitStep(mesh, beta, w, w, offset);
      implicit.solve(w, w, offset);
    }
  }
}

/** Steps `grid.w` back from one date to the one before, with no exercise between. */
export function stepBetweenDates(grid: Grid, from: number, to: number, fineness: number): void {
  const steps = bermudanSteps(from, to, fineness);
  const ratio = (from / to) ** (0.5 / steps);
  // Two implicit half steps damp the kink, which Crank–Nicolson would leave ringing (Rannacher 1984).
  stepFirstAxis(grid, implicitEuler(Math.sqrt(ratio)), 2);
  stepFirstAxis(grid, crankNicolson(ratio), steps - 1);
  grid.stepOuter(Math.sqrt(from / to));
}

/** @returns the option's excess over its exercise value today */
export function sweepBermudan(grid: Grid, dates: readonly number[], fineness: number): number {
  const { n, mesh } = grid;
  const later = dates.filter((date) => date > 0);
  // A kink's correction assumes that it diffuses over several nodes before the next one is made.
  const strength = (k: number): number =>
    k === 0 ? 1 : -Math.expm1((-4 * Math.log(later[k] / later[k - 1])) / mesh.spacing ** 2);
  grid.setTerminal(strength(later.length - 1));
  for (let k = later.length - 2; k >= 0; k--) {
    const [from, to] = [later[k], later[k + 1]];
    stepBetweenDates(grid, from, to, fineness);
    const { w } = grid;
    grid.forEachLine(grid.carry(from, to), Math.sqrt(from), Math.sqrt(from), (line, offset) => {
      for (let j = 0; j < n; j++) line[j] = w[offset + j] - line[j];
      positivePart(line, w, offset, strength(k));
    });
  }
  // All of log time lies between the first date and today, and only the mean comes through it.
  const excess = grid.mean() - sum(grid.carry(0, later[0]));
  return dates[0] === 0 ? Math.max(0, excess) : excess;
}
