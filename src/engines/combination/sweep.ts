// The combination engine's job: one grid, solved from maturity back to today.
import type { Job, Problem } from "../../grid/computation.js";
import type { Index } from "../../grid/index-set.js";
import { sum } from "../../math/vectors.js";
import { type Legs, legsOn } from "../../models/blackscholes.js";
import type { Dates } from "../certain.js";
import { americanSensitivities } from "./american-greeks.js";
import { sweepAmerican } from "./american.js";
import { bermudanSensitivities } from "./bermudan-greeks.js";
import { sweepBermudan } from "./bermudan.js";
import { Grid } from "./grid.js";
import type { MeshSpec } from "./mesh.js";
import { OUTER_NODES } from "./outer.js";
import { americanSteps, bermudanSteps } from "./times.js";

export interface SweepProblem extends Problem {
  readonly kernel: "sweep";
  readonly legs: Legs;
  readonly dates: Dates;
  /** Present if the jobs return sensitivities, not only the price. */
  readonly sensitivities?: { readonly byYields: boolean };
}

export interface SweepGrid extends Index {
  readonly mesh: MeshSpec;
  /** The time steps are proportional to this. */
  readonly fineness: number;
}

export interface SweepJob extends Job, SweepGrid {}

function solveSweep({ legs, dates, sensitivities }: SweepProblem, job: SweepJob): number[] {
  const grid = new Grid(legsOn(legs, job.axes), job.mesh, job);
  const today = sum(legs.amounts);
  if (dates === "any") {
    if (sensitivities)
      return americanSensitivities(grid, americanSteps(job.fineness, true), sensitivities.byYields).pack();
    return [today + Math.max(0, sweepAmerican(grid, americanSteps(job.fineness, false)))];
  }
  if (sensitivities) return bermudanSensitivities(grid, dates, job.fineness, sensitivities.byYields).pack();
  return [today + Math.max(dates[0] === 0 ? 0 : -Infinity, sweepBermudan(grid, dates, job.fineness))];
}

export function solveSweeps(problem: SweepProblem, jobs: readonly SweepJob[]): number[][] {
  return jobs.map((job) => solveSweep(problem, job));
}

/** The operations that a grid takes. The constants are rough timings of the loops that they stand for. */
export function sweepCost({ legs, dates, sensitivities }: SweepProblem, { rules, mesh, fineness }: SweepGrid): number {
  const counts = rules.map((rule) => OUTER_NODES[rule]);
  const along = mesh.last - mesh.first + 1;
  const nodes = counts.reduce((product, n) => product * n, along);
  const paying = legs.yields.subarray(0, -1).filter((y) => y !== 0).length;
  const legsAtNodes = (count: number): number => count * (0.7 * nodes + 3 * along + 30 * sum(counts));
  const decision =
    1500 + 8 * along + nodes * (3 + 0.6 * sum(counts)) + sum(counts.map((n) => n ** 3)) + legsAtNodes(paying);
  const step = 5 * nodes;
  const setUp = 5000 + 100 * along + legsAtNodes(legs.amounts.length);
  // Sensitivities take a field for each asset, two more, and one that goes forwards.
  const fields = sensitivities ? (sensitivities.byYields ? 2 : 1) * legs.amounts.length + 3 : 1;
  if (dates === "any")
    return fields * (setUp + americanSteps(fineness, sensitivities !== undefined).length * (decision + step));
  const later = dates.filter((date) => date > 0);
  const between = later.slice(1).map((to, k) => decision + step * (1 + bermudanSteps(later[k], to, fineness)));
  return fields * (setUp + sum(between));
}
