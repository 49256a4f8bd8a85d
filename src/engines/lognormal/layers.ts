// The outer axes' sparse grid, cut into layers that each at least double its points.
import { IndexSet, type Member } from "../../methods/index-set.js";
import { sum } from "../../math/vectors.js";
import { type FarRegion, farRegions } from "./far-regions.js";
import type { Frame } from "./frame.js";

export interface LayerSettings {
  /** The nodes of each rule. Rule 1 has three, since a two-node rule is blind to an axis that enters by its square. */
  readonly nodes: readonly number[];
  /** The prior error of a rule of n nodes falls no faster than this. */
  readonly slowest?: (slope: number, n: number) => number;
}

export interface Layer {
  /** Its grids are members[from] to members[to − 1]. */
  readonly from: number;
  readonly to: number;
  /** The points of this layer and all before it. */
  readonly points: number;
  readonly prior: number;
  /** The prior of everything beyond it. */
  readonly priorLeftOut: number;
  /** With many axes, about what share of the grids on three of them is beyond it. Otherwise 0. */
  readonly triplesLeftOut: number;
  /** The most nodes on each axis so far. */
  readonly finest: readonly number[];
  /** Whether every axis reaches far enough for small surpluses to mean a small error. */
  readonly resolved: boolean;
  /** The value of the far regions that no grid has reached so far. */
  readonly unreachedValue: number;
}

/** Keeps priors apart from 0 and 1, where the order of the grids would be undefined. */
const SLOPES = { min: 1e-7, max: 30 };
/** Past this many nodes the spacing falls as 1/n, and the gain per node stops shrinking. */
const STEADY_NODES = 33;
/** From this many axes on, the grids on two of them fill several layers. */
const MANY_AXES = 7;

/**
 * To second order an outer axis y shifts the kink by slope × y²/2. For such an integrand one more Gauss–Hermite node
 * cuts the error by about slope × √n.
 */
function axisPriors(rawSlope: number, { nodes, slowest }: LayerSettings): number[] {
  const slope = Math.min(SLOPES.max, Math.max(SLOPES.min, rawSlope));
  const gain = (n: number): number => 1 / (1 + 1 / (slope * Math.sqrt(n)));
  const priors = [1];
  let error = 1;
  let counted = 0;
  for (const n of nodes.slice(0, -1)) {
    while (counted < Math.min(n, STEADY_NODES)) error *= gain(++counted);
    const steady = gain(STEADY_NODES) ** Math.max(0, n - STEADY_NODES);
    priors.push(Math.max(error * steady, slowest?.(slope, n) ?? 0, 1e-60));
  }
  return priors;
}

/**
 * A steep axis can carry the basket across the strike far out, where a short rule has no node, or so fast that it
 * happens between two nodes. Either way the surpluses are small and mean nothing.
 */
function nodesToResolve(slope: number): number {
  return slope < 1e-3 ? 1 : Math.max(Math.min(13, 3 + 20 * (slope - 0.1)), 13 * slope);
}

/** A little less than the largest Gauss–Hermite node. */
function outermostNode(n: number): number {
  return 2 * Math.sqrt(n) - 1.75;
}

export class Layers {
  readonly layers: Layer[] = [];
  /** How much of the price lies behind kinks along the outer axes. Infinite if that is not known. */
  readonly kinkedValue: number;
  private readonly set: IndexSet;
  private unreached: FarRegion[];
  /** For each outer axis, whether it is one of an expansion's dropped axes. */
  private readonly isDropped: readonly boolean[];
  /** With many axes, the prior of all grids with three nodes on each of three. */
  private readonly triples: number;

  constructor(
    private readonly frame: Frame,
    private readonly settings: LayerSettings,
  ) {
    const { order = 0, origins = [] } = frame.corrections ?? {};
    this.isDropped = origins.slice(1).map((origin) => origin >= 0);
    this.unreached = farRegions({
      ...frame,
      axes: frame.axes.map((axis, j) => (origins[j] >= 0 ? axis.map(() => 0) : axis)),
    });
    this.kinkedValue = frame.turns ? Infinity : sum(this.unreached.map(({ value, isSharp }) => (isSharp ? value : 0)));
    this.set = new IndexSet(
      settings.nodes,
      frame.slopes.map((slope) => axisPriors(slope, settings)),
      { isMarked: this.isDropped, most: order },
    );
    const free = this.set.priors.filter((_, axis) => !this.isDropped[axis]);
    const [, , triples] = free.reduce(
      ([one, two, three], [, p]) => [one + p, two + p * one, three + p * two],
      [0, 0, 0],
    );
    this.triples = free.length >= MANY_AXES ? triples : 0;
  }

  get members(): readonly Member[] {
    return this.set.members;
  }

  /** Layer `n`, counted from 0, or nothing if the rules run out first. Layer 0 is the single point. */
  at(n: number): Layer | undefined {
    while (this.layers.length <= n && !this.set.isComplete) this.addLayer();
    return this.layers[n];
  }

  private addLayer(): void {
    const { set, settings, frame } = this;
    const from = set.members.length;
    const target = 2 * set.points;
    const finest = [...(this.layers.at(-1)?.finest ?? frame.slopes.map(() => 1))];
    // With one axis the rules themselves grow geometrically.
    do set.grow();
    while (set.points < target && !set.isComplete && frame.slopes.length > 1);
    let prior = 0;
    for (const member of set.members.slice(from)) {
      // Exact forwards cancel an axis's first-order effect, so a grid with one short axis adds only the square.
      prior +=
        member.points === settings.nodes[1] && !this.isDropped[member.axes[0]] ? member.prior ** 2 : member.prior;
      this.unreached = this.unreached.filter((region) => !this.reaches(member, region));
      member.axes.forEach((axis, m) => (finest[axis] = Math.max(finest[axis], settings.nodes[member.rules[m]])));
    }
    const resolved = finest.every(
      (n, axis) => n >= nodesToResolve(frame.slopes[axis]) && !(n === 1 && this.isDropped[axis]),
    );
    const [to, points, priorLeftOut] = [set.members.length, set.points, set.priorLeftOut()];
    const unreachedValue = sum(this.unreached.map((region) => region.value));
    const triplesLeftOut = this.triples > 0 ? Math.min(1, priorLeftOut / this.triples) : 0;
    this.layers.push({ from, to, points, prior, priorLeftOut, triplesLeftOut, finest, resolved, unreachedValue });
  }

  /** Whether a grid has a node past a region's nearest point, and in about its direction. */
  private reaches({ axes, rules }: Member, { point, distance }: FarRegion): boolean {
    let along = 0;
    axes.forEach((axis, m) => {
      const wanted = Math.abs(point[axis]);
      along += wanted * Math.min(outermostNode(this.settings.nodes[rules[m]]), 1.5 * wanted);
    });
    return along >= distance ** 2;
  }

  /** The nodes of a grid on each axis, up to its last axis with more than one. */
  nodesOf({ axes, rules }: Member): number[] {
    const nodes = new Array<number>((axes.at(-1) ?? -1) + 1).fill(1);
    axes.forEach((axis, m) => (nodes[axis] = this.settings.nodes[rules[m]]));
    return nodes;
  }
}
