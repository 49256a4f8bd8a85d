// Full grids, equally fine in every direction, with Richardson extrapolation. An exercise boundary cuts across the
// axes, so its error does not split by direction as the combination technique needs. That error also has an erratic
// part, so the fineness grows by about √2 and the extrapolations of meshes that are not nested are compared.
import { sum } from "../../math/vectors.js";
import { type Combination, type Known, LARGEST_JOB } from "./combination.js";
import type { Fineness } from "./grid.js";

const T = (globalThis as any).TUNE ?? {};
/** The share of the second-order error that is not trusted to extrapolate. */
const DISTRUST = T.distrust ?? 0.15;
const FIRST_STAGE = 3;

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
    private readonly stage = FIRST_STAGE,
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
    const [finest, second, third] = [0, 1, 2].map((back) => this.extrapolated(known, this.stage - back));
    const scatter = Math.max((T.s1 ?? 1.5) * Math.abs(finest - second), (T.s2 ?? 0.5) * Math.abs(finest - third));
    const fineness = finenessAt(this.stage);
    // The directions' errors may cancel in a full grid, while what extrapolation leaves of them does not.
    const apart = sum(this.probes.map((probe) => Math.abs(known.value(probe) - known.value(this.cube(1)))));
    const together = Math.abs(finest - known.value(this.cube(fineness)));
    return scatter + DISTRUST * Math.max(together, apart / fineness ** 2);
  }

  next(known?: Known): FullCombination | undefined {
    const isTooLarge = known && known.cost(this.cube(finenessAt(this.stage + 1))) > 3 * LARGEST_JOB;
    return isTooLarge ? undefined : new FullCombination(this.directions, this.stage + 1);
  }

  coarser(): FullCombination {
    return new FullCombination(this.directions, this.stage - 1);
  }
}
