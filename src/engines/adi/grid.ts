// The engine's jobs: one full tensor grid each, as fine on each axis and in time as its shape says.
import type { Job, Problem } from "../../methods/computation.js";
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { isAmerican } from "../../products/product.js";
import type { Layout } from "./layout.js";
import { type Mesh, nodeCount, nodesOf, widened } from "./mesh.js";
import { Sweep } from "./sweep.js";

/** An option on one asset, with no knock-in, and how many of it are held. */
export interface Part {
  readonly trade: ResolvedTrade;
  readonly layout: Layout;
  readonly amount: number;
}

export interface AdiProblem extends Problem {
  readonly kernel: "adi";
  readonly parts: readonly Part[];
}

/** Into how many parts each cell of the coarsest grid is cut: on each axis, and last in time. */
export type Fineness = readonly number[];

export interface Shape {
  readonly fineness: Fineness;
  /** How many coarse cells further the domain goes at each open end: of the price, and of every factor. */
  readonly margins: readonly [number, number];
}

export type AdiJob = Job & Shape;

/** Where a job's values hold each thing. The derivatives are S ∂/∂S, S² ∂²/∂S², and from `factors` on by each factor. */
export const PLACE = { price: 0, boundaryError: 1, second: 2, first: 3, factors: 4 };

/** Of a job, of placing a node on an axis, of setting up a node of the grid, and of stepping it. */
const COST = { job: 6e4, placing: 400, node: 40, step: { plain: 15, perFactor: 17, exercise: 20 } };

function meshesOf({ meshes }: Layout, { margins }: Shape): Mesh[] {
  return meshes.map((mesh, k) => widened(mesh, margins[k === 0 ? 0 : 1]));
}

/** The nodes on each axis, and last the time steps. */
export function countsOf(layout: Layout, shape: Shape): number[] {
  const nodes = meshesOf(layout, shape).map((mesh, k) => nodeCount(mesh, shape.fineness[k]));
  return [...nodes, shape.fineness[nodes.length] * sum(layout.steps)];
}

export function jobOf({ parts }: AdiProblem, shape: Shape): AdiJob {
  const costs = parts.map(({ trade, layout }) => {
    const { plain, perFactor, exercise } = COST.step;
    const counts = countsOf(layout, shape);
    const [axes, steps] = [counts.slice(0, -1), counts[counts.length - 1]];
    const step = plain + perFactor * (axes.length - 1) + (isAmerican(trade.product) ? exercise : 0);
    const nodes = axes.reduce((product, count) => product * count);
    return COST.job + COST.placing * sum(axes) + nodes * (COST.node + steps * step);
  });
  return { ...shape, cost: sum(costs) };
}

function solveGrid({ parts }: AdiProblem, shape: Shape): number[] {
  const { fineness } = shape;
  const values = parts.map(({ trade, layout, amount }) => {
    const nodes = meshesOf(layout, shape).map((mesh, k) => nodesOf(mesh, fineness[k]));
    const { price, boundaryError, second, first } = new Sweep(trade, layout, nodes).run(fineness[nodes.length]);
    return [amount * price, boundaryError, amount * second, ...first.map((value) => amount * value)];
  });
  return values.reduce((total, part) => total.map((value, place) => value + part[place]));
}

export function solveGrids(problem: AdiProblem, jobs: readonly AdiJob[]): number[][] {
  return jobs.map((job) => solveGrid(problem, job));
}
