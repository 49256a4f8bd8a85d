// One option on one full tensor grid, from its maturity back to today.
import { dynamicsOf } from "../../models/dynamics.js";
import { direction } from "../../trade/payoff.js";
import type { ValidTrade } from "../../trade/trade.js";
import { positivePart } from "../combination/kink.js";
import { datesOf, type Layout } from "./layout.js";
import { Operator } from "./operator.js";
import { type Reading, readToday, todayIndex } from "./readout.js";
import { Stepper } from "./stepper.js";

const T = (globalThis as any).TUNE ?? {};
/**
 * The first step after a kink is taken in these shares, of which the first is damped. A longer damped step would be
 * the largest error of all where the variance starts near zero.
 */
const RAMP = [1 / 32, 7 / 32, 24 / 32];
/** Where a payoff jumps or an exercise boundary starts, the time from maturity is this power of the step's number. */
const GRADING = 1.25;
/** A kink's correction is applied in full only if it has time to spread over about 1/√this of a cell. */
const SPREAD = T.spread ?? 8;

export class Sweep {
  private readonly operator: Operator;
  private readonly stepper: Stepper;
  /** The underlying at each node of a price line, today. */
  private readonly underlying: Float64Array;
  /** What exercise pays there, at the time reached. It may be negative. */
  private readonly exercised: Float64Array;
  private readonly obstacle?: Float64Array;

  constructor(
    private readonly trade: ValidTrade,
    private readonly layout: Layout,
    private readonly nodes: readonly Float64Array[],
  ) {
    const n = nodes[0].length;
    const [[spot], [weight]] = [trade.spots, trade.weights];
    const held = { lower: 0, upper: n - 1, open: -1 }[layout.meshes[0].closed ?? "open"];
    this.operator = new Operator(dynamicsOf(trade), nodes, layout.velocity, held);
    const prices = nodes[0].map((x) => spot * Math.exp(x));
    this.underlying = prices.map((price) => (trade.payoff === "geometric" ? price ** weight : weight * price));
    this.exercised = new Float64Array(n);
    if (trade.exercise === "american") this.obstacle = new Float64Array(n);
    this.stepper = new Stepper(this.operator, this.obstacle);
  }

  private moveTo(time: number): void {
    const { trade, underlying, exercised, obstacle } = this;
    const moved = Math.exp(this.layout.velocity * time * (trade.payoff === "geometric" ? trade.weights[0] : 1));
    const sign = direction(trade);
    for (let j = 0; j < exercised.length; j++) {
      exercised[j] = sign * (moved * underlying[j] - trade.strike);
      // Holding a worthless option at 0 would clip the grid's small negative errors, and so bias it.
      if (obstacle) obstacle[j] = exercised[j] > 0 ? exercised[j] : -Infinity;
    }
  }

  /**
   * Sets u to kept · u + max(cash + scale · u, 0) on every price line.
   * @param strength the share of the kink's correction on each line
   */
  private choose(kept: number, cash: Float64Array, scale: number, strength: (line: number) => number): void {
    const { u } = this.stepper;
    const { n, lines, held } = this.operator.price;
    const [gain, chosen] = [new Float64Array(n), new Float64Array(n)];
    for (let line = 0, start = 0; line < lines; line++, start += n) {
      for (let j = 0; j < n; j++) gain[j] = cash[j] + scale * u[start + j];
      positivePart(gain, chosen, 0, strength(line));
      for (let j = 0; j < n; j++) u[start + j] = kept * u[start + j] + chosen[j];
      // The holder exercises an instant before the knock-out, if the option allows it.
      if (held >= 0) u[start + held] = this.obstacle ? Math.max(0, this.exercised[held]) : 0;
    }
  }

  /** What the holder decides on a date. @param since the time since the date before it, or since today */
  private decide(date: number, since: number): void {
    const { maturity, outerType, outerStrike = 0, outerMaturity } = this.trade;
    const { diffusion, differences } = this.operator.price;
    this.moveTo(date);
    if (date === maturity) {
      // A compound that expires with its inner option has only the outer kink, unless its strike is 0.
      this.choose(0, this.exercised, 0, () => Number(date !== outerMaturity));
    } else if (date !== outerMaturity) {
      const rate = SPREAD * differences.second.up[todayIndex(this.nodes[0])];
      this.choose(1, this.exercised, -1, (line) => -Math.expm1(-rate * diffusion[line] * since));
    }
    if (date === outerMaturity) {
      const sign = outerType === "call" ? 1 : -1;
      this.choose(
        0,
        this.exercised.map(() => -sign * outerStrike),
        sign,
        () => 1,
      );
    }
  }

  private stepBack(from: number, to: number, steps: number, isDamped: boolean): void {
    const { stepper, obstacle } = this;
    const isGraded = obstacle || this.trade.barrierType;
    const isMoving = obstacle && this.layout.velocity !== 0;
    let time = to;
    const advance = (k: number, damps: boolean) => {
      time -= k;
      if (isMoving) this.moveTo(time);
      if (damps) stepper.dampedStep(k);
      else stepper.step(k);
    };
    for (let m = 0; m < steps; m++) {
      const k = (to - from) * (isGraded ? ((m + 1) / steps) ** GRADING - (m / steps) ** GRADING : 1 / steps);
      if (m === 0 && isDamped) RAMP.forEach((share, part) => advance(share * k, part === 0));
      else advance(k, false);
    }
  }

  /**
   * Next to the exercise boundary a grid snaps that boundary to a node. Several grids may then agree that the holder
   * exercises, and all be wrong by a share of the premium's second difference.
   */
  private boundaryDoubt(): number {
    const { obstacle, nodes } = this;
    if (!obstacle) return 0;
    const { u } = this.stepper;
    const places = nodes.map(todayIndex);
    const premium = (axis: number, offset: number) => {
      const at = places.map((place, k) =>
        k === axis ? Math.max(0, Math.min(nodes[k].length - 1, place + offset)) : place,
      );
      return u[at.reduceRight((index, place, k) => index * nodes[k].length + place)] - this.exercised[at[0]];
    };
    const doubts = nodes.map((_, axis) => {
      const near = [-2, -1, 0, 1, 2].map((offset) => premium(axis, offset));
      if (near.every((value) => value !== 0)) return 0;
      return Math.max(...[1, 2, 3].map((j) => Math.abs(near[j - 1] - 2 * near[j] + near[j + 1])));
    });
    return Math.max(...doubts);
  }

  /** @param fineness of the time steps */
  run(fineness: number): Reading {
    const { steps } = this.layout;
    const dates = datesOf(this.trade);
    for (let period = dates.length - 1; period >= 0; period--) {
      const [from, to] = [dates[period - 1] ?? 0, dates[period]];
      this.decide(to, to - from);
      // Exercise dates as close as one step leave only slight kinks.
      this.stepBack(from, to, steps[period] * fineness, period === dates.length - 1 || steps[period] > 1);
    }
    return { ...readToday(this.stepper.u, this.nodes), doubt: this.boundaryDoubt() };
  }
}
