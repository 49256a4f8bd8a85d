// An American on the log-ratio lattice, from maturity to today. All the ties meet near today's spots as a rule, and the
// value is rough there, so the last steps are taken on ever finer meshes (Figlewski and Gao 1999).
import { dot } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import { inLatticeNumeraire, type Rainbow } from "./rainbow.js";
import { type LogLeg, logLegs, type LogRatios, logRatiosOf, movesOf } from "./ratio-coordinates.js";
import { type RatioGrid, RatioMesh, type RatioResolution, type RatioValues, SHIFTS } from "./ratio-mesh.js";
import { nodesOf, parentsOf } from "./ratio-nodes.js";
import { SpotStencil } from "./ratio-stencil.js";

export interface RatioProblem extends Problem {
  readonly kernel: "ratio lattice";
  /** The order of the assets whose arcs are the moves. */
  readonly circularOrder: readonly number[];
  /**
   * The spacings halve this often, each time with a quarter of the horizon left, so all the meshes are of one size. These
   * times do not depend on the steps, or the error would jump from lattice to lattice and could not be extrapolated.
   */
  readonly halvings: number;
}

export interface RatioJob extends Job, RatioResolution {
  readonly rainbow: Rainbow;
  /** Rainbows so near it that they are solved on its nodes. They ask for its derivatives too. */
  readonly bumped?: readonly Rainbow[];
}

/** The change in an asset's logarithm over which the fitted cubic is differenced, in spacings. */
const DIFFERENCE_STEP = 0.01;

/** Today's spots on a grid, in spacings. */
const spotOn = ({ start }: LogRatios, spacing: number, shift = 0): number[] => [
  ...Array.from(start, (x) => x / spacing),
  -shift,
];

function gridsOf(rainbow: Rainbow, { circularOrder, halvings }: RatioProblem, job: RatioResolution): RatioGrid[] {
  const [logRatios, moves] = [logRatiosOf(rainbow), movesOf(rainbow, circularOrder, 0)];
  const grids: RatioGrid[] = [];
  for (let k = 0; k <= halvings; k++) {
    const [spacing, commonSpacing, horizon] = [job.spacing / 2 ** k, job.commonSpacing / 2 ** k, 4 ** -k];
    const { points } = new SpotStencil(spotOn(logRatios, spacing));
    const seeds = (k === halvings ? points : points.slice(0, 1)).map((point) => point.slice(0, -1));
    const resolution = { spacing, commonSpacing, steps: job.steps, radius: job.radius };
    const nodes = nodesOf(logRatios, moves, resolution, horizon, seeds);
    grids.push({ ...resolution, horizon, nodes, parents: k > 0 ? parentsOf(nodes, grids[k - 1].nodes) : undefined });
  }
  return grids;
}

/** The values today, on the last grid. */
function sweep(grids: readonly RatioGrid[], circularOrder: readonly number[], rainbow: Rainbow): RatioValues {
  const legs = logLegs(rainbow, logRatiosOf(rainbow));
  return grids.reduce<RatioValues | undefined>((coarse, grid, k) => {
    const moves = movesOf(rainbow, circularOrder, grid.horizon / grid.steps);
    const mesh = new RatioMesh(grid, { legs, moves, side: rainbow.side });
    mesh.start(coarse);
    return mesh.stepBackTo(k === grids.length - 1 ? 0 : 1 / 4);
  }, undefined) as RatioValues;
}

/**
 * The price's derivatives by the logarithms of the assets: the first, and the second by rows.
 * @param cubic of moves from today's spots along the grid's axes, in spacings
 */
function derivativesOf(
  cubic: (moves: readonly number[]) => number,
  [asset, strike]: readonly LogLeg[],
  { spacing, commonSpacing }: RatioGrid,
): number[] {
  const assets = [...asset.slopes.keys(), asset.slopes.length];
  const nudge = DIFFERENCE_STEP * spacing;
  const valueAt = (...nudges: [asset: number, way: number][]): number => {
    const logs = assets.map((i) => nudges.reduce((total, [k, way]) => total + (k === i ? way * nudge : 0), 0));
    const last = logs[logs.length - 1];
    const ratios = logs.slice(0, -1).map((log) => log - last);
    // The common axis makes up what the ratios leave of the assets' move against the strike. The rest is a scaling.
    const gap = last - dot(asset.slopes, ratios) + dot(strike.slopes, ratios);
    const common = commonSpacing > 0 ? gap / (asset.common - strike.common) : 0;
    const scale = Math.exp(-dot(strike.slopes, ratios) - strike.common * common);
    return scale * cubic([...ratios.map((x) => x / spacing), common && common / commonSpacing]);
  };
  const slope = (i: number, ...rest: [number, number][]): number =>
    (valueAt([i, 1], ...rest) - valueAt([i, -1], ...rest)) / (2 * nudge);
  const second = assets.flatMap((i) => assets.map((j) => (slope(i, [j, 1]) - slope(i, [j, -1])) / (2 * nudge)));
  return [...assets.map((i) => slope(i)), ...second];
}

/** Each job gives the price of one copy and then of the other. With bumps, each is followed by its derivatives and its bumped prices. */
export function solveRatioLattices(problem: RatioProblem, jobs: readonly RatioJob[]): number[][] {
  return jobs.map((job) => {
    const rainbows = [job.rainbow, ...(job.bumped ?? [])].map(inLatticeNumeraire);
    const [logRatios, grids] = [logRatiosOf(rainbows[0]), gridsOf(rainbows[0], problem, job)];
    const grid = grids[problem.halvings];
    const spots = SHIFTS.map((shift) => spotOn(logRatios, grid.spacing, shift));
    const stencils = spots.map((spot) => new SpotStencil(spot));
    const cubics = rainbows.map((rainbow) => {
      const { values, maxIndex } = sweep(grids, problem.circularOrder, rainbow);
      const placeOf = (point: readonly number[]): number =>
        grid.nodes.placeOf(point) * (2 * maxIndex + 1) + (maxIndex && maxIndex + point[point.length - 1]);
      return stencils.map((stencil, copy) =>
        stencil.fit(stencil.points.map((point) => values[2 * placeOf(point) + copy])),
      );
    });
    return spots.flatMap((spot, copy) => {
      const [price, ...bumped] = cubics.map((own) => own[copy](spot));
      if (!job.bumped) return price;
      const near = (moves: readonly number[]): number => cubics[0][copy](moves.map((move, a) => spot[a] + move));
      return [price, ...derivativesOf(near, logLegs(rainbows[0], logRatios), grid), ...bumped];
    });
  });
}
