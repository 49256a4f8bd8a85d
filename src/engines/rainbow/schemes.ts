// The schemes for a rainbow, most promising first.
import { costOf, WORK_LIMIT } from "../../methods/refine.js";
import type { ExerciseSchedule } from "../certain.js";
import { ChamberLadder, shapeOf } from "./chamber-ladder.js";
import { LatticeLadder } from "./lattice-ladder.js";
import { oneFactorRungs } from "./one-factor.js";
import { plackettRungs } from "./plackett-rungs.js";
import { hasRidges, type Rainbow, type RainbowScheme } from "./rainbow.js";
import { FIRST_FINENESS, ReducedQuadrature } from "./reduced.js";
import { SampledRainbow } from "./sampled.js";
import { singleAssetSchemes } from "./single.js";
import { StagedRainbow } from "./staged.js";

export const MOST_LATTICE_ASSETS = 5;
/** Plackett's work grows with the factorial of the assets. Up to one number it needs no rival; past the other it is out. */
const PLACKETT = { alone: 5, most: 9 };
/**
 * The chamber lattice has one spacing for all ratios, so they must be of like size, and not drift far. Between the two
 * figures for roundness it races the isotropic lattice.
 */
const CHAMBERS = { leastRoundness: 1e-3, aloneFrom: 0.01, mostTravel: 8 };

export function* quadratureSchemes(rainbow: Rainbow): Generator<RainbowScheme> {
  const assets = rainbow.members.length;
  if (assets <= PLACKETT.alone) return yield new ReducedQuadrature(rainbow, plackettRungs(rainbow));
  const factored = oneFactorRungs(rainbow);
  if (factored) return yield new ReducedQuadrature(rainbow, factored);
  if (assets <= PLACKETT.most) {
    const rungs = plackettRungs(rainbow);
    // A nearly singular matrix on many assets makes even the first level too dear.
    if (costOf(rungs.rung(FIRST_FINENESS, false)) <= WORK_LIMIT / 4) yield new ReducedQuadrature(rainbow, rungs);
  }
  yield new SampledRainbow(rainbow);
}

export function* latticeSchemes(rainbow: Rainbow, dates: ExerciseSchedule): Generator<RainbowScheme> {
  if (rainbow.members.length === 1) return yield* singleAssetSchemes(rainbow, dates);
  if (dates === "any" && hasRidges(rainbow)) {
    const { roundness, travel } = shapeOf(rainbow);
    if (roundness >= CHAMBERS.leastRoundness && travel <= CHAMBERS.mostTravel) {
      yield new StagedRainbow(rainbow, dates, new ChamberLadder(rainbow));
      if (roundness >= CHAMBERS.aloneFrom) return;
    }
  }
  yield new StagedRainbow(rainbow, dates, new LatticeLadder(rainbow, dates));
}
