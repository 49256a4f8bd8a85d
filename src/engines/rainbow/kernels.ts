// The functions that solve a rainbow's jobs.
import { solveGenz } from "./genz-scheme.js";
import { solveLatticeGreeks } from "./lattice-greeks.js";
import { solveLattices } from "./lattice.js";
import { solveOneFactor } from "./one-factor.js";
import { solvePlackett } from "./plackett-levels.js";
import { solveRatioLattices } from "./ratio-sweep.js";

export const RAINBOW_KERNELS = {
  plackett: solvePlackett,
  "one factor": solveOneFactor,
  genz: solveGenz,
  lattice: solveLattices,
  "lattice greeks": solveLatticeGreeks,
  "ratio lattice": solveRatioLattices,
};
