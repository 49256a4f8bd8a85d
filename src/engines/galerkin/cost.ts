// What a job will cost, in operations of about a nanosecond, known before anything is built. The constants
// are fitted to timings.
import { sum } from "../../math/vectors.js";
import { RESTART } from "./gmres.js";
import { POINTS_PER_CELL } from "./measure.js";
import { LEAST_CELLS } from "./mesh.js";
import { applicationCost, productSum } from "./products.js";
import { combination, MOST_TENSOR_AXES } from "./projection.js";
import type { Resolution } from "./resolution.js";
import { product, shapeOf } from "./space.js";
import { LARGEST_TABLE } from "./sweeps.js";
import { overSpan } from "./transform.js";

/** Of the meshes, the wavelets and the tables of one operator. */
const SETUP = 3e6;

/** The iterations of a solve on a trade that is not hard. */
export function usualIterations(stage: number): number {
  return 3 + 1.5 * stage;
}

/** Of one product with the operator. */
function productCost({ claim, sizes, blocks }: Resolution): number {
  const sweeps = sizes.map(() => 0);
  for (const block of blocks) {
    const shape = shapeOf(sizes, block);
    // A block adds a border to the tables of its fibres.
    const border = (axis: number) => Math.min(2 * sizes[axis][block[axis]] - shape[axis], 3 * LARGEST_TABLE);
    sweeps.forEach((_, axis) => (sweeps[axis] += product(shape) * (1.5 + 0.75 * border(axis))));
  }
  return applicationCost(productSum(overSpan(claim.generator, claim.maturity, claim.shifts)), sweeps);
}

function marchCost(resolution: Resolution, iterations: number): number {
  const { steps, unknowns, sizes, blockAxis } = resolution;
  const products = sum(steps.map(({ pole }) => (pole.im ? 2 : 1))) * (iterations + 1);
  const preconditioner = blockAxis < 0 ? 5 : 1.5 * Math.min(LARGEST_TABLE, ...sizes[blockAxis].slice(-1));
  return products * (productCost(resolution) + unknowns * (10 + preconditioner + 2 * Math.min(iterations, RESTART)));
}

function projectionCost({ claim, elements, blocks, sizes }: Resolution, axes: number): number {
  const points = elements.map((count) => POINTS_PER_CELL * count * Math.ceil(LEAST_CELLS / count));
  const integrals =
    axes > MOST_TENSOR_AXES
      ? sum(combination(blocks, axes).map(({ levels }) => product(levels.map((level, a) => sizes[a + 1][level]))))
      : product(points.slice(1, axes));
  return integrals * (3000 + 20 * points[0] * (1 + (claim.frame.isTurned ? axes : 1)));
}

export function solveCost(resolution: Resolution, iterations: number): number {
  const { claim, sizes } = resolution;
  const european = SETUP + projectionCost(resolution, claim.frame.rows.length) + marchCost(resolution, iterations);
  return claim.part.kind === "compound" ? 2 * european + 10 * projectionCost(resolution, sizes.length) : european;
}

/** Of a solve with the sensitivities to this many changes of the operator. */
export function sensitivityCost(resolution: Resolution, iterations: number, changes: number): number {
  const each = SETUP / 2 + 2 * resolution.steps.length * productCost(resolution);
  return solveCost(resolution, iterations) + marchCost(resolution, iterations) + changes * each;
}
