// A model's operator on one tensor grid, split by direction as ADI needs it: A = A₀ + A₁ + … + the mixed terms.
// The first axis is the log price, and the others are factors. No coefficient may depend on the price, and a factor's
// own drift and diffusion may depend on that factor alone.
import type { Dynamics, Factor, OperatorTerm } from "../../models/model.js";
import { FactorLines } from "./factor-lines.js";
import { PriceLines } from "./price-lines.js";

/** The share in `Operator.factor`. Much less leaves long steps under Heston unstable. */
const LEAST_DAMPING = 0.7;

/** A mixed derivative by two factors. */
interface Cross {
  readonly strides: readonly [number, number];
  /** For each price line. */
  readonly weights: Float64Array;
}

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
  private readonly withPrice: Float64Array[];
  private readonly crosses: Cross[] = [];
  /** For each price line, the diffusion added to its implicit steps under an obstacle. */
  private readonly damping: Float64Array;
  private readonly usualDiffusion: number;
  private alpha = NaN;

  /** @param nodes of each axis, measured from today's value */
  constructor(
    private readonly dynamics: Dynamics,
    private readonly nodes: readonly Float64Array[],
    { velocity, held, way, usualDiffusion }: PriceSetting,
  ) {
    this.usualDiffusion = usualDiffusion;
    const n = nodes[0].length;
    this.size = n;
    this.dimensions = nodes.length;
    for (const axis of nodes.slice(1)) {
      this.factors.push(new FactorLines(axis, this.size));
      this.size *= axis.length;
    }
    const lines = this.size / n;
    this.price = new PriceLines(nodes[0], lines, held, way);
    this.price.drift.fill(-velocity);
    this.damping = new Float64Array(lines);
    this.places = this.factors.map((factor) =>
      new Int32Array(lines).map((_, line) => Math.floor((line * n) / factor.stride) % factor.n),
    );
    this.withPrice = this.factors.map(() => new Float64Array(lines));
    const own = nodes.map(({ length }) => [new Float64Array(length), new Float64Array(length)]);
    for (const term of dynamics.terms) if (term.scale !== 0) this.addTerm(term, own);
    this.factors.forEach((factor, k) =>
      factor.setCoefficients(own[k + 1][1], own[k + 1][0], Boolean(dynamics.axes[k + 1].isDegenerateBelow)),
    );
  }

  private valuesOf({ axis, coefficient }: Factor): Float64Array {
    const { today } = this.dynamics.axes[axis];
    return this.nodes[axis].map((offset) => coefficient?.(today + offset) ?? 1);
  }

  /** Adds a term's coefficient on each price line, with the spacings of the factors that it differentiates. */
  private addByLine({ scale, factors }: OperatorTerm, out: Float64Array): Float64Array {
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
      this.crosses.push({ strides, weights: this.addByLine(term, new Float64Array(price.lines)) });
    }
  }

  /** out += (times · Σ Aₖ + timesMixed · M + plus) u, with M the mixed terms. */
  apply(u: Float64Array, times: number, timesMixed: number, plus: number, out: Float64Array): void {
    const { price, factors, places, crosses } = this;
    for (let line = 0; line < price.lines; line++) {
      let diagonal = plus;
      for (let k = 0; k < factors.length; k++) {
        diagonal -= times * (factors[k].down[places[k][line]] + factors[k].up[places[k][line]]);
        this.applyFactor(k, line, u, times, timesMixed, out);
      }
      price.apply(line, u, times, diagonal, out);
      for (let k = 0; k < crosses.length; k++) this.applyCross(crosses[k], line, u, timesMixed, out);
    }
  }

  /** What one price line takes from its two neighbours along a factor, the mixed derivative included. */
  private applyFactor(
    k: number,
    line: number,
    u: Float64Array,
    times: number,
    timesMixed: number,
    out: Float64Array,
  ): void {
    const factor = this.factors[k];
    const { n, differences } = this.price;
    const { across } = differences;
    const place = this.places[k][line];
    const below = (place > 0 ? -1 : 2) * factor.stride;
    const above = (place < factor.n - 1 ? 1 : -2) * factor.stride;
    const down = times * factor.down[place];
    const up = times * factor.up[place];
    const mixed = timesMixed * this.withPrice[k][line];
    let i = line * n;
    let low = u[i + below];
    let high = u[i + above];
    for (let j = 0, before = 0; j < n - 1; j++, i++) {
      const nextLow = u[i + below + 1];
      const nextHigh = u[i + above + 1];
      out[i] += down * low + up * high + mixed * across[j] * (nextHigh - nextLow - before);
      before = high - low;
      low = nextLow;
      high = nextHigh;
    }
    out[i] += down * low + up * high;
  }

  private applyCross(
    { strides, weights }: Cross,
    line: number,
    u: Float64Array,
    times: number,
    out: Float64Array,
  ): void {
    const weight = times * weights[line];
    if (weight === 0) return;
    const same = strides[0] + strides[1];
    const opposed = strides[0] - strides[1];
    for (let i = line * this.price.n, end = i + this.price.n; i < end; i++) {
      out[i] += weight * (u[i + same] + u[i - same] - u[i + opposed] - u[i - opposed]);
    }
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
  solve(r: Float64Array, x: Float64Array): void {
    // The price goes first. A factor's solve would carry its stiff terms to a line with no volatility to damp them.
    this.price.solve(r, x);
    for (const factor of this.factors) factor.solve(x);
  }
}
