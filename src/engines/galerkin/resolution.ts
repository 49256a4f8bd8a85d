// How finely a claim is solved at each stage of the refinement, and what that costs. Everything that causes an error
// improves from one stage to the next, so that comparing stages sees it all: mesh, index set, domain, steps and solver.
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { Claim } from "./claim.js";
import { linesOf } from "./lines.js";
import { POINTS_PER_CELL } from "./measure.js";
import { LEAST_CELLS, type Line, waveletsOn } from "./mesh.js";
import { applicationCost, productSum } from "./products.js";
import { combination, MOST_TENSOR_AXES } from "./projection.js";
import { type Block, blocksWithin, product, shapeOf, SparseSpace } from "./space.js";
import { levelShapes } from "./splines.js";
import { LARGEST_TABLE } from "./sweeps.js";
import { hpStages, type Stage, thetaStages } from "./time.js";
import { overSpan } from "./transform.js";
import { T } from "./tune.js";

/** 4, 6, 8, 12, 16, … */
function elementsAt(stage: number): number {
  return (stage % 2 === 0 ? 4 : 6) * 2 ** Math.floor(stage / 2);
}

/** The hp-dG degrees of each stage. Each list is about the most accurate for its solves, and gains a factor of 3. */
const DEGREES = [[1, 1], [1, 2], [1, 1, 2], [1, 2, 2], [2, 2, 3], [1, 2, 2, 3], [2, 2, 2, 3], [2, 2, 3, 4], [1, 2, 2, 3, 4], [2, 2, 2, 3, 5], [2, 2, 3, 4, 5], [2, 2, 3, 3, 4, 5], [2, 3, 3, 4, 5, 6]]; // prettier-ignore
const GRADING = 0.5;
const SETUP_COST = 2e6;

function timeStages(claim: Claim, stage: number): Stage[] {
  if (claim.trade.timeScheme === "theta") return thetaStages(2 * elementsAt(stage));
  return hpStages(DEGREES[Math.min(stage + T.hp, DEGREES.length - 1)], GRADING);
}

export class Resolution {
  readonly lines: readonly Line[];
  readonly blocks: readonly Block[];
  /** For each axis, the functions up to and including each level in use. */
  readonly sizes: readonly (readonly number[])[];
  readonly unknowns: number;
  readonly stages: readonly Stage[];
  readonly tolerance: number;
  private readonly elements: readonly number[];

  constructor(
    readonly claim: Claim,
    readonly stage: number,
  ) {
    const reach = Math.min(8, T.reach0 + T.reachStep * stage);
    this.lines = linesOf(claim, dynamicsOf(claim.trade, reach).axes, reach);
    const shapes = this.lines.map(({ ends }) => levelShapes(T.degree, elementsAt(stage), ends));
    const demands = shapes.map((levels, axis) =>
      levels.map((_, l) => (l === 0 ? 0 : this.demand(axis, levels[l - 1].size, levels[l].size))),
    );
    const budget = Math.log2((elementsAt(stage) + 3) / T.free) + (this.isPair || !claim.frame.isTurned ? T.y0 : T.y1);
    this.blocks = blocksWithin(demands, budget);
    const tops = shapes.map((_, axis) => this.blocks.reduce((top, block) => Math.max(top, block[axis]), 0));
    this.sizes = shapes.map((levels, axis) => levels.slice(0, tops[axis] + 1).map(({ size }) => size));
    this.elements = shapes.map((levels, axis) => levels[tops[axis]].elements);
    this.unknowns = sum(this.blocks.map((block) => product(shapeOf(this.sizes, block))));
    this.stages = timeStages(claim, stage);
    this.tolerance = T.tol * Math.max(1e-11, 1e-4 * 0.35 ** stage);
  }

  private demand(axis: number, before: number, size: number): number {
    const { frame } = this.claim;
    const past = (free: number) => Math.max(0, Math.log2(size / free));
    if (axis === 0) return past(T.free);
    if (axis >= frame.rows.length) return this.isPair ? past(T.free / 2) * 0.7 : T.yd * past(1.5);
    if (!frame.isTurned) return past(T.free) * T.pow;
    return (
      T.md * (past(1.5) + (Math.min(before, 5) * Math.log2(1 / Math.min(1, Math.max(0.01, frame.slopes[axis])))) / 4)
    );
  }

  private get isPair(): boolean {
    return this.claim.trade.spots.length === 1 && this.lines.length === 2;
  }

  get blockAxis(): number {
    return this.lines.length === this.claim.frame.rows.length + 1 ? this.lines.length - 1 : -1;
  }

  space(): SparseSpace {
    const bases = this.lines.map((line, a) => waveletsOn(line, T.degree, this.elements[a], this.sizes[a].length - 1));
    return new SparseSpace(bases, this.blocks);
  }

  solveCost(): number {
    const { part, frame } = this.claim;
    const european = SETUP_COST + this.projectionCost(frame.rows.length) + this.marchCost();
    return part.kind === "compound" ? 2 * european + 10 * this.projectionCost(this.lines.length) : european;
  }

  /** With the sensitivities to this many changes of the operator. */
  sensitivityCost(operators: number): number {
    return (
      this.solveCost() + this.marchCost() + operators * (SETUP_COST / 4 + 2 * this.stages.length * this.productCost())
    );
  }

  /** Of one product with the operator. */
  private productCost(): number {
    const { claim, sizes, blocks } = this;
    const sweeps = sizes.map((own, axis) =>
      sum(
        blocks.map((block) => {
          const shape = shapeOf(sizes, block);
          const [size, added] = [own[block[axis]], shape[axis]];
          return product(shape) * (3 + 0.6 * Math.min(2 * size - added, 3 * LARGEST_TABLE));
        }),
      ),
    );
    return applicationCost(productSum(overSpan(claim.generator, claim.trade.maturity, claim.shifts)), sweeps);
  }

  private marchCost(): number {
    const iterations = 8 + 2 * this.stage;
    const solves = sum(this.stages.map(({ pole }) => (pole.im ? 2 : 0.5)));
    return solves * iterations * (this.productCost() + this.unknowns * (10 + 1.5 * iterations));
  }

  private projectionCost(axes: number): number {
    const points = this.elements.map((elements) => POINTS_PER_CELL * Math.max(LEAST_CELLS, elements));
    const lines =
      axes > MOST_TENSOR_AXES
        ? sum(combination(this.blocks, axes).map(({ levels }) => product(levels.map((l, a) => this.sizes[a + 1][l]))))
        : product(points.slice(1, axes));
    return lines * (3000 + points[0] * 20 * (1 + (this.claim.frame.isTurned ? axes : 1)));
  }
}
