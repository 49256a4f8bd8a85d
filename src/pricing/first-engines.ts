// The engines that a page's worker starts with. A trade that one of them takes goes to no other.
import { solveCertain } from "../engines/certain.js";
import { solveSweeps } from "../engines/combination/sweep.js";
import { solveBoundaries } from "../engines/integral-equation/solve.js";
import { solveSamples } from "../engines/quadrature/samples.js";
import { solveTensors } from "../engines/quadrature/tensor.js";
import { solveLattices } from "../engines/trinomial/solve.js";
import type { EngineSet } from "./engine.js";
import { EXERCISE_BOUNDARY, TRINOMIAL } from "./engines/americans.js";
import { BASKET_COMBINATION, BASKET_QUADRATURE } from "./engines/baskets.js";
import { CLOSED_FORM } from "./engines/closed-form.js";
import { FOURIER } from "./engines/fourier.js";

export const FIRST: EngineSet = {
  engines: [CLOSED_FORM, EXERCISE_BOUNDARY, TRINOMIAL, FOURIER, BASKET_QUADRATURE, BASKET_COMBINATION],
  kernels: {
    boundary: solveBoundaries,
    certain: solveCertain,
    samples: solveSamples,
    sweep: solveSweeps,
    tensor: solveTensors,
    trinomial: solveLattices,
  },
};
