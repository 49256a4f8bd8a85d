// Full grids, equally fine in every direction, with Richardson extrapolation. An exercise boundary cuts across the
// axes, so its error does not split by direction as the combination technique needs. That error also has an erratic
// part, so the fineness grows by about √2 and the extrapolations of meshes that are not nested are compared.
import { sum } from "../../math/vectors.js";
import { type Combination, type Known, LARGEST_JOB } from "./combination.js";
import type { Fineness } from "./grid.js";

/** The share of the second-order error that is not trusted to extrapolate. */
const DISTRUST = 0.15;
/** The error over three gaps between the last four extrapolations. Any one gap may be small by luck. */
const SCATTER = [1.5, 0.5, 0.2];
/** The first stage with an error estimate, and that for one axis, where grids are cheap and no factor averages the noise. */
const FIRST_STAGE = { usual: 3, oneAxis: 7 };

/** 1, 2, 3, 4, 6, 8, 12, … */
function finenessAt(stage: number): number {
  return stage === 0 ? 1 : (stage % 2 === 1 ? 2 : 3) * 2 ** Math.floor((stage - 1) / 2);
}

export class FullCombination implements Combination {
  readonly grids: readonly Fineness[];
  /** The coarsest grid, halved in one direction at a time. */
  private readonly probes: readonly Fineness[];

  constructor(
    private readonly directions: number,
    private readonly stage = directions > 2 ? FIRST_STAGE.usual : FIRST_STAGE.oneAxis,
  ) {
    const coarsest = this.cube(1);
    this.probes = coarsest.map((_, k) => coarsest.map((one, m) => (m === k ? 2 : one)));
    this.grids = [coarsest, ...this.probes, ...Array.from({ length: stage }, (_, k) => this.cube(finenessAt(k + 1)))];
  }

  private cube(fineness: number): Fineness {
    return new Array<number>(this.directions).fill(fineness);
  }

  /** The finenesses of the two grids of a stage's extrapolation, and the weight of their difference. */
  private static pair(stage: number): { fine: number; coarse: number; lead: number } {
    const fine = finenessAt(stage);
    const coarse = finenessAt(Math.max(0, stage - 2));
    return { fine, coarse, lead: stage === 0 ? 0 : coarse ** 2 / (fine ** 2 - coarse ** 2) };
  }

  private extrapolated({ value }: Known, stage: number): number {
    const { fine, coarse, lead } = FullCombination.pair(stage);
    return (1 + lead) * value(this.cube(fine)) - lead * value(this.cube(coarse));
  }

  private stageOf(place: number): number | undefined {
    return place === 0 ? 0 : place > this.directions ? place - this.directions : undefined;
  }

  weights(): number[] {
    const { fine, coarse, lead } = FullCombination.pair(this.stage);
    return this.grids.map((grid) =>
      grid.every((one) => one === fine) ? 1 + lead : grid.every((one) => one === coarse) ? -lead : 0,
    );
  }

  contributions(known: Known): number[] {
    return this.grids.map((_, place) => {
      const stage = this.stageOf(place);
      if (stage === undefined) return 0;
      return this.extrapolated(known, stage) - (stage > 0 ? this.extrapolated(known, stage - 1) : 0);
    });
  }

  error(known: Known): number {
    const [finest, second, third, fourth] = [0, 1, 2, 3].map((back) =>
      this.extrapolated(known, Math.max(1, this.stage - back)),
    );
    const gaps = [finest - second, finest - third, third - fourth];
    const scatter = Math.max(...gaps.map((gap, k) => SCATTER[k] * Math.abs(gap)));
    const fineness = finenessAt(this.stage);
    // The directions' errors may cancel in a full grid, while what extrapolation leaves of them does not.
    const apart = sum(this.probes.map((probe) => Math.abs(known.value(probe) - known.value(this.cube(1)))));
    const together = Math.abs(finest - known.value(this.cube(fineness)));
    return scatter + known.doubt(this.cube(fineness)) + DISTRUST * Math.max(together, apart / fineness ** 2);
  }

  next(known?: Known): FullCombination | undefined {
    const isTooLarge = known && known.cost(this.cube(finenessAt(this.stage + 1))) > 2 * LARGEST_JOB;
    return isTooLarge ? undefined : new FullCombination(this.directions, this.stage + 1);
  }

  coarser(): FullCombination {
    return new FullCombination(this.directions, this.stage - 1);
  }
}
