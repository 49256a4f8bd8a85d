// The index set of a sparse grid, grown in an order fixed before anything is solved: by a prior guess at each grid's
// surplus per point (Bungartz and Griebel 2004, §3.2). An order that followed the computed surpluses would chase
// noise, and would stop at those that vanish by symmetry.
import Queue from "tinyqueue";

/** A tensor grid. Every axis not listed has rule 0, which is one node. */
export interface Index {
  /** Ascending. */
  readonly axes: readonly number[];
  readonly rules: readonly number[];
}

export interface Member extends Index {
  readonly points: number;
  /** The prior guess at the size of its surplus, where the first grid's is 1. */
  readonly prior: number;
  /** For each listed axis, the position in the set of the grid that is one rule coarser on it. */
  readonly below: readonly number[];
}

interface Candidate extends Index {
  readonly points: number;
  readonly prior: number;
  /** Settles ties, so that the order does not depend on the heap. */
  readonly arrival: number;
}

function keyOf(axes: readonly number[], rules: readonly number[], lowered = -1): string {
  let key = "";
  for (let m = 0; m < axes.length; m++) {
    const rule = m === lowered ? rules[m] - 1 : rules[m];
    if (rule > 0) key += String.fromCharCode(axes[m], rule);
  }
  return key;
}

/** No grid may refine more than `most` of the marked axes. */
export interface Limit {
  readonly isMarked: readonly boolean[];
  readonly most: number;
}

export class IndexSet {
  /** In the order of their admission. Every grid comes after all the grids below it. */
  readonly members: Member[] = [];
  points = 0;

  private readonly positions = new Map<string, number>();
  private readonly waiting = new Queue<Candidate>(
    [],
    (a, b) => b.prior / b.points - a.prior / a.points || a.arrival - b.arrival,
  );
  private arrivals = 0;
  /** tails[axis][rule] sums that axis's priors from that rule on. */
  private readonly tails: number[][];
  /** beyond[room][j] sums the priors of the grids whose axes are all j or later, the single point left out. */
  private readonly beyond: number[][];

  /**
   * @param nodes the nodes of each rule, rising from 1
   * @param priors for each axis and rule, the prior size of the surplus: 1 for rule 0, positive, never rising with the
   *   rule, and for rule 1 never rising with the axis
   */
  constructor(
    readonly nodes: readonly number[],
    readonly priors: readonly (readonly number[])[],
    private readonly limit: Limit = { isMarked: [], most: 0 },
  ) {
    this.tails = priors.map((axis) => [...axis]);
    for (const tail of this.tails) for (let k = tail.length - 2; k >= 0; k--) tail[k] += tail[k + 1];
    this.beyond = Array.from({ length: limit.most + 1 }, () => new Array<number>(priors.length + 1).fill(0));
    for (let j = priors.length - 1; j >= 0; j--) {
      this.beyond.forEach((sums, room) => (sums[j] = sums[j + 1] + this.startingAt(j, 1, room)));
    }
    this.offer([], []);
  }

  get isComplete(): boolean {
    return this.waiting.length === 0;
  }

  /** Admits the next grid, unless there is none. */
  grow(): void {
    const next = this.waiting.pop();
    if (!next) return;
    const { axes, rules, points, prior } = next;
    const below = axes.map((_, m) => this.positions.get(keyOf(axes, rules, m)) as number);
    this.positions.set(keyOf(axes, rules), this.members.length);
    this.members.push({ axes, rules, points, prior, below });
    this.points += points;

    // These three moves reach every index exactly once, and each from one that is ahead of it in the order.
    const last = axes.length - 1;
    if (last >= 0 && rules[last] + 1 < this.priors[axes[last]].length) {
      this.offer(axes, [...rules.slice(0, last), rules[last] + 1]);
    }
    this.offerNextAxis(axes, [...rules, 1], axes[last] ?? -1);
    if (rules[last] === 1) this.offerNextAxis(axes.slice(0, last), rules, axes[last]);
  }

  /** How many more marked axes a grid may take. */
  private room(axes: readonly number[]): number {
    return axes.reduce((room, axis) => (this.limit.isMarked[axis] ? room - 1 : room), this.limit.most);
  }

  private offerNextAxis(axes: readonly number[], rules: readonly number[], after: number): void {
    let axis = after + 1;
    if (this.room(axes) === 0) while (this.limit.isMarked[axis]) axis++;
    if (axis < this.priors.length) this.offer([...axes, axis], rules);
  }

  private offer(axes: readonly number[], rules: readonly number[]): void {
    let points = 1;
    let prior = 1;
    for (let m = 0; m < axes.length; m++) {
      points *= this.nodes[rules[m]];
      prior *= this.priors[axes[m]][rules[m]];
    }
    this.waiting.push({ axes, rules, points, prior, arrival: this.arrivals++ });
  }

  /** The sum of the priors of the grids whose first axis is this one, with this rule or a finer one. */
  private startingAt(axis: number, rule: number, room: number): number {
    const left = this.limit.isMarked[axis] ? room - 1 : room;
    return left < 0 ? 0 : this.tails[axis][rule] * (1 + this.beyond[left][axis + 1]);
  }

  /** The sum of the priors of all grids not yet admitted. */
  priorLeftOut(): number {
    // A waiting grid stands for itself and for all that the three moves lead to from it.
    let total = 0;
    for (const { axes, rules, prior } of this.waiting.data) {
      const axis = axes[axes.length - 1];
      const rule = rules[rules.length - 1];
      const room = this.room(axes) + (this.limit.isMarked[axis] ? 1 : 0);
      const from = rule === 1 ? this.beyond[room][axis] : this.startingAt(axis, rule, room);
      if (prior > 0) total += (prior / this.priors[axis][rule]) * from;
    }
    return total;
  }
}

/**
 * Hierarchical surpluses: each grid's value differenced along every axis. Over a downward-closed set they sum to the
 * combination technique's value (Reisinger and Wittum 2007, (15)), and no coefficient has to be searched for.
 */
export class Surpluses {
  readonly values: number[] = [];
  /** For each grid, its value differenced along its first 0, 1, 2, … listed axes. */
  private readonly partial: number[][] = [];

  constructor(private readonly members: readonly Member[]) {}

  /** Takes the value on the next grid of the set. */
  push(value: number): void {
    const partial = [value];
    this.members[this.values.length].below.forEach((coarser, m) => partial.push(partial[m] - this.partial[coarser][m]));
    this.partial.push(partial);
    this.values.push(partial[partial.length - 1]);
  }
}

/**
 * The transpose of `Surpluses`: the weight of each grid's value in the sum of the surpluses of the grids `from` to
 * `to` − 1. From 0, these are the combination technique's coefficients.
 */
export function coefficients(members: readonly Pick<Member, "below">[], from: number, to: number): number[] {
  const weights = members.slice(0, to).map(({ below }, k) => [...below.map(() => 0), k >= from ? 1 : 0]);
  for (let k = to - 1; k > 0; k--) {
    for (let m = members[k].below.length - 1; m >= 0; m--) {
      weights[k][m] += weights[k][m + 1];
      weights[members[k].below[m]][m] -= weights[k][m + 1];
    }
  }
  return weights.map(([weight]) => weight);
}
