// An American on the log-ratio lattice, from maturity to today. All the ties meet near today's spots as a rule, and the
// value is rough there, so the last steps are taken on ever finer meshes (Figlewski and Gao 1999).
import { dot } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import { inLatticeNumeraire, type Rainbow } from "./rainbow.js";
import { type LogLeg, logLegs, type LogRatios, logRatiosOf, movesOf } from "./ratio-coordinates.js";
import { type RatioGrid, RatioMesh, type RatioResolution, type RatioValues } from "./ratio-mesh.js";
import { nodesOf, parentsOf } from "./ratio-nodes.js";
import { SpotStencil } from "./ratio-stencil.js";

export interface RatioProblem extends Problem {
  readonly kernel: "ratio lattice";
  /** The order of the assets whose arcs are the moves. */
  readonly circularOrder: readonly number[];
}

export interface RatioJob extends Job, RatioResolution {
  readonly rainbow: Rainbow;
  /** Rainbows so near it that they are solved on its nodes. They ask for its derivatives too. */
  readonly bumped?: readonly Rainbow[];
}

/**
 * The spacings halve this often, each time with a quarter of the horizon left, so all the meshes are of one size. These
 * times do not depend on the steps, or the error would jump from lattice to lattice and could not be extrapolated.
 */
export const HALVINGS = 3;
/** The change in an asset's logarithm over which the fitted cubic is differenced, in spacings. */
const DIFFERENCE_STEP = 0.01;

/** A rainbow in the lattice's numeraire, and the shift of its first mesh. */
interface Copy {
  readonly rainbow: Rainbow;
  readonly legs: readonly LogLeg[];
  readonly shift: number;
}

/** Today's spots on a grid, in spacings. */
const spotOn = ({ start }: LogRatios, spacing: number): number[] => [...Array.from(start, (x) => x / spacing), 0];

function gridsOf(rainbow: Rainbow, circularOrder: readonly number[], job: RatioResolution): RatioGrid[] {
  const [logRatios, moves] = [logRatiosOf(rainbow), movesOf(rainbow, circularOrder, 0)];
  const grids: RatioGrid[] = [];
  for (let k = 0; k <= HALVINGS; k++) {
    const [spacing, commonSpacing, horizon] = [job.spacing / 2 ** k, job.commonSpacing / 2 ** k, 4 ** -k];
    const { points } = new SpotStencil(spotOn(logRatios, spacing));
    const seeds = (k === HALVINGS ? points : points.slice(0, 1)).map((point) => point.slice(0, -1));
    const resolution = { spacing, commonSpacing, steps: job.steps, radius: job.radius };
    const nodes = nodesOf(logRatios, moves, resolution, horizon, seeds);
    grids.push({ ...resolution, horizon, nodes, parents: k > 0 ? parentsOf(nodes, grids[k - 1].nodes) : undefined });
  }
  return grids;
}

/** Two copies' values today, on the last grid. */
function sweep(grids: readonly RatioGrid[], circularOrder: readonly number[], copies: readonly Copy[]): RatioValues {
  return grids.reduce<RatioValues | undefined>((coarse, grid, k) => {
    const models = copies.map(({ rainbow, legs, shift }) => {
      const moves = movesOf(rainbow, circularOrder, grid.horizon / grid.steps);
      return { legs, moves, side: rainbow.side, shift: coarse ? 0 : shift };
    });
    const mesh = new RatioMesh(grid, models);
    mesh.start(coarse);
    return mesh.stepBackTo(k === HALVINGS ? 0 : 1 / 4);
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

/**
 * Each job gives the price of one copy and then of the other, which starts half a spacing along the common axis. With
 * bumps, each price is followed by its derivatives and by the gain from each bump, for which the first copy serves both.
 */
export function solveRatioLattices({ circularOrder }: RatioProblem, jobs: readonly RatioJob[]): number[][] {
  return jobs.map((job) => {
    const copies = [job.rainbow, job.rainbow, ...(job.bumped ?? [])].map((own, k): Copy => {
      const rainbow = inLatticeNumeraire(own);
      return { rainbow, legs: logLegs(rainbow, logRatiosOf(rainbow)), shift: k === 1 ? 0.5 : 0 };
    });
    const grids = gridsOf(copies[0].rainbow, circularOrder, job);
    const grid = grids[HALVINGS];
    const spot = spotOn(logRatiosOf(copies[0].rainbow), grid.spacing);
    const stencil = new SpotStencil(spot);
    const cubics = copies.flatMap((first, k) => {
      if (k % 2) return [];
      const { values, maxIndex } = sweep(grids, circularOrder, [first, copies.at(k + 1) ?? first]);
      const places = stencil.points.map(
        (point) => grid.nodes.placeOf(point) * (2 * maxIndex + 1) + (maxIndex && maxIndex + point[point.length - 1]),
      );
      return [0, 1].map((copy) => stencil.fit(places.map((place) => values[2 * place + copy])));
    });
    const prices = copies.map((_, k) => cubics[k](spot));
    if (!job.bumped) return prices;
    return [0, 1].flatMap((k) => [
      prices[k],
      ...derivativesOf((moves) => cubics[k](moves.map((move, a) => spot[a] + move)), copies[k].legs, grid),
      ...prices.slice(2).map((price) => price - prices[0]),
    ]);
  });
}
