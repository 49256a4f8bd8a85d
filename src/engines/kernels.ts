// The functions that solve jobs. Each is pure, and a job's values do not depend on the jobs solved beside it.
import type { Job, Problem } from "../methods/computation.js";
import { solveGrids } from "./adi/grid.js";
import { solveCertain } from "./certain.js";
import { solveSweeps } from "./combination/sweep.js";
import { solveGalerkin } from "./galerkin/solve.js";
import { solveBoundaries } from "./integral-equation/solve.js";
import { solvePaths } from "./paths/solve.js";
import { solveSamples } from "./quadrature/samples.js";
import { solveTensors } from "./quadrature/tensor.js";
import { RAINBOW_KERNELS } from "./rainbow/kernels.js";
import { solveSpectral } from "./spectral/solve.js";
import { solveLattices } from "./trinomial/solve.js";
import type { VariantJob, Variants } from "./variants.js";

type Kernel = (problem: never, jobs: never) => number[][];

const KERNELS: Record<string, Kernel> = {
  adi: solveGrids,
  boundary: solveBoundaries,
  certain: solveCertain,
  galerkin: solveGalerkin,
  paths: solvePaths,
  tensor: solveTensors,
  samples: solveSamples,
  spectral: solveSpectral,
  sweep: solveSweeps,
  trinomial: solveLattices,
  ...RAINBOW_KERNELS,
  variants: ({ problems }: Variants, jobs: VariantJob[]) =>
    jobs.map((one) => solve(problems[one.variant], [one.job])[0]),
};

/** One list of numbers for each job. The problem and the jobs must come from one batch. */
export function solve(problem: Problem, jobs: readonly Job[]): number[][] {
  return KERNELS[problem.kernel](problem as never, jobs as never);
}
