// The functions that solve a rainbow's jobs.
import { solveChambers } from "./chamber-sweep.js";
import { solveLatticeGreeks } from "./lattice-greeks.js";
import { solveLattices } from "./lattice.js";
import { solveOneFactor } from "./one-factor.js";
import { solvePlackett } from "./plackett-rungs.js";
import { solveSampled } from "./sampled.js";

export const RAINBOW_KERNELS = {
  plackett: solvePlackett,
  "one factor": solveOneFactor,
  genz: solveSampled,
  lattice: solveLattices,
  "lattice greeks": solveLatticeGreeks,
  chambers: solveChambers,
};
