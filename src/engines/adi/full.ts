// Full grids, equally fine in every direction, with Richardson extrapolation. An exercise boundary cuts across the
// axes, so its error does not split by direction as the combination technique needs. That error also has an erratic
// part, so the fineness grows by about √2 and the extrapolations of meshes that are not nested are compared.
import { finenessAt } from "../../methods/fineness.js";
import { correction, LAG, richardson, richardsonWeight, type Sample } from "../../methods/richardson.js";
import { sum } from "../../math/vectors.js";
import { type Combination, type SolvedGrids, LARGEST_JOB } from "./combination.js";
import type { Fineness } from "./grid.js";

// The weights are fitted to seeded trades: see "adi: full grids" in `npm run check:errors`.
/** Its error is the scatter of the last four extrapolations alone. */
const EXTRAPOLATE = richardson({ "0-1": 1.5, "0-2": 0.5, "2-3": 0.2 }, 0);
/** The share of the h² term that counts as error, in case the extrapolations agree by luck. */
const SECOND_ORDER_SHARE = 0.15;
/** The same for the h³ term, which the probes measure as the change in their extrapolated value. */
const THIRD_ORDER_SHARE = 0.25;
/** Thin, coarse probes may be wild where the full grids are not, so they raise the error at most this many times. */
const MOST_FROM_PROBES = 10;
/** The error grows in proportion to a coupling beyond this, which is a correlation of 0.92 between assets, or 0.84 with a volatility. */
const BEARABLE_COUPLING = 2.5;
/** The first mesh level. With one axis it is finer, as grids are cheap and no factor averages the boundary's noise. */
const FIRST_MESH = { usual: 3, oneAxis: 7 };
/** The same where dividends keep the boundary on the move, which averages that noise. */
export const FIRST_MESH_WITH_DIVIDENDS = 5;

/** A full grid has many steps, so it needs little memory for its cost, and there is no other way to its accuracy. */
const LARGEST_CUBE = 3 * LARGEST_JOB;

/** How many parts a cell of the coarsest grid is cut into. */
function partsAt(meshLevel: number): number {
  return meshLevel <= 0 ? 1 : finenessAt(meshLevel - 1);
}

export class FullCombination implements Combination {
  readonly name = "full grids";
  readonly grids: readonly Fineness[];
  /** The coarsest grid, halved and quartered in one direction at a time. */
  private readonly probes: readonly (readonly Fineness[])[];

  constructor(
    private readonly directions: number,
    private readonly meshLevel = directions > 2 ? FIRST_MESH.usual : FIRST_MESH.oneAxis,
  ) {
    const coarsest = this.cube(1);
    this.probes = coarsest.map((_, k) => [2, 4].map((parts) => coarsest.map((one, m) => (m === k ? parts : one))));
    this.grids = [
      coarsest,
      ...this.probes.flat(),
      ...Array.from({ length: meshLevel }, (_, k) => this.cube(partsAt(k + 1))),
    ];
  }

  private cube(fineness: number): Fineness {
    return new Array<number>(this.directions).fill(fineness);
  }

  private sample({ value }: SolvedGrids, meshLevel: number): Sample {
    return { spacing: 1 / partsAt(meshLevel), value: value(this.cube(partsAt(meshLevel))) };
  }

  weights(): number[] {
    const [fine, coarse] = [partsAt(this.meshLevel), partsAt(this.meshLevel - LAG)];
    const weight = richardsonWeight(fine / coarse);
    return this.grids.map((grid) =>
      grid.every((one) => one === fine) ? 1 + weight : grid.every((one) => one === coarse) ? -weight : 0,
    );
  }

  contributions(solved: SolvedGrids): number[] {
    const prices = Array.from({ length: this.meshLevel + 1 }, (_, meshLevel) => {
      const fine = this.sample(solved, meshLevel);
      return fine.value + (meshLevel > 0 ? correction(fine, this.sample(solved, meshLevel - LAG)) : 0);
    });
    const [first, ...later] = prices.map((price, meshLevel) => price - (prices[meshLevel - 1] ?? 0));
    return [first, ...this.probes.flat().map(() => 0), ...later];
  }

  error(solved: SolvedGrids): number {
    // The coarsest grid comes twice, as the partner of mesh levels 1 and 2.
    const levels = Array.from({ length: this.meshLevel + LAG }, (_, back) => this.meshLevel - back);
    const { price, error: scatter } = EXTRAPOLATE(levels.map((level) => this.sample(solved, level)));
    const fineness = partsAt(this.meshLevel);
    // The directions' errors may cancel in a full grid, while what extrapolation leaves of them does not.
    const changes = this.probes.map(([halved, quartered]) => [
      solved.value(halved) - solved.value(this.cube(1)),
      solved.value(quartered) - solved.value(halved),
    ]);
    const probed = sum(changes.map(([first]) => Math.abs(first))) / fineness ** 2;
    const thirdOrder = sum(changes.map(([first, second]) => Math.abs(4 * second - first) / 3)) * (4 / fineness) ** 3;
    const corrected = Math.abs(price - solved.value(this.cube(fineness)));
    const all = Math.max(scatter, THIRD_ORDER_SHARE * thirdOrder) + SECOND_ORDER_SHARE * Math.max(corrected, probed);
    const error = Math.min(all, MOST_FROM_PROBES * (scatter + corrected));
    return error * Math.max(1, solved.coupling / BEARABLE_COUPLING) + solved.boundaryError(this.cube(fineness));
  }

  next(solved?: SolvedGrids): FullCombination | undefined {
    const isTooLarge = solved && solved.cost(this.cube(partsAt(this.meshLevel + 1))) > LARGEST_CUBE;
    return isTooLarge ? undefined : new FullCombination(this.directions, this.meshLevel + 1);
  }

  coarser(): FullCombination {
    return new FullCombination(this.directions, this.meshLevel - 1);
  }
}
