// The combination technique (Reisinger and Wittum 2007, (15)), with time as one more direction and with Richardson
// extrapolation in each. Grid l has 2^lₖ times the coarsest grid's cells in direction k. Along one direction let
// Q₀ = U₀ and Qₗ = (4Uₗ − Uₗ₋₁)/3. The surplus of a grid is the product over the directions of Qₗ − Qₗ₋₁, and the value
// is the sum of the surpluses over a downward-closed set. The error is what the surpluses just outside should be.
import { richardsonWeight } from "../../methods/richardson.js";
import { remembered } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import { type Combination, type SolvedGrids, LARGEST_JOB } from "./combination.js";
import type { Fineness } from "./grid.js";

type Index = readonly number[];

/** A grid just outside the set. */
interface Candidate {
  readonly index: Index;
  /** What it and those beyond it should add. */
  expected: number;
}

const W = richardsonWeight(2);
/** The weights of Uₗ, Uₗ₋₁ and Uₗ₋₂ in Qₗ − Qₗ₋₁, for l = 0, 1, and from 2 on. */
const DIFFERENCE = [[1], [1 + W, -1 - W], [1 + W, -1 - 2 * W, W]];

// The surpluses beyond sₗ in one direction are taken to sum to max(coupling × max(aₗ sₗ, bₗ sₗ₋₁), sₗ q / (1 − q)), where
// q = sₗ / sₗ₋₁. The figures are fitted to seeded trades: see "adi: sparse grids" in `npm run check:errors`.
/** aₗ, for l = 0, 1, 2, and from 3 on. */
const TAIL_BY_LAST = [0.2, 0.2, 0.35, 0.35];
/** bₗ, in case sₗ is small by luck. */
const TAIL_BY_PREVIOUS = [0, 0, 0.004, 0.012];
/** Both are this many times larger along the price if time is tied to it, for an exercise boundary's erratic error. */
const ERRATIC = 5;
/** The largest q, which keeps the geometric series finite. */
const SLOWEST_DECAY = 0.65;
/** Across a kink that cuts the axes, a surplus below this share of that of a grid with half the cells is small by luck. */
const FASTEST_OBLIQUE_DECAY = 0.02;
/** A surplus changes sign as the spot moves, so its size is taken over this many standard deviations of the spot. */
const NEARBY = 0.025;

/** An adaptive level stops growing once it has this share of the error, or this multiple of the work so far. */
const ENOUGH = { error: 0.9, work: 0.8 };

const keyOf = (index: Index) => index.join();
const moved = (index: Index, k: number, by: number) => index.map((level, m) => (m === k ? level + by : level));
const parentsOf = (index: Index) => index.flatMap((level, k) => (level > 0 ? [moved(index, k, -1)] : []));
const childrenOf = (index: Index) => index.map((_, k) => moved(index, k, 1));

/** The grids in one surplus, with their weights. */
const termsAt = remembered((...index: number[]): readonly { index: Index; weight: number }[] =>
  index.reduce(
    (terms, level, k) =>
      terms.flatMap((term) =>
        DIFFERENCE[Math.min(level, 2)].map((weight, back) => ({
          index: moved(term.index, k, -back),
          weight: term.weight * weight,
        })),
      ),
    [{ index: index as Index, weight: 1 }],
  ),
);
const surplusTerms = (index: Index) => termsAt(...index);

export class SparseCombination implements Combination {
  readonly name = "sparse grids";
  readonly grids: readonly Fineness[];
  private readonly places: Map<string, number>;

  /**
   * @param members downward closed, and each after those below it
   * @param isTimeTied whether time is no direction of its own, but is refined with the price
   */
  private constructor(
    private readonly members: readonly Index[],
    private readonly isTimeTied: boolean,
  ) {
    this.grids = members.map((index) => this.finenessOf(index));
    this.places = new Map(members.map((index, place) => [keyOf(index), place]));
  }

  /** The first that has an error estimate. With only two directions, a further level costs next to nothing. */
  static first(axes: number, isTimeTied: boolean): SparseCombination {
    const origin = new Array<number>(isTimeTied ? axes : axes + 1).fill(0);
    const second = new SparseCombination([origin], isTimeTied).next().next();
    return axes > 1 ? second : second.next();
  }

  private finenessOf(index: Index): Fineness {
    return (this.isTimeTied ? [...index, index[0]] : index).map((level) => 2 ** level);
  }

  private has(index: Index): boolean {
    return this.places.has(keyOf(index));
  }

  private placeOf(index: Index): number {
    return this.places.get(keyOf(index)) as number;
  }

  weights(): number[] {
    const weights = this.members.map(() => 0);
    for (const { index, weight } of this.members.flatMap(surplusTerms)) weights[this.placeOf(index)] += weight;
    return weights.map((weight) => (Math.abs(weight) < 1e-12 ? 0 : weight));
  }

  private surpluses(of: (grid: Fineness) => number): number[] {
    return this.members.map((member) =>
      sum(surplusTerms(member).map(({ index, weight }) => weight * of(this.finenessOf(index)))),
    );
  }

  contributions({ value }: SolvedGrids): number[] {
    return this.surpluses(value);
  }

  private sizes(solved: SolvedGrids): number[] {
    const slopes = this.surpluses(solved.slope);
    const sizes = this.surpluses(solved.value).map((surplus, place) => Math.hypot(surplus, NEARBY * slopes[place]));
    if (!solved.hasObliqueKink) return sizes;
    this.members.forEach((member, place) => {
      const finerInSpace = (this.isTimeTied ? member : member.slice(0, -1)).flatMap((level, k) =>
        level > 0 ? [k] : [],
      );
      const parents = finerInSpace.map((k) => this.placeOf(moved(member, k, -1))).filter((parent) => parent > 0);
      sizes[place] = Math.max(sizes[place], ...parents.map((parent) => FASTEST_OBLIQUE_DECAY * sizes[parent]));
    });
    return sizes;
  }

  private margin(solved: SolvedGrids): Candidate[] {
    const sizes = this.sizes(solved);
    const margin = new Map<string, Candidate>();
    this.members.forEach((member, place) => {
      childrenOf(member).forEach((index, k) => {
        if (this.has(index)) return;
        const level = Math.min(member[k], TAIL_BY_LAST.length - 1);
        const previous = level < 2 ? 0 : sizes[this.placeOf(moved(member, k, -1))];
        const decay = level < 2 ? 0 : Math.min(SLOWEST_DECAY, sizes[place] / previous || 0);
        const usual =
          solved.coupling * Math.max(TAIL_BY_LAST[level] * sizes[place], TAIL_BY_PREVIOUS[level] * previous);
        const slow = (sizes[place] * decay) / (1 - decay);
        const expected = Math.max(slow, this.isTimeTied && k === 0 ? ERRATIC * usual : usual);
        margin.set(keyOf(index), { index, expected: expected + (margin.get(keyOf(index))?.expected ?? 0) });
      });
    });
    const finest = this.members.reduce((best, member) => (member[0] > best[0] ? member : best));
    (margin.get(keyOf(moved(finest, 0, 1))) as Candidate).expected += solved.boundaryError(this.finenessOf(finest));
    return [...margin.values()];
  }

  error(solved: SolvedGrids): number {
    return sum(this.margin(solved).map(({ expected }) => expected));
  }

  /** The set with these grids, and any below them that it lacks. */
  private including(indices: readonly Index[]): SparseCombination {
    const members = new Map(this.members.map((index) => [keyOf(index), index]));
    const admit = (index: Index) => {
      if (members.has(keyOf(index))) return;
      parentsOf(index).forEach(admit);
      members.set(keyOf(index), index);
    };
    indices.forEach(admit);
    return new SparseCombination([...members.values()], this.isTimeTied);
  }

  next(): SparseCombination;
  next(solved?: SolvedGrids): SparseCombination | undefined;
  next(solved?: SolvedGrids): SparseCombination | undefined {
    if (!solved) return this.including(this.members.flatMap(childrenOf));
    const margin = this.margin(solved).map((one) => ({ ...one, cost: solved.cost(this.finenessOf(one.index)) }));
    const open = margin
      .filter(({ cost }) => cost <= LARGEST_JOB)
      .sort((a, b) => b.expected / b.cost - a.expected / a.cost);
    const [curable, whole] = [open, margin].map((list) => sum(list.map(({ expected }) => expected)));
    if (curable <= whole / 4) return undefined;
    let [error, work] = [ENOUGH.error * curable, ENOUGH.work * sum(this.grids.map(solved.cost))];
    const chosen: Index[] = [];
    for (const { index, expected, cost } of open) {
      chosen.push(index);
      if ((error -= expected) <= 0 || (work -= cost) <= 0) break;
    }
    return this.including(chosen);
  }

  coarser(): SparseCombination {
    const inner = this.members.filter((member) => childrenOf(member).some((index) => this.has(index)));
    return new SparseCombination(inner, this.isTimeTied);
  }
}
