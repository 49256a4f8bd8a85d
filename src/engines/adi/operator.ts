// A model's operator on one tensor grid, split by direction as ADI needs it: A = A₀ + A₁ + … + the mixed terms.
// The first axis is the log price, and the others are factors. No coefficient may depend on the price, and a factor's
// own drift and diffusion may depend on that factor alone.
import type { Dynamics, Factor, OperatorTerm } from "../../models/model.js";
import type { Floats } from "../simd/floats.js";
import { FactorLines } from "./factor-lines.js";
import type { Cross, Loops } from "./loops.js";
import { PriceLines } from "./price-lines.js";

/** The share in `Operator.factor`. Much less leaves long steps under Heston unstable. */
const LEAST_DAMPING = 0.7;

/** What the trade says of the log price. For `held` and `way`, see `PriceLines`. */
interface PriceSetting {
  /** At which its nodes move as time passes. */
  readonly velocity: number;
  readonly held: number;
  readonly way: 1 | -1;
  /** Half of its usual variance a year. */
  readonly usualDiffusion: number;
}

export class Operator {
  readonly price: PriceLines;
  readonly size: number;
  readonly dimensions: number;
  private readonly factors: FactorLines[] = [];
  /** For each factor and price line, the line's place on that factor's axis. */
  private readonly places: Int32Array[];
  /** For each factor and price line, the weight of their mixed derivative. */
  private readonly withPrice: Floats[];
  private readonly crosses: Cross[] = [];
  /** For each price line, the weight of a node itself: its growth, less what it gives up along the factors. */
  private readonly diagonal: Floats;
  /** For each price line, the diffusion added to its implicit steps under an obstacle. */
  private readonly damping: Floats;
  private readonly usualDiffusion: number;
  private alpha = NaN;

  /** @param nodes of each axis, measured from today's value */
  constructor(
    readonly loops: Loops,
    private readonly dynamics: Dynamics,
    private readonly nodes: readonly Float64Array[],
    { velocity, held, way, usualDiffusion }: PriceSetting,
  ) {
    this.usualDiffusion = usualDiffusion;
    const n = nodes[0].length;
    this.size = n;
    this.dimensions = nodes.length;
    for (const axis of nodes.slice(1)) {
      this.factors.push(new FactorLines(loops, axis, this.size));
      this.size *= axis.length;
    }
    const lines = this.size / n;
    this.price = new PriceLines(loops, nodes[0], lines, held, way);
    this.price.drift.fill(-velocity);
    this.damping = loops.floats(lines);
    this.places = this.factors.map((factor) =>
      new Int32Array(lines).map((_, line) => Math.floor((line * n) / factor.stride) % factor.n),
    );
    this.withPrice = this.factors.map(() => loops.floats(lines));
    const own = nodes.map(({ length }) => [new Float64Array(length), new Float64Array(length)]);
    for (const term of dynamics.terms) if (term.scale !== 0) this.addTerm(term, own);
    this.factors.forEach((factor, k) =>
      factor.setCoefficients(own[k + 1][1], own[k + 1][0], Boolean(dynamics.axes[k + 1].isDegenerateBelow)),
    );
    this.diagonal = loops.floats(lines);
    this.diagonal.set(this.price.growth);
    this.factors.forEach(({ down, up }, k) =>
      this.places[k].forEach((place, line) => (this.diagonal[line] -= down[place] + up[place])),
    );
  }

  private valuesOf({ axis, coefficient }: Factor): Float64Array {
    const { today } = this.dynamics.axes[axis];
    return this.nodes[axis].map((offset) => coefficient?.(today + offset) ?? 1);
  }

  /** Adds a term's coefficient on each price line, with the spacings of the factors that it differentiates. */
  private addByLine({ scale, factors }: OperatorTerm, out: Floats): Floats {
    const product = new Float64Array(out.length).fill(scale);
    for (const factor of factors.filter(({ axis }) => axis > 0)) {
      const [values, places] = [this.valuesOf(factor), this.places[factor.axis - 1]];
      const { across } = this.factors[factor.axis - 1].differences;
      for (let line = 0; line < out.length; line++) {
        product[line] *= values[places[line]] * (factor.order > 0 ? across[places[line]] : 1);
      }
    }
    for (let line = 0; line < out.length; line++) out[line] += product[line];
    return out;
  }

  /** @param own each axis's drift and diffusion so far */
  private addTerm(term: OperatorTerm, own: readonly Float64Array[][]): void {
    const { price, factors } = this;
    const [first, second] = term.factors.filter(({ order }) => order > 0).sort((a, b) => a.axis - b.axis);
    const isOwn = first?.axis > 0 && !second;
    if (term.factors.some(({ axis, coefficient }) => axis === 0 && coefficient) || (isOwn && term.factors.length > 1)) {
      throw new Error("The ADI grids cannot split this model's operator.");
    }
    if (isOwn) {
      this.valuesOf(first).forEach((value, j) => (own[first.axis][first.order - 1][j] += term.scale * value));
    } else if (!second) {
      this.addByLine(term, [price.growth, price.drift, price.diffusion][first?.order ?? 0]);
    } else if (first.axis === 0) {
      this.addByLine(term, this.withPrice[second.axis - 1]);
    } else {
      const strides = [factors[first.axis - 1].stride, factors[second.axis - 1].stride] as const;
      this.crosses.push({ strides, weights: this.addByLine(term, this.loops.floats(price.lines)) });
    }
  }

  /** out += (times · Σ Aₖ + timesMixed · M + plus) u, with M the mixed terms. */
  apply(u: Floats, times: number, timesMixed: number, plus: number, out: Floats): void {
    const { loops, price, factors, withPrice, crosses } = this;
    factors.forEach((factor, k) => loops.applyFactor(factor, price, withPrice[k], u, times, timesMixed, out));
    loops.applyPrice(price, this.diagonal, u, times, plus, out);
    for (const cross of crosses) loops.applyCross(cross, price.n, u, timesMixed, out);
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
    if (!hasObstacle) return price.factor(alpha);
    // The far lines of a lognormal volatility would swamp the mean.
    for (let line = 0; line < price.lines; line++) damping[line] = Math.min(price.diffusion[line], this.usualDiffusion);
    for (const factor of factors) factor.solve(damping, factor.stride / price.n);
    for (let line = 0; line < price.lines; line++) {
      damping[line] = Math.max(0, LEAST_DAMPING * damping[line] - price.diffusion[line]);
    }
    price.factor(alpha, damping);
  }

  /** Solves Π (I − αAₖ) x = r over the directions k. `x` may be `r`. */
  solve(r: Floats, x: Floats): void {
    // The price goes first. A factor's solve would carry its stiff terms to a line with no volatility to damp them.
    this.price.solve(r, x);
    for (const factor of this.factors) factor.solve(x);
  }
}
