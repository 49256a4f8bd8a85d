// The engines that a plain option on one asset or on a basket does not need. Ask for them through further.ts.
import { solveGrids } from "../engines/adi/grid.js";
import { solveGalerkin } from "../engines/galerkin/solve.js";
import { solveMixing } from "../engines/mixing/solve.js";
import { solvePaths } from "../engines/paths/solve.js";
import { RAINBOW_KERNELS } from "../engines/rainbow/kernels.js";
import { solveSpectral } from "../engines/spectral/solve.js";
import type { EngineSet } from "./engine.js";
import { ADI } from "./engines/adi.js";
import { AVERAGE_QUADRATURE } from "./engines/averages.js";
import { GALERKIN } from "./engines/galerkin.js";
import { MIXING } from "./engines/mixing.js";
import { PATHS } from "./engines/paths.js";
import { RAINBOW_LATTICE, RAINBOW_QUADRATURE } from "./engines/rainbows.js";
import { SPECTRAL } from "./engines/spectral.js";

export const FURTHER: EngineSet = {
  engines: [AVERAGE_QUADRATURE, RAINBOW_QUADRATURE, RAINBOW_LATTICE, SPECTRAL, ADI, GALERKIN, MIXING, PATHS],
  kernels: {
    adi: solveGrids,
    galerkin: solveGalerkin,
    mixing: solveMixing,
    paths: solvePaths,
    spectral: solveSpectral,
    ...RAINBOW_KERNELS,
  },
};
