// How finely a claim is solved at each stage of the refinement. Everything that causes an error improves from one stage
// to the next, so that comparing stages sees it all: mesh, index set, domain, time steps and the solver's tolerance.
import { finenessAt } from "../../methods/fineness.js";
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { notional } from "../../products/payoff.js";
import type { Claim } from "./claim.js";
import { domainsOf } from "./domains.js";
import { type AxisDomain, waveletsOn } from "./mesh.js";
import { type Block, blocksWithin, product, shapeOf, SparseSpace } from "./space.js";
import { levelShapes } from "./splines.js";
import { amplification, hpSubsteps, type Substep, thetaSubsteps } from "./time.js";

/** With 50 functions on an axis, cubic splines are over a hundred times as accurate as linear ones, and have a gamma. */
const DEGREE = 3;

/**
 * Each stage's hp-dG degrees and grading. A payoff's kink or jump leaves its error in the first steps, and a drift in the
 * last. These are about the cheapest that at least halve all three from stage to stage: one that stood still would let
 * the stages agree on a wrong price.
 */
// prettier-ignore
const HP_STEPS: readonly (readonly [number[], number])[] = [
  [[1, 1], 0.5], [[1, 2], 0.35], [[1, 1, 2], 0.5], [[1, 2, 3], 0.3], [[2, 2, 3], 0.45], [[1, 1, 2, 4], 0.35],
  [[1, 1, 3, 5], 0.3], [[2, 2, 3, 4], 0.5], [[3, 3, 3, 4], 0.55], [[2, 2, 2, 4, 5], 0.55], [[2, 2, 4, 4, 5], 0.55],
  [[3, 3, 3, 4, 6], 0.5], [[2, 2, 3, 3, 4, 6], 0.55], [[3, 3, 3, 4, 4, 6], 0.65], [[3, 3, 4, 4, 5, 7], 0.55],
];
export const LAST_STAGE = HP_STEPS.length - 1;

/** Where the axes are cut off, in standard deviations. */
const DEVIATIONS = { first: 4.5, perStage: 0.25, most: 7.5 };
/** Of all the linear solves of a stage together, as a share of notional, and the factor on it for the Greeks. */
const TOLERANCE = { first: 4e-4, perStage: 0.36, least: 1e-12, greeks: 0.1 };

/** The functions on the first axis at stage 0. So few are never thinned out. */
const FULL_GRID_SIZE = 7;

/** The index set is {l : Σₐ normₐ(lₐ) ≤ budget}. A level's norm comes from the functions up to it and those before it. */
type LevelNorm = (size: number, before: number) => number;

/** Each doubling adds `early` up to `knee` functions, and for `late` past them. */
function doublings(knee: number, early: number, late = 1): LevelNorm {
  return (size) => early * Math.log2(Math.min(size, knee)) + late * Math.max(0, Math.log2(size / knee));
}

/** Each axis's norm, and how far the budget exceeds what the first axis alone uses. The figures are fitted. */
function levelNormsOf({ frame }: Claim, factors: number): { norms: LevelNorm[]; slack: number } {
  const main = doublings(FULL_GRID_SIZE, 0);
  const minor = frame.slopes.slice(1);
  const each = (norm: LevelNorm) => new Array<LevelNorm>(factors).fill(norm);
  // On the assets' own axes the kink is oblique, so mixed derivatives are as large as any, and little is thinned out.
  if (!frame.isTurned)
    return { norms: [main, ...minor.map(() => main), ...each(doublings(FULL_GRID_SIZE / 2, 0, 0.7))], slack: 2 };
  if (factors > 0) {
    // Where variances are small the kink stays sharp. Only in four dimensions is there room to follow it closely.
    const [first, factor] =
      factors === 2 ? [doublings(FULL_GRID_SIZE, 0, 0.4), doublings(3, 0.5, 1.1)] : [main, doublings(2, 0.55, 0.9)];
    return { norms: [first, ...minor.map(() => doublings(4, 0.1)), ...each(factor)], slack: 1 };
  }
  // Along a minor axis the payoff is analytic, and each polynomial degree gains the axis's slope.
  const byDegree = (slope: number): LevelNorm => {
    const bits = -Math.log2(Math.min(0.5, Math.max(0.05, slope)));
    return (size, before) => 0.15 * bits * Math.min(before, 4) + doublings(4, 0, 0.7)(size, before);
  };
  return { norms: [main, ...minor.map(byDegree)], slack: 1 };
}

export class Resolution {
  readonly blocks: readonly Block[];
  /** For each axis, the functions up to and including each level in use, and the elements of its finest. */
  readonly sizes: readonly (readonly number[])[];
  readonly elements: readonly number[];
  /** The axes that are not log prices. */
  readonly factors: number;
  readonly unknowns: number;
  readonly steps: readonly Substep[];
  /** The linear solver's, as a share of the solution. */
  readonly tolerance: number;
  /** The axis of a lone volatility factor, whose degenerate coefficient the preconditioner follows; or −1. */
  readonly blockAxis: number;
  /** The error that no comparison of stages shows: that of truncation, plus the time steps' on exp(swelling). */
  readonly hiddenError: number;
  private readonly domains: readonly AxisDomain[];

  constructor(
    readonly claim: Claim,
    readonly stage: number,
  ) {
    const elements = 2 * finenessAt(stage);
    const deviations = Math.min(DEVIATIONS.most, DEVIATIONS.first + DEVIATIONS.perStage * stage);
    const { domains, truncationError } = domainsOf(claim, dynamicsOf(claim.trade, deviations).axes, deviations);
    this.domains = domains;
    const factors = (this.factors = domains.length - claim.frame.rows.length);
    const { norms, slack } = levelNormsOf(claim, factors);
    const shapes = domains.map(({ ends }) => levelShapes(DEGREE, elements, ends));
    this.blocks = blocksWithin(
      shapes.map((levels, axis) => levels.map(({ size }, l) => l && norms[axis](size, levels[l - 1].size))),
      slack + Math.log2((elements + DEGREE) / FULL_GRID_SIZE),
    );
    const tops = shapes.map((_, axis) => this.blocks.reduce((top, block) => Math.max(top, block[axis]), 0));
    this.sizes = shapes.map((levels, axis) => levels.slice(0, tops[axis] + 1).map(({ size }) => size));
    this.elements = shapes.map((levels, axis) => levels[tops[axis]].elements);
    this.unknowns = sum(this.blocks.map((block) => product(shapeOf(this.sizes, block))));
    this.steps =
      claim.trade.settings.timeScheme === "theta" ? thetaSubsteps(2 * elements) : hpSubsteps(...HP_STEPS[stage]);
    const swelling = Math.max(0, claim.swelling);
    this.hiddenError =
      claim.worth * (truncationError + Math.abs(amplification(this.steps, swelling) - Math.exp(swelling)));
    const smallness = Math.min(1, notional(claim.trade) / claim.amount);
    const wanted = TOLERANCE.first * TOLERANCE.perStage ** stage;
    this.tolerance = Math.max(TOLERANCE.least, (wanted * smallness) / (2 + this.steps.length));
    this.blockAxis = factors === 1 ? domains.length - 1 : -1;
  }

  /** A derivative along a narrow axis magnifies the solver's error, and a gamma does so twice. */
  get toleranceForGreeks(): number {
    const stretches = this.claim.frame.rows.map((row) => Math.hypot(...row));
    const narrowness = Math.min(...stretches) / Math.max(...stretches);
    return Math.max(TOLERANCE.least, TOLERANCE.greeks * this.tolerance * narrowness ** 2);
  }

  space(): SparseSpace {
    const bases = this.domains.map((domain, a) =>
      waveletsOn(domain, DEGREE, this.elements[a], this.sizes[a].length - 1),
    );
    return new SparseSpace(bases, this.blocks);
  }
}
