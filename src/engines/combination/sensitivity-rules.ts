// The grids for an early exercise option's Greeks. Each costs several price sweeps, and Greeks need fewer digits, so
// they get their own, smaller sparse grid. It is chosen from the priors, so that it stays the same along a ladder.
import { coefficients } from "../../methods/index-set.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import { weighted, type WeightedJobs } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import type { Layer, Layers } from "../lognormal/layers.js";
import { sweepJob, type SweepProblem } from "./sweep.js";

/** The base grid, which carries most of every Greek, takes 32 nodes to a standard deviation; beside many grids, 24. */
const BASE_MESH = { few: 8, many: 7 };
/** The other grids take 16 while they are few, and else 8. */
const OUTER_MESH = { few: 6, many: 4 };
const FEW_DATES = 32;
const MOST_EXTRA_MESHES = 3;
const FEW_LINES = 16;
const ENOUGH_PRIOR_LEFT = 0.01;
const MOST_WORK = WORK_LIMIT / 2;

/** @param mostLayers the layers that the price took, which the first rule does not go past */
export function* sensitivityRules(problem: SweepProblem, layers: Layers, mostLayers: number): Generator<WeightedJobs> {
  const isEnough = ({ priorLeftOut, resolved }: Layer): boolean => resolved && priorLeftOut <= ENOUGH_PRIOR_LEFT;
  const jobAt = (k: number, meshLevel: number) => sweepJob(problem, layers.members[k], meshLevel, "detailed");

  const costTo = ({ to }: Layer): number =>
    sum(layers.members.slice(0, to).map((_, k) => jobAt(k, OUTER_MESH.many).cost));
  let count = 1;
  while (count < mostLayers && !isEnough(layers.layers[count - 1]) && costTo(layers.layers[count]) <= MOST_WORK)
    count++;
  const size = layers.layers[count - 1].points <= FEW_LINES ? "few" : "many";

  // Between close dates a kink spreads over few nodes, so the mesh follows the root of their number, up to a point.
  const dates = problem.dates === "any" ? 1 : problem.dates.length;
  const baseMesh = BASE_MESH[size] + Math.min(MOST_EXTRA_MESHES, Math.max(0, Math.ceil(Math.log2(dates / FEW_DATES))));

  for (let finer = -1; ; finer++) {
    const { to } = layers.at(Math.max(0, count - 1 + finer)) ?? layers.layers[layers.layers.length - 1];
    const shift = finer < 0 ? -2 : finer;
    const outer = layers.members.slice(0, to).map((_, k) => jobAt(k, OUTER_MESH[size] + shift));
    yield weighted(problem, [jobAt(0, baseMesh + shift), ...outer], [1, ...coefficients(layers.members, 1, to)]);
  }
}
