// The combination engine's job: one grid, solved from maturity back to today.
import type { Job, Problem } from "../../methods/computation.js";
import { finenessAt } from "../../methods/fineness.js";
import type { Index } from "../../methods/index-set.js";
import { sum } from "../../math/vectors.js";
import { type LognormalSum, legsOn, periodsOf } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { directionsOf } from "../lognormal/stop-totals.js";
import { americanSensitivities } from "./american-greeks.js";
import { sweepAmerican } from "./american.js";
import { bermudanSensitivities } from "./bermudan-greeks.js";
import { sweepBermudan } from "./bermudan.js";
import { Grid } from "./grid.js";
import { PLAIN_LOOPS } from "./loops.js";
import { meshAt, type MeshSpec, nodeCount } from "./mesh.js";
import { OUTER_NODES } from "./outer.js";
import { simdLoops } from "./simd.js";
import { Workspace } from "./workspace.js";
import { americanSteps, bermudanSteps, type Stepping } from "./times.js";

export interface SweepProblem extends Problem {
  readonly kernel: "sweep";
  readonly legs: LognormalSum;
  readonly dates: ExerciseSchedule;
  /** Whether the jobs return sensitivities, not only the price. */
  readonly sensitivities?: boolean;
}

interface SweepGrid extends Index {
  readonly mesh: MeshSpec;
  /** The time steps are proportional to this. */
  readonly fineness: number;
  /** Which time steps an American takes. */
  readonly stepping: Stepping;
}

export interface SweepJob extends Job, SweepGrid {}

/** For Greeks the mesh reaches as far as that of this level, since second derivatives weigh the tails more. */
const GREEKS_REACH = 12;

/** The job of one grid at a mesh level. */
export function sweepJob(
  problem: SweepProblem,
  { axes, rules }: Index,
  meshLevel: number,
  stepping: Stepping,
): SweepJob {
  const mesh = meshAt(meshLevel, problem.legs.axes[0], problem.sensitivities ? GREEKS_REACH : meshLevel);
  const grid = { axes, rules, mesh, fineness: finenessAt(meshLevel), stepping };
  return { ...grid, cost: sweepCost(problem, grid) };
}

/** Grids step together until they have this many nodes between them, which keeps them in the processor's cache. */
const NODES_TOGETHER = 8192;

const linesOf = ({ rules }: Index): number => rules.reduce((lines, rule) => lines * OUTER_NODES[rule], 1);

function sharesMesh(a: SweepGrid, b: SweepGrid): boolean {
  const isSameMesh = a.mesh.spacing === b.mesh.spacing && a.mesh.first === b.mesh.first && a.mesh.last === b.mesh.last;
  return isSameMesh && a.fineness === b.fineness && a.stepping === b.stepping;
}

/** Cuts the jobs into runs that can step together. */
function runsOf(jobs: readonly SweepJob[]): SweepJob[][] {
  const runs: SweepJob[][] = [];
  let nodes = 0;
  jobs.forEach((job, k) => {
    if (k === 0 || nodes >= NODES_TOGETHER || !sharesMesh(job, jobs[k - 1])) {
      runs.push([]);
      nodes = 0;
    }
    runs[runs.length - 1].push(job);
    nodes += nodeCount(job.mesh) * linesOf(job);
  });
  return runs;
}

/** A run's grids, on a workspace that is theirs until the next is made. */
function gridsOf({ legs, sensitivities }: SweepProblem, run: readonly SweepJob[]): Grid[] {
  const { mesh } = run[0];
  const [n, count] = [nodeCount(mesh), legs.amounts.length];
  // Bounds on what they take: fields, legs and matrices by the line, and the workspace's own rows.
  const perLine =
    (sensitivities ? 2 * directionsOf(legs).length + 7 : 3) * (n + 3) + 3 * count + 2 * Math.max(...OUTER_NODES);
  const room = sum(run.map(linesOf)) * perLine + (count + 24) * (n + 3);
  const workspace = new Workspace(mesh, legs.axes[0], simdLoops(room) ?? PLAIN_LOOPS);
  return run.map((job) => new Grid(legsOn(legs, job.axes), workspace, job));
}

function prices(problem: SweepProblem, run: readonly SweepJob[]): number[][] {
  const { legs, dates } = problem;
  const { fineness, stepping } = run[0];
  const grids = gridsOf(problem, run);
  const excesses =
    dates === "any"
      ? sweepAmerican(grids, americanSteps(legs, fineness, stepping))
      : grids.map((grid) => sweepBermudan(grid, dates, fineness));
  const least = dates === "any" ? 0 : -Infinity;
  return excesses.map((excess) => [sum(legs.amounts) + Math.max(least, excess)]);
}

function sensitivitiesOn(problem: SweepProblem, job: SweepJob): number[] {
  const { legs, dates } = problem;
  const [grid] = gridsOf(problem, [job]);
  if (dates === "any") return americanSensitivities(grid, americanSteps(legs, job.fineness, job.stepping)).pack();
  return bermudanSensitivities(grid, dates, job.fineness).pack();
}

export function solveSweeps(problem: SweepProblem, jobs: readonly SweepJob[]): number[][] {
  if (problem.sensitivities) return jobs.map((job) => sensitivitiesOn(problem, job));
  return runsOf(jobs).flatMap((run) => prices(problem, run));
}

/** The operations that a grid takes. The constants are rough timings of the loops that they stand for. */
function sweepCost({ legs, dates, sensitivities }: SweepProblem, grid: SweepGrid): number {
  const { rules, mesh, fineness, stepping } = grid;
  const counts = rules.map((rule) => OUTER_NODES[rule]);
  const along = nodeCount(mesh);
  const nodes = along * linesOf(grid);
  const periods = periodsOf(legs);
  const paying = legs.amounts.subarray(0, -1).filter((_, i) => periods.some(({ yields }) => yields[i] !== 0)).length;
  const legsAtNodes = (count: number): number => count * (0.2 * nodes + 2.5 * along + 20 * sum(counts));
  const matrices = sum(counts.map((n) => 0.15 * n ** 3));
  const decision = 400 + 2 * along + nodes * (1 + 0.3 * sum(counts)) + matrices + legsAtNodes(paying);
  const step = 2.5 * nodes;
  const setUp = 10000 + 100 * along + 3 * nodes + legsAtNodes(legs.amounts.length);
  // Sensitivities take a field for each direction and the worth of three more to go forwards, each dearer than the price's.
  const fields = sensitivities ? 1.5 * (directionsOf(legs).length + 4) : 1;
  const exTimes = periods.filter(({ fall }) => fall).length;
  if (dates === "any")
    return fields * (setUp + (americanSteps(legs, fineness, stepping).length + exTimes) * (decision + step));
  const between = dates.slice(1).map((to, k) => decision + step * (1 + bermudanSteps(dates[k], to, fineness)));
  return fields * (setUp + sum(between));
}
