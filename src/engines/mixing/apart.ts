// A best or a worst, when each asset has a normal of its own left open. They are then independent, so the chance that all are
// past a level is a product, and an option is an integral of that over the levels. A lattice with a random shift sums it
// without bias. That smooths every tie, where one factor can smooth only a few.
import { spectrum } from "../../covariance/factor.js";
import { exp } from "../../math/exp.js";
import { cdf } from "../../math/normal.js";
import type { Matrix } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { isRainbow } from "../../products/product.js";
import { LANES } from "../paths/loops.js";
import { type Lines, Valuation } from "./valuation.js";
import { toChances } from "./rows.js";

export const LEVELS = 7;
/** In deviations. The chance beyond is 1e-9. */
const REACH = 6;
/** Stands for no lift at all. */
const LEAST_LIFT = 1e-100;
/** With fewer assets, or a smaller share, one factor does as well on an option. */
const LEAST = { assets: 4, share: 0.1 };
/** Of the largest share that leaves a covariance. The rest is room for the excesses and for bumps. */
const SAFE = 0.95;

/**
 * The share of each asset's conditional variance that is left open as its own, or 0 to leave one factor open instead.
 * @param rest see `Ties`
 */
export function shareApart({ product: { underlying, payoff } }: ResolvedTrade, rest: Matrix): number {
  if (!isRainbow(underlying.kind) || (payoff.kind === "vanilla" && rest.length < LEAST.assets)) return 0;
  if (rest.some((row, i) => !(row[i] > 1e-6))) return 0;
  const correlation = rest.map((row, i) => row.map((entry, j) => entry / Math.sqrt(rest[i][i] * rest[j][j])));
  const share = SAFE * Math.min(...spectrum(correlation).values);
  return share >= LEAST.share ? share : 0;
}

/** It works in y = sign × log price, in which the underlying is the least. */
export class OfAssetsApart extends Valuation {
  private readonly level: number;
  /** Of the lane at hand: each asset's y and 1 over its deviation, and its chance of being above each level. */
  private readonly centres: Float64Array;
  private readonly scales: Float64Array;
  private readonly chances: Float64Array;
  private readonly levels = new Float64Array(LEVELS + 1);

  /** @param sign 1 for the worst, and −1 for the best */
  constructor(
    trade: ResolvedTrade,
    private readonly offsets: Float64Array,
    private readonly sign: number,
  ) {
    super(trade);
    this.level = sign * Math.log(Math.max(0, this.strike));
    [this.centres, this.scales] = [offsets.slice(), offsets.slice()];
    this.chances = new Float64Array((LEVELS + 1) * offsets.length);
  }

  /** For the first so many levels, `chances` then begins with the chance that the option would pay if struck there. */
  private findChances(count: number): void {
    const { centres, scales, chances, levels } = this;
    const d = centres.length;
    for (let j = 0, at = 0; j < count; j++)
      for (let i = 0; i < d; i++) chances[at++] = (centres[i] - levels[j]) * scales[i];
    toChances(chances, count * d);
    for (let j = 0, at = 0; j < count; j++) {
      let all = 1;
      for (let i = 0; i < d; i++) all *= chances[at++];
      chances[j] = this.sign * this.direction > 0 ? all : 1 - all;
    }
  }

  follow({ logs, lifts }: Lines, drawn: Float64Array): void {
    const { offsets, sign, level, centres, scales, chances, levels, values } = this;
    const way = sign * this.direction;
    for (let lane = 0; lane < LANES; lane++) {
      let low = Infinity, high = Infinity; // prettier-ignore
      for (let i = 0, at = lane; i < offsets.length; i++, at += LANES) {
        const lift = lifts[at] + LEAST_LIFT, centre = (centres[i] = sign * (offsets[i] + logs[at])); // prettier-ignore
        scales[i] = 1 / lift;
        low = Math.min(low, centre - lift * (REACH + lift));
        high = Math.min(high, centre + lift * (REACH + lift));
      }
      if (this.perMass === 0) {
        levels[0] = level;
        this.findChances(1);
        values[lane] = this.perChance * chances[0];
        continue;
      }
      // From the strike to `start` the option is sure to pay.
      const start = way > 0 ? Math.max(level, low) : Math.min(level, high);
      const width = way > 0 ? high - start : start - low;
      let total = Math.abs(exp(sign * start) - this.strike);
      if (width > 0) {
        const spacing = width / LEVELS, shift = cdf(drawn[lane]); // prettier-ignore
        levels[0] = start;
        for (let j = 0; j < LEVELS; j++) levels[j + 1] = start + way * (j + shift) * spacing;
        this.findChances(LEVELS + 1);
        // The first term has the mean 0, and takes off the noise of the lattice's end.
        total += spacing * (shift - 0.5) * chances[0] * exp(sign * start);
        for (let j = 1; j <= LEVELS; j++) total += spacing * chances[j] * exp(sign * levels[j]);
      }
      values[lane] = Math.abs(this.perMass) * total;
    }
  }
}
