// An American on the log-ratio lattice, from maturity to today. All the ties meet near today's spots as a rule, and the
// value is rough there, so the last steps are taken on ever finer meshes (Figlewski and Gao 1999).
import { dot } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import { inLatticeNumeraire, type Rainbow } from "./rainbow.js";
import { logRatiosOf, logLegs, type Move, movesOf } from "./ratio-coordinates.js";
import { RatioMesh, type RatioModel, type RatioResolution } from "./ratio-mesh.js";
import { SpotStencil } from "./ratio-stencil.js";

export interface RatioProblem extends Problem {
  readonly kernel: "ratio lattice";
  /** The order of the assets whose arcs are the moves. */
  readonly circularOrder: readonly number[];
}

export interface RatioJob extends Job, RatioResolution {
  readonly rainbow: Rainbow;
  readonly differentiate?: boolean;
}

/**
 * The spacings halve this often, each time with a quarter of the horizon left, so all the meshes are of one size. These
 * times do not depend on the steps, or the error would jump from lattice to lattice and could not be extrapolated.
 */
export const HALVINGS = 3;
/** The change in an asset's logarithm over which the fitted cubic is differenced, in spacings. */
const DIFFERENCE_STEP = 0.01;

/** Today's value, as a function of moves from today's spots in the ratios and along the common axis. */
function sweep(
  model: RatioModel,
  coarsest: RatioResolution,
  movesFor: (step: number) => Move[],
): (ratios: readonly number[], common: number) => number {
  let [resolution, horizon] = [coarsest, 1];
  let coarse: RatioMesh | undefined;
  for (let halvings = 0; ; halvings++) {
    const { spacing, commonSpacing, shift, steps, radius } = resolution;
    const spot = [...Array.from(model.logRatios.start, (x) => x / spacing), -shift];
    const stencil = new SpotStencil(spot);
    const isLast = halvings === HALVINGS;
    const seeds = (isLast ? stencil.points : stencil.points.slice(0, 1)).map((point) => point.slice(0, -1));
    const mesh = new RatioMesh(model, movesFor(horizon / steps), resolution, horizon, seeds);
    if (coarse) mesh.startFrom(coarse);
    else mesh.startFromPayoff();
    mesh.stepBackTo(isLast ? 0 : 1 / 4);
    if (isLast) {
      const cubic = stencil.fit(stencil.points.map((point) => mesh.valueAt(point)));
      return (ratios, common) =>
        cubic([...ratios.map((x, k) => spot[k] + x / spacing), (common && common / commonSpacing) - shift]);
    }
    coarse = mesh;
    horizon /= 4;
    resolution = { spacing: spacing / 2, commonSpacing: commonSpacing / 2, shift: 0, steps, radius };
  }
}

/** Each job gives the price, and if asked its derivatives by the logarithms of the assets: the first, and the second by rows. */
export function solveRatioLattices({ circularOrder }: RatioProblem, jobs: readonly RatioJob[]): number[][] {
  return jobs.map((job) => {
    const rainbow = inLatticeNumeraire(job.rainbow);
    const logRatios = logRatiosOf(rainbow);
    const [asset, strike] = logLegs(rainbow, logRatios);
    const fitted = sweep({ logRatios, legs: [asset, strike], side: rainbow.side }, job, (step) =>
      movesOf(rainbow, circularOrder, step),
    );
    const nudge = (DIFFERENCE_STEP * job.spacing) / 2 ** HALVINGS;
    const valueAt = (...nudges: [asset: number, way: number][]): number => {
      const logs = circularOrder.map((_, i) =>
        nudges.reduce((total, [k, way]) => total + (k === i ? way * nudge : 0), 0),
      );
      const last = logs[logs.length - 1];
      const ratios = logs.slice(0, -1).map((log) => log - last);
      // The common axis makes up what the ratios leave of the assets' move against the strike. The rest is a scaling.
      const gap = last - dot(asset.slopes, ratios) + dot(strike.slopes, ratios);
      const common = job.commonSpacing > 0 ? gap / (asset.common - strike.common) : 0;
      const scale = Math.exp(-dot(strike.slopes, ratios) - strike.common * common);
      return scale * fitted(ratios, common);
    };
    const assets = [...circularOrder.keys()];
    const slope = (i: number, ...rest: [number, number][]): number =>
      (valueAt([i, 1], ...rest) - valueAt([i, -1], ...rest)) / (2 * nudge);
    if (!job.differentiate) return [valueAt()];
    const second = assets.flatMap((i) => assets.map((j) => (slope(i, [j, 1]) - slope(i, [j, -1])) / (2 * nudge)));
    return [valueAt(), ...assets.map((i) => slope(i)), ...second];
  });
}
