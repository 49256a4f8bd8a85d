// A model's operator on one tensor grid, split by direction as ADI needs it: A = A₀ + A₁ + … + the mixed terms.
// The log prices come first, and then the factors, of which only a single asset may have any. The terms' coefficients
// depend on the factors, and a factor's own drift and diffusion on that factor alone. What depends on a price is a leverage.
import type { Axis, Factor, OperatorTerm } from "../../models/model.js";
import { type Floats, plainFloats } from "../simd/floats.js";
import { type Diagonal, DiagonalStencil } from "./diagonal-stencil.js";
import { type Differences, type Leverages, priceDifferences, setLeveraged } from "./differences.js";
import { FactorLines } from "./factor-lines.js";
import type { Cross, Loops } from "./loops.js";
import { PriceLines } from "./price-lines.js";
import { Ridge } from "./ridge.js";

/** The share in `Operator.factor`. Much less leaves long steps under Heston unstable. */
const LEAST_DAMPING = 0.7;

/** What the trade says of the log price. For `held` and `way`, see `PriceLines`. */
interface PriceSetting {
  /** For each asset. */
  readonly held: readonly number[];
  readonly way: 1 | -1;
  /** Half of its usual variance a year. */
  readonly usualDiffusion: number;
  readonly diagonals: readonly Diagonal[];
  /** Given if the value has a ridge: see `ranksOf`. */
  readonly ranks?: readonly Float64Array[];
}

/** What varies along an asset's own axis. */
export interface LocalTerms {
  readonly leverages: Leverages;
  /** The part of its drift that is in proportion to its volatility. */
  readonly quantoDrift: number;
}

export class Operator {
  readonly assets: number;
  readonly price: PriceLines;
  readonly size: number;
  readonly dimensions: number;
  private readonly factors: FactorLines[] = [];
  /** For each factor and price line, the line's place on that factor's axis. */
  private readonly places: Int32Array[];
  /** For each factor and price line, the weight of their mixed derivative. */
  private readonly withPrice: Floats[];
  /** By the pair of axes. */
  private readonly crosses = new Map<string, Cross>();
  /** Each further axis's drift and diffusion at each of its nodes. */
  private readonly own: readonly (readonly Float64Array[])[];
  /** Each asset's formulas without a leverage, once there has been one. */
  private readonly unleveraged: Differences[] = [];
  /** For each price line, the weight of a node itself: its growth, less what it gives up along the factors. */
  private readonly diagonal: Floats;
  /** For each price line, the diffusion added to its implicit steps under an obstacle. */
  private readonly damping: Floats;
  /** Room for a number on each price line. */
  private readonly byLine: Float64Array;
  private readonly usualDiffusion: number;
  private readonly ridge?: Ridge;
  private readonly stencil?: DiagonalStencil;
  private alpha = NaN;

  /** @param nodes of each axis, measured from today's value */
  constructor(
    readonly loops: Loops,
    private readonly axes: readonly Axis[],
    private readonly nodes: readonly Float64Array[],
    { held, way, usualDiffusion, diagonals, ranks }: PriceSetting,
  ) {
    this.usualDiffusion = usualDiffusion;
    const n = nodes[0].length;
    this.size = n;
    this.dimensions = nodes.length;
    this.assets = axes.filter(({ asset }) => asset !== undefined).length;
    for (let k = 1; k < nodes.length; k++) {
      this.factors.push(new FactorLines(loops, nodes[k], this.size, k < this.assets ? priceDifferences : undefined));
      this.factors[k - 1].held = held[k] ?? -1;
      this.size *= nodes[k].length;
    }
    const lines = this.size / n;
    this.price = new PriceLines(loops, nodes[0], lines, held[0], way);
    this.damping = loops.floats(lines);
    this.byLine = new Float64Array(lines);
    this.places = this.factors.map((factor) =>
      new Int32Array(lines).map((_, line) => Math.floor((line * n) / factor.stride) % factor.n),
    );
    this.withPrice = this.factors.map(() => loops.floats(lines));
    this.own = this.factors.map(({ n }) => [new Float64Array(n), new Float64Array(n)]);
    this.diagonal = loops.floats(lines);
    this.ridge = ranks && new Ridge(ranks);
    const across = nodes.map((_, axis) => this.differencesOf(axis).across);
    if (diagonals.length > 0) this.stencil = new DiagonalStencil(nodes, across, diagonals, this.ridge?.trailing);
  }

  /**
   * Sets the coefficients, for the steps to come.
   * @param velocities at which each asset's nodes move as time passes
   */
  set(terms: readonly OperatorTerm[], velocities: readonly number[], local?: readonly LocalTerms[]): void {
    const { price, factors, own, diagonal, assets, stencil } = this;
    const crosses = [...this.crosses.values()].map(({ weights }) => weights);
    for (const row of [price.growth, price.drift, price.diffusion, ...this.withPrice, ...own.flat(), ...crosses])
      row.fill(0);
    const live = terms.filter(({ scale }) => scale !== 0);
    const isMixed = ({ factors }: OperatorTerm) => factors.filter(({ order }) => order > 0).length > 1;
    for (const term of live) if (!isMixed(term)) this.addTerm(term);
    for (let line = 0; line < price.lines; line++) price.drift[line] += price.diffusion[line] - velocities[0];
    if (local) price.drift.fill(this.leverage(0, price.drift[0], local[0]));
    factors.forEach((factor, k) => {
      const [[drift, diffusion], axis] = [own[k], k + 1];
      if (axis >= assets) return factor.setCoefficients(diffusion, drift, Boolean(this.axes[axis].isDegenerateBelow));
      const net = drift[0] + diffusion[0] - velocities[axis];
      factor.setPriceCoefficients(diffusion[0], local ? this.leverage(axis, net, local[axis]) : net);
    });
    for (const term of live) if (isMixed(term)) this.addTerm(term);
    if (stencil) {
      for (const { scale, factors: pair } of terms.filter(isMixed))
        stencil.covariances[pair[0].axis][pair[1].axis] = scale;
    }
    diagonal.set(price.growth);
    factors.forEach(({ down, up }, k) => {
      const places = this.places[k];
      for (let line = 0; line < places.length; line++) diagonal[line] -= down[places[line]] + up[places[line]];
    });
    this.alpha = NaN;
  }

  /** Puts an asset's leverage and drift into its difference formulas, and returns the drift that is left: a factor of 1. */
  private leverage(asset: number, drift: number, { leverages, quantoDrift }: LocalTerms): number {
    const plain = (this.unleveraged[asset] ??= priceDifferences(this.nodes[asset], { floats: plainFloats }));
    setLeveraged(this.differencesOf(asset), plain, leverages, drift, quantoDrift);
    return 1;
  }

  private differencesOf(axis: number): Differences {
    return (axis === 0 ? this.price : this.factors[axis - 1]).differences;
  }

  /** About 1/h², at a node of an asset's axis. */
  stiffness(asset: number, node: number): number {
    const { first, second } = this.unleveraged[asset] ?? this.differencesOf(asset);
    return second.up[node] + first.up[node];
  }

  /** Half the variance a year of the most volatile asset, on a price line. */
  diffusionOn(line: number): number {
    let largest = this.price.diffusion[line];
    for (let k = 0; k + 1 < this.assets; k++) largest = Math.max(largest, this.own[k][1][0]);
    return largest;
  }

  private valuesOf({ axis, coefficient }: Factor): Float64Array {
    const { today } = this.axes[axis];
    const values = new Float64Array(this.nodes[axis].length).fill(1);
    if (coefficient) this.nodes[axis].forEach((offset, j) => (values[j] = coefficient(today + offset)));
    return values;
  }

  /** Adds a term's coefficient on each price line, with the spacings of the factors that it differentiates. */
  private addByLine({ scale, factors }: OperatorTerm, out: Floats): Floats {
    const product = this.byLine.fill(scale);
    for (const factor of factors.filter(({ axis }) => axis > 0)) {
      const [values, places] = [this.valuesOf(factor), this.places[factor.axis - 1]];
      const { across } = this.factors[factor.axis - 1].differences;
      if (factor.order > 0) for (let j = 0; j < values.length; j++) values[j] *= across[j];
      for (let line = 0; line < product.length; line++) product[line] *= values[places[line]];
    }
    for (let line = 0; line < out.length; line++) out[line] += product[line];
    return out;
  }

  private addTerm(term: OperatorTerm): void {
    const { price, factors, own, assets } = this;
    const [first, second] = term.factors.filter(({ order }) => order > 0).sort((a, b) => a.axis - b.axis);
    const isOwn = first?.axis > 0 && !second;
    if (
      term.factors.some(({ axis, coefficient }) => axis < assets && coefficient) ||
      (isOwn && term.factors.length > 1)
    ) {
      throw new Error("The ADI grids cannot split this model's operator.");
    }
    if (isOwn) {
      this.valuesOf(first).forEach((value, j) => (own[first.axis - 1][first.order - 1][j] += term.scale * value));
    } else if (!second) {
      this.addByLine(term, [price.growth, price.drift, price.diffusion][first?.order ?? 0]);
    } else if (first.axis === 0) {
      this.addByLine(term, this.withPrice[second.axis - 1]);
    } else {
      const strides = [factors[first.axis - 1].stride, factors[second.axis - 1].stride] as const;
      const cross = this.crosses.get(strides.join()) ?? { strides, weights: this.loops.floats(price.lines) };
      this.crosses.set(strides.join(), cross);
      this.addByLine(term, cross.weights);
    }
  }

  /** out += (times · Σ Aₖ + timesMixed · M + plus) u, with M the mixed terms. */
  apply(u: Floats, times: number, timesMixed: number, plus: number, out: Floats): void {
    const { loops, price, factors, withPrice, crosses, stencil } = this;
    factors.forEach((factor, k) => loops.applyFactor(factor, price, withPrice[k], u, times, timesMixed, out));
    loops.applyPrice(price, this.diagonal, u, times, plus, out);
    if (crosses.size > 0) for (const cross of crosses.values()) loops.applyCross(cross, price.n, u, timesMixed, out);
    stencil?.apply(u, timesMixed, out);
  }

  /**
   * Factors every direction's I − αAₖ.
   *
   * A line with no volatility keeps the sawtooth that an obstacle leaves, and a long step hands it to the other lines,
   * where the obstacle turns it into growth. So under an obstacle each line is damped with a share of the diffusion
   * that its factors reach within the step. That changes the product of the directions by O(α²), as splitting does.
   */
  factor(alpha: number, hasObstacle: boolean): void {
    if (alpha === this.alpha) return;
    this.alpha = alpha;
    const { price, factors, damping } = this;
    for (const factor of factors) factor.factor(alpha);
    const { second } = price.differences;
    this.ridge?.factor((axis, j) =>
      axis === 0
        ? alpha * price.diffusion[0] * (second.down[j] + second.up[j])
        : alpha * (factors[axis - 1].down[j] + factors[axis - 1].up[j]),
    );
    if (!hasObstacle || this.assets > 1) return price.factor(alpha);
    // The far lines of a lognormal volatility would swamp the mean.
    for (let line = 0; line < price.lines; line++) damping[line] = Math.min(price.diffusion[line], this.usualDiffusion);
    for (const factor of factors) factor.solve(damping, factor.stride / price.n);
    for (let line = 0; line < price.lines; line++) {
      damping[line] = Math.max(0, LEAST_DAMPING * damping[line] - price.diffusion[line]);
    }
    price.factor(alpha, damping);
  }

  /** Changes the force, and x with it, to the least that keeps u + x above the obstacle. */
  keepAbove(x: Floats, u: Floats, obstacle: Floats, force: Floats): void {
    if (this.assets === 1) return this.price.brennanSchwartz(x, u, obstacle, force);
    this.ridge?.convert(force, "lift");
    this.loops.project(x, u, obstacle, force);
    this.ridge?.convert(force, "force");
  }

  /** Solves Π (I − αAₖ) x = r over the directions k. `x` may be `r`. */
  solve(r: Floats, x: Floats): void {
    // The price goes first. A factor's solve would carry its stiff terms to a line with no volatility to damp them.
    this.price.solve(r, x);
    for (const factor of this.factors) factor.solve(x);
  }
}
