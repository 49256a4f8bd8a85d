// The schemes for a rainbow, most promising first.
import { costOf, WORK_LIMIT } from "../../methods/refine.js";
import type { ExerciseSchedule } from "../../models/timeline.js";
import { digitalOrthants } from "./digital.js";
import { GenzScheme } from "./genz-scheme.js";
import { FIRST_FINENESS, IteratedQuadrature } from "./iterated-quadrature.js";
import { LatticeScheme } from "./lattice-scheme.js";
import { IsotropicLattices } from "./lattice-sequence.js";
import { oneFactorLevels } from "./one-factor.js";
import { vanillaOrthants } from "./orthants.js";
import { plackettLevels } from "./plackett-levels.js";
import { hasConcaveKinks, type Rainbow, type RainbowScheme } from "./rainbow.js";
import { RatioLattices, shapeOf } from "./ratio-sequence.js";
import { singleAssetSchemes } from "./single-asset.js";

export const MOST_LATTICE_ASSETS = 5;
/** Plackett's work grows with the factorial of the assets. Up to `alone` it has no rival; past `most` it is out. */
const PLACKETT = { alone: 5, most: 9 };
/**
 * The log-ratio lattice has one spacing for all ratios, so they must be of like size, and not drift far. With an
 * eigenvalue ratio below `aloneFrom` it races the isotropic lattice.
 */
const RATIO_LATTICE = { leastEigenvalueRatio: 1e-3, aloneFrom: 0.01, mostMeanDistance: 8 };

export function* quadratureSchemes(rainbow: Rainbow): Generator<RainbowScheme> {
  const [assets, { payout }] = [rainbow.members.length, rainbow];
  const orthants = payout === undefined ? vanillaOrthants(rainbow) : digitalOrthants(rainbow, payout);
  if (assets <= PLACKETT.alone)
    return yield new IteratedQuadrature(rainbow, orthants, plackettLevels(orthants, assets));
  const factored = oneFactorLevels(rainbow);
  if (factored) return yield new IteratedQuadrature(rainbow, orthants, factored);
  if (assets <= PLACKETT.most) {
    const levels = plackettLevels(orthants, assets);
    // A nearly singular matrix on many assets makes even the first level too costly.
    if (costOf(levels.at(FIRST_FINENESS, false)) <= WORK_LIMIT / 4)
      yield new IteratedQuadrature(rainbow, orthants, levels);
  }
  yield new GenzScheme(rainbow, orthants);
}

export function* latticeSchemes(rainbow: Rainbow, dates: ExerciseSchedule): Generator<RainbowScheme> {
  if (rainbow.members.length === 1) return yield* singleAssetSchemes(rainbow, dates);
  // The ratio lattice needs constant drifts.
  if (dates === "any" && hasConcaveKinks(rainbow) && !rainbow.timeline) {
    const { eigenvalueRatio, meanDistance } = shapeOf(rainbow);
    if (eigenvalueRatio >= RATIO_LATTICE.leastEigenvalueRatio && meanDistance <= RATIO_LATTICE.mostMeanDistance) {
      yield new LatticeScheme(rainbow, dates, new RatioLattices(rainbow));
      if (eigenvalueRatio >= RATIO_LATTICE.aloneFrom) return;
    }
  }
  yield new LatticeScheme(rainbow, dates, new IsotropicLattices(rainbow, dates));
}
