// Full grids, equally fine in every direction, with Richardson extrapolation. An exercise boundary cuts across the
// axes, so its error does not split by direction as the combination technique needs. That error also has an erratic
// part, so the fineness grows by about √2 and the extrapolations of meshes that are not nested are compared.
import { finenessAt } from "../../methods/fineness.js";
import { correction, LAG, richardson, richardsonWeight, type Sample } from "../../methods/richardson.js";
import { sum } from "../../math/vectors.js";
import { type Combination, type Known, LARGEST_JOB } from "./combination.js";
import type { Fineness } from "./grid.js";

/** The share of the second-order error that is not trusted to extrapolate. */
const DISTRUST = 0.15;
/** Its error is the scatter of the last four extrapolations alone. */
const EXTRAPOLATE = richardson({ "0-1": 1.5, "0-2": 0.5, "2-3": 0.2 }, 0);
/** The error at a fineness of 4, over how far the directions alone are from second order up to there. */
const IRREGULAR = 0.25;
/** Thin, coarse probes may be wild where the full grids are not, so they raise the error at most this many times. */
const MOST_FROM_PROBES = 10;
/** The error grows with a coupling beyond this, which is a correlation of 0.92. */
const BEARABLE_COUPLING = 2.5;
/** The first stage with an error estimate, and that for one axis, where grids are cheap and no factor averages the noise. */
const FIRST_STAGE = { usual: 3, oneAxis: 7 };

/** A full grid has many steps, so it needs little memory for its cost, and there is no other way to its accuracy. */
const LARGEST_CUBE = 3 * LARGEST_JOB;

/** How many parts a cell of the coarsest grid is cut into. */
function partsAt(stage: number): number {
  return stage <= 0 ? 1 : finenessAt(stage - 1);
}

export class FullCombination implements Combination {
  readonly grids: readonly Fineness[];
  /** The coarsest grid, halved and quartered in one direction at a time. */
  private readonly probes: readonly (readonly Fineness[])[];

  constructor(
    private readonly directions: number,
    private readonly stage = directions > 2 ? FIRST_STAGE.usual : FIRST_STAGE.oneAxis,
  ) {
    const coarsest = this.cube(1);
    this.probes = coarsest.map((_, k) => [2, 4].map((parts) => coarsest.map((one, m) => (m === k ? parts : one))));
    this.grids = [
      coarsest,
      ...this.probes.flat(),
      ...Array.from({ length: stage }, (_, k) => this.cube(partsAt(k + 1))),
    ];
  }

  private cube(fineness: number): Fineness {
    return new Array<number>(this.directions).fill(fineness);
  }

  private sample({ value }: Known, stage: number): Sample {
    return { spacing: 1 / partsAt(stage), value: value(this.cube(partsAt(stage))) };
  }

  weights(): number[] {
    const [fine, coarse] = [partsAt(this.stage), partsAt(this.stage - LAG)];
    const weight = richardsonWeight(fine / coarse);
    return this.grids.map((grid) =>
      grid.every((one) => one === fine) ? 1 + weight : grid.every((one) => one === coarse) ? -weight : 0,
    );
  }

  contributions(known: Known): number[] {
    const prices = Array.from({ length: this.stage + 1 }, (_, stage) => {
      const fine = this.sample(known, stage);
      return fine.value + (stage > 0 ? correction(fine, this.sample(known, stage - LAG)) : 0);
    });
    const [first, ...later] = prices.map((price, stage) => price - (prices[stage - 1] ?? 0));
    return [first, ...this.probes.flat().map(() => 0), ...later];
  }

  error(known: Known): number {
    // The coarsest grid comes twice, as the partner of stages 1 and 2.
    const samples = Array.from({ length: this.stage + LAG }, (_, back) => this.sample(known, this.stage - back));
    const { price: finest, error: scatter } = EXTRAPOLATE(samples);
    const fineness = partsAt(this.stage);
    // The directions' errors may cancel in a full grid, while what extrapolation leaves of them does not.
    const changes = this.probes.map(([halved, quartered]) => [
      known.value(halved) - known.value(this.cube(1)),
      known.value(quartered) - known.value(halved),
    ]);
    const apart = sum(changes.map(([first]) => Math.abs(first))) / fineness ** 2;
    const irregular = sum(changes.map(([first, second]) => Math.abs(4 * second - first) / 3)) * (4 / fineness) ** 3;
    const together = Math.abs(finest - known.value(this.cube(fineness)));
    const extrapolation = Math.max(scatter, IRREGULAR * irregular) + DISTRUST * Math.max(together, apart);
    const error = Math.min(extrapolation, MOST_FROM_PROBES * (scatter + together));
    return error * Math.max(1, known.coupling / BEARABLE_COUPLING) + known.doubt(this.cube(fineness));
  }

  next(known?: Known): FullCombination | undefined {
    const isTooLarge = known && known.cost(this.cube(partsAt(this.stage + 1))) > LARGEST_CUBE;
    return isTooLarge ? undefined : new FullCombination(this.directions, this.stage + 1);
  }

  coarser(): FullCombination {
    return new FullCombination(this.directions, this.stage - 1);
  }
}
