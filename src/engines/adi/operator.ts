// A model's operator on one tensor grid, split by direction as ADI needs it: A = A₀ + A₁ + … + the mixed terms.
// The log prices come first, and then the factors, of which only a single asset may have any. The terms' coefficients
// depend on the factors, and a factor's own drift and diffusion on that factor alone. What depends on a price is a leverage.
import type { Axis, Factor, OperatorTerm } from "../../models/model.js";
import { type Floats, plainFloats } from "../simd/floats.js";
import { type Diagonal, DiagonalStencil } from "./diagonal-stencil.js";
import { type Differences, type Leverages, priceDifferences, setLeveraged } from "./differences.js";
import { FactorLines } from "./factor-lines.js";
import type { Coefficients, Loops, Side } from "./loops.js";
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

export class Operator implements Coefficients {
  readonly assets: number;
  readonly price: PriceLines;
  readonly sides: readonly Side[];
  readonly crossing: Floats;
  readonly size: number;
  readonly dimensions: number;
  private readonly factors: FactorLines[] = [];
  /** For each factor and price line, the line's place on that factor's axis. */
  private readonly places: Int32Array[];
  /** Each further axis's drift and diffusion at each of its nodes. */
  private readonly own: readonly (readonly Float64Array[])[];
  /** Each asset's formulas without a leverage, once there has been one. */
  private readonly unleveraged: Differences[] = [];
  /** Each asset's drift across its nodes. */
  private readonly drifts: number[] = [];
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
    this.price = new PriceLines(loops, nodes[0], lines, held[0], way, this.assets > 1 ? 1 : lines);
    this.damping = loops.floats(lines);
    this.byLine = new Float64Array(lines);
    this.places = this.factors.map((factor) =>
      new Int32Array(lines).map((_, line) => Math.floor((line * n) / factor.stride) % factor.n),
    );
    const none = loops.floats(1);
    this.sides = [0, 1].map((k) => {
      const { n = 1, down = none, up = none, differences }: Partial<FactorLines> = this.factors[k] ?? {};
      return { n, down, up, across: differences?.across ?? none, mixing: loops.floats(lines) };
    });
    this.crossing = loops.floats(lines);
    this.own = this.factors.map(({ n }) => [new Float64Array(n), new Float64Array(n)]);
    this.ridge = ranks && new Ridge(ranks);
    const across = nodes.map((_, axis) => this.differencesOf(axis).across);
    if (diagonals.length > 0) this.stencil = new DiagonalStencil(loops, nodes, across, diagonals, this.ridge?.trailing);
  }

  /**
   * Sets the coefficients, for the steps to come.
   * @param velocities at which each asset's nodes move as time passes
   */
  set(terms: readonly OperatorTerm[], velocities: readonly number[]): void {
    const { price, factors, own, assets, stencil, drifts } = this;
    const mixings = this.sides.map(({ mixing }) => mixing);
    for (const row of [price.growth, price.drift, price.diffusion, this.crossing, ...mixings, ...own.flat()])
      row.fill(0);
    for (const term of terms) if (term.scale !== 0) this.addTerm(term);
    for (let line = 0; line < price.lines; line++) price.drift[line] += price.diffusion[line] - velocities[0];
    drifts[0] = price.drift[0];
    factors.forEach((factor, k) => {
      const [[drift, diffusion], axis] = [own[k], k + 1];
      if (axis >= assets) return factor.setCoefficients(diffusion, drift, Boolean(this.axes[axis].isDegenerateBelow));
      factor.setPriceCoefficients(diffusion[0], (drifts[axis] = drift[0] + diffusion[0] - velocities[axis]));
    });
    if (stencil) {
      const isMixed = ({ factors }: OperatorTerm) => factors.filter(({ order }) => order > 0).length > 1;
      for (const { scale, factors: pair } of terms.filter(isMixed))
        stencil.covariances[pair[0].axis][pair[1].axis] = scale;
    }
    this.alpha = NaN;
  }

  /** Once the coefficients are set, puts each asset's leverage and drift into its difference formulas. */
  setLocal(local: readonly LocalTerms[]): void {
    local.forEach(({ leverages, quantoDrift }, asset) => {
      const plain = (this.unleveraged[asset] ??= priceDifferences(this.nodes[asset], { floats: plainFloats }));
      setLeveraged(this.differencesOf(asset), plain, leverages, this.drifts[asset], quantoDrift);
      if (asset === 0) this.price.drift.fill(1);
      else this.factors[asset - 1].setPriceCoefficients(this.own[asset - 1][1][0], 1);
    });
    this.alpha = NaN;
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

  /** Adds a term's coefficient on each price line. */
  private addByLine({ scale, factors }: OperatorTerm, out: Floats): void {
    const product = this.byLine.fill(scale);
    for (const factor of factors.filter(({ coefficient }) => coefficient)) {
      const [values, places] = [this.valuesOf(factor), this.places[factor.axis - 1]];
      for (let line = 0; line < product.length; line++) product[line] *= values[places[line]];
    }
    for (let line = 0; line < out.length; line++) out[line] += product[line];
  }

  private addTerm(term: OperatorTerm): void {
    const { price, own, assets } = this;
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
    } else {
      this.addByLine(term, first.axis === 0 ? this.sides[second.axis - 1].mixing : this.crossing);
    }
  }

  /** Sets `out` to (times · Σ Aₖ + timesMixed · M + plus) u, with M the mixed terms, or adds that to it. */
  apply(u: Floats, times: number, timesMixed: number, plus: number, isAdded: boolean, out: Floats): void {
    this.loops.applyOperator(this, u, times, timesMixed, plus, isAdded, out);
    this.stencil?.apply(u, timesMixed, out);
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
