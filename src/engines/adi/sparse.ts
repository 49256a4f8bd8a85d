// The combination technique (Reisinger and Wittum 2007, (15)), with time as one more direction and with Richardson
// extrapolation in each. Grid l has 2^lₖ times the coarsest grid's cells in direction k. Along one direction let
// Q₀ = U₀ and Qₗ = (4Uₗ − Uₗ₋₁)/3. The surplus of a grid is the product over the directions of Qₗ − Qₗ₋₁, and the value
// is the sum of the surpluses over a downward-closed set. The error is what the surpluses just outside should be.
import { sum } from "../../math/vectors.js";
import { type Combination, type Known, LARGEST_JOB } from "./combination.js";
import type { Fineness } from "./grid.js";

type Index = readonly number[];

const T = (globalThis as any).TUNE ?? {};
/** The weights of Uₗ, Uₗ₋₁ and Uₗ₋₂ in Qₗ − Qₗ₋₁, for l = 0, 1, and from 2 on. */
const DIFFERENCE = [[1], [4 / 3, -4 / 3], [4 / 3, -5 / 3, 1 / 3]];

/** All later surpluses in a direction, over that at l = 0, 1, and from 2 on, unless those so far fall more slowly. */
const REST = T.rest ?? [0.3, 0.3, 0.3];
/** The same over the surplus before it, in case the last is small by luck. */
const REST_FROM_EARLIER = T.earlier ?? [0, 0, 0.005, 0.03];
const SLOWEST_DECAY = 0.65;

/** A steered level stops growing once it has this share of the error, or this multiple of the work so far. */
const ENOUGH = { error: 0.9, work: 0.8 };

const keyOf = (index: Index) => index.join();
const finenessOf = (index: Index): Fineness => index.map((level) => 2 ** level);
const moved = (index: Index, k: number, by: number) => index.map((level, m) => (m === k ? level + by : level));
const parentsOf = (index: Index) => index.flatMap((level, k) => (level > 0 ? [moved(index, k, -1)] : []));
const childrenOf = (index: Index) => index.map((_, k) => moved(index, k, 1));

/** The grids in one surplus, with their weights. */
function surplusTerms(index: Index): { index: Index; weight: number }[] {
  return index.reduce(
    (terms, level, k) =>
      terms.flatMap((term) =>
        DIFFERENCE[Math.min(level, 2)].map((weight, back) => ({
          index: moved(term.index, k, -back),
          weight: term.weight * weight,
        })),
      ),
    [{ index, weight: 1 }],
  );
}

export class SparseCombination implements Combination {
  readonly grids: readonly Fineness[];
  private readonly places: Map<string, number>;

  /** @param members downward closed, and each after those below it */
  private constructor(private readonly members: readonly Index[]) {
    this.grids = members.map(finenessOf);
    this.places = new Map(members.map((index, place) => [keyOf(index), place]));
  }

  /** The first that has an error estimate: every grid whose levels sum to at most 2. */
  static first(directions: number): SparseCombination {
    return new SparseCombination([new Array<number>(directions).fill(0)]).next().next();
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

  contributions({ value }: Known): number[] {
    return this.members.map((member) =>
      sum(surplusTerms(member).map(({ index, weight }) => weight * value(finenessOf(index)))),
    );
  }

  /** The grids just outside the set, each with what it and those beyond it are expected to add. */
  private margin(known: Known): { index: Index; expected: number }[] {
    const sizes = this.contributions(known).map(Math.abs);
    const margin = new Map<string, { index: Index; expected: number }>();
    this.members.forEach((member, place) => {
      childrenOf(member).forEach((index, k) => {
        if (this.has(index)) return;
        const level = member[k];
        const earlier = level < 2 ? 0 : sizes[this.placeOf(moved(member, k, -1))];
        const decay = level < 2 ? 0 : Math.min(SLOWEST_DECAY, sizes[place] / earlier || 0);
        const rest = Math.max(REST[Math.min(level, 2)], ((T.slow ?? 1.5) * decay) / (1 - decay));
        const expected = Math.max(rest * sizes[place], REST_FROM_EARLIER[Math.min(level, 3)] * earlier);
        margin.set(keyOf(index), { index, expected: Math.max(expected, margin.get(keyOf(index))?.expected ?? 0) });
      });
    });
    return [...margin.values()];
  }

  error(known: Known): number {
    return sum(this.margin(known).map(({ expected }) => expected));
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
    return new SparseCombination([...members.values()]);
  }

  next(): SparseCombination;
  next(known?: Known): SparseCombination | undefined;
  next(known?: Known): SparseCombination | undefined {
    if (!known) return this.including(this.members.flatMap(childrenOf));
    const margin = this.margin(known).map((one) => ({ ...one, cost: known.cost(finenessOf(one.index)) }));
    const open = margin
      .filter(({ cost }) => cost <= LARGEST_JOB)
      .sort((a, b) => b.expected / b.cost - a.expected / a.cost);
    const [curable, whole] = [open, margin].map((list) => sum(list.map(({ expected }) => expected)));
    if (curable <= whole / 4) return undefined;
    let [error, work] = [ENOUGH.error * curable, ENOUGH.work * sum(this.grids.map(known.cost))];
    const chosen: Index[] = [];
    for (const { index, expected, cost } of open) {
      chosen.push(index);
      if ((error -= expected) <= 0 || (work -= cost) <= 0) break;
    }
    return this.including(chosen);
  }

  coarser(): SparseCombination {
    return new SparseCombination(this.members.filter((member) => childrenOf(member).some((index) => this.has(index))));
  }
}
