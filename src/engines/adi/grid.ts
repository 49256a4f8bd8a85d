// The engine's jobs: one full tensor grid each, as fine on each axis and in time as its shape says.
import type { Job, Problem } from "../../methods/computation.js";
import { attached, remembered } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, hasJumps, type Product } from "../../products/product.js";
import { isAligned } from "./faces.js";
import type { Layout } from "./layout.js";
import { memoryOf } from "./memory.js";
import { type Mesh, nodeCount, nodesOf, widened } from "./mesh.js";
import { rolesOf, solveNote } from "./note.js";
import { OptionConditions } from "./option.js";
import { Sweep } from "./sweep.js";
import { moneySide, pays, timelineOf } from "./timeline.js";

/** What is solved on one grid, and how many of it are held. */
export interface Part {
  readonly trade: ResolvedTrade;
  readonly layout: Layout;
  readonly amount: number;
}

export interface AdiProblem extends Problem {
  readonly kernel: "adi";
  readonly parts: readonly Part[];
  /** Whether a note's jobs give the values of `outcomeClaims`, in place of their own. */
  readonly wantsOutcomes?: boolean;
}

/** Into how many parts each cell of the coarsest grid is cut: on each axis, and last in time. */
export type Fineness = readonly number[];

export interface Shape {
  readonly fineness: Fineness;
  /** How many coarse cells further the domain goes at each open end: of every price, and of every factor. */
  readonly margins: readonly [number, number];
}

export type AdiJob = Job & Shape;

/** Where a job's values hold each thing. See `SolvedGrids` for the slope. A `Reading`'s `first` and `second` follow it. */
export const PLACE = { price: 0, boundaryError: 1, slope: 2, derivatives: 3 };

/** Of a job, of placing a node on an axis, of setting up a node of the grid, of a date there (more if its levels cross the axes), of local volatility at a node of an axis, and of a step. */
const COST = {
  job: 6e4,
  placing: 400,
  node: 40,
  date: 20,
  obliqueDate: 150,
  leverage: 70,
  step: { plain: 15, perFactor: 17, perAsset: 8, exercise: 20, diagonal: 8 },
};

const marginOf = ({ origins }: Layout, { margins }: Shape, axis: number) => margins[axis < origins.length ? 0 : 1];

/** Grids share their axes, and placing nodes takes longer than a thin grid's steps. */
const placed = attached((mesh: Mesh) =>
  remembered((margin: number, fineness: number) => nodesOf(widened(mesh, margin), fineness)),
);

/** The nodes on each axis, and last the time steps. */
export function countsOf(layout: Layout, shape: Shape): number[] {
  const nodes = layout.meshes.map((mesh, k) => nodeCount(widened(mesh, marginOf(layout, shape, k)), shape.fineness[k]));
  return [...nodes, shape.fineness[nodes.length] * sum(layout.periods.map(({ steps }) => steps))];
}

/** How many fields are stepped, on average. A protection's grid is the smaller. */
function fieldsOf(product: Product): number {
  if (product.payoff.kind !== "note") return 1;
  const live = (hasCoupons: boolean) =>
    memoryOf(product, hasCoupons).live(eventsOf(product, "observation").length >> 1);
  return live(true) + (rolesOf(product).length > 1 ? 0.75 * live(false) : 0);
}

export function jobOf({ parts }: AdiProblem, shape: Shape): AdiJob {
  const costs = parts.map(({ trade, layout }) => {
    const { plain, perFactor, perAsset, exercise, diagonal } = COST.step;
    const counts = countsOf(layout, shape);
    const [axes, steps] = [counts.slice(0, -1), counts[counts.length - 1]];
    const further = (layout.origins.length > 1 ? perAsset : perFactor) * (axes.length - 1);
    const step = plain + further + (layout.hasObstacle ? exercise : 0) + diagonal * layout.diagonals.length;
    const nodes = axes.reduce((product, count) => product * count);
    const dates = timelineOf(trade).filter(
      ({ assets, isRough }) => assets.some(pays) || (isRough && assets.length > 1),
    );
    return (
      COST.job +
      (COST.placing + (trade.market.surfaces ? COST.leverage * steps : 0)) * sum(axes) +
      nodes *
        fieldsOf(trade.product) *
        (COST.node +
          (isAligned(trade.product) || !hasJumps(trade.product) ? COST.date : COST.obliqueDate) * dates.length +
          steps * step)
    );
  });
  return { ...shape, cost: sum(costs) };
}

function solveOption(trade: ResolvedTrade, layout: Layout, nodes: readonly Float64Array[], fineness: number) {
  const sweep = new Sweep(trade, layout, nodes);
  const option = new OptionConditions(sweep);
  sweep.run(fineness, option);
  const boundaryError = option.boundaryError?.total((node) => nodes[0][node] / layout.deviations[0]) ?? 0;
  return { ...sweep.read(), boundaryError, outcomes: [] };
}

function solveGrid({ parts, wantsOutcomes = false }: AdiProblem, shape: Shape): number[] {
  const { fineness } = shape;
  const values = parts.map(({ trade, layout, amount }) => {
    const nodes = layout.meshes.map((mesh, k) => placed(mesh)(marginOf(layout, shape, k), fineness[k]));
    const { price, first, second, boundaryError, outcomes } =
      trade.product.payoff.kind === "note"
        ? { ...solveNote(trade, layout, nodes, fineness[nodes.length], wantsOutcomes), boundaryError: 0 }
        : solveOption(trade, layout, nodes, fineness[nodes.length]);
    if (wantsOutcomes) return outcomes.map((value) => amount * value);
    // The parts share the first one's deviations, so that their slopes add up.
    const { origins, deviations } = parts[0].layout;
    const slope = sum(origins.map((origin, i) => moneySide(trade.product, i) * deviations[i] * origin * first[i]));
    const scaled = [slope, ...first, ...second.flat()].map((value) => amount * value);
    return [amount * price, boundaryError, ...scaled];
  });
  return values.reduce((total, part) => total.map((value, place) => value + part[place]));
}

export function solveGrids(problem: AdiProblem, jobs: readonly AdiJob[]): number[][] {
  return jobs.map((job) => solveGrid(problem, job));
}
