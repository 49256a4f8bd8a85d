// One option on one full tensor grid, from its maturity back to today.
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { Dynamics } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, compoundOf, isAmerican, type Product } from "../../products/product.js";
import { positivePart } from "../combination/kink.js";
import type { Floats } from "../simd/floats.js";
import { ExerciseBoundaryError, type Today } from "./exercise-boundary-error.js";
import { datesOf, type Layout } from "./layout.js";
import { type Loops, PLAIN_LOOPS } from "./loops.js";
import { Operator } from "./operator.js";
import { type Reading, readToday, todayIndex } from "./readout.js";
import { simdLoops } from "./simd.js";
import { moneySide } from "./spans.js";
import { Stepper } from "./stepper.js";

/**
 * The first step after a kink is taken in parts. As a rule these are Rannacher's two damped halves. With one factor the
 * variance may start near zero, where a damped step that long would be the largest error of all. The scheme for that
 * case damps well enough by itself, and only the finest modes are left to a short damped step.
 */
const START = {
  usual: { shares: [1 / 2, 1 / 2], damped: 2 },
  oneFactor: { shares: [1 / 32, 7 / 32, 24 / 32], damped: 1 },
};
/**
 * The share of a period that has passed, going back, after a share of its steps. A jump in the payoff needs short steps
 * at first. So does an exercise boundary, which starts out like √τ; and a spot next to it is decided by the last few.
 */
const GRADING = {
  barrier: (s: number) => s ** 1.25,
  american: (s: number) => 1 - (1 - s * s) ** 2,
};
/** A feature counts as smoothed out once it has had time to diffuse over about 1/√this of its own width. */
const SPREAD = 8;

/** The fastest loops that have room for a grid. Their arrays are its own until the next grid is made. */
function loopsFor({ terms }: Dynamics, nodes: readonly Float64Array[]): Loops {
  const [n, ...counts] = nodes.map(({ length }) => length);
  const lines = counts.reduce((product, count) => product * count, 1);
  // Bounds on what it takes: the stepper's 4 fields and the elimination's 3, numbers by the line, and rows by the axis.
  const fields = 7 * ((lines + 1) * n + 3);
  const byLine = (5 + counts.length + terms.length) * (lines + 3);
  const byAxis = 10 * sum(nodes.map(({ length }) => length + 3));
  return simdLoops(fields + byLine + byAxis) ?? PLAIN_LOOPS;
}

export class Sweep {
  private readonly product: Product;
  private readonly operator: Operator;
  private readonly stepper: Stepper;
  private readonly velocity: number;
  /** The underlying at each node of a price line, today. */
  private readonly underlying: Float64Array;
  /** What exercise pays there, at the time reached. It may be negative. */
  private readonly exercised: Float64Array;
  private readonly today: Today;
  /** Only an American has these. */
  private readonly obstacle?: Floats;
  private readonly boundaryError?: ExerciseBoundaryError;

  constructor(
    trade: ResolvedTrade,
    private readonly layout: Layout,
    private readonly nodes: readonly Float64Array[],
  ) {
    const n = nodes[0].length;
    const product = (this.product = trade.product);
    const [[spot], [weight]] = [trade.market.spots, product.underlying.weights];
    const held = { lower: 0, upper: n - 1, open: -1 }[layout.meshes[0].closed ?? "open"];
    this.velocity = layout.travel / product.maturity;
    const dynamics = dynamicsOf(trade);
    const loops = loopsFor(dynamics, nodes);
    this.operator = new Operator(loops, dynamics, nodes, {
      velocity: this.velocity,
      held,
      way: moneySide(product),
      usualDiffusion: dynamics.axes[0].width ** 2 / (2 * product.maturity),
    });
    const prices = nodes[0].map((x) => spot * Math.exp(x));
    this.underlying = prices.map((price) =>
      product.underlying.kind === "geometric" ? price ** weight : weight * price,
    );
    this.exercised = new Float64Array(n);
    const [first, ...places] = nodes.map(todayIndex);
    this.today = { spot: first, line: places.reduceRight((line, place, k) => line * nodes[k + 1].length + place, 0) };
    this.stepper = new Stepper(this.operator);
    if (!isAmerican(product)) return;
    this.obstacle = loops.floats(n);
    this.boundaryError = new ExerciseBoundaryError(this.operator.price, this.stepper, this.exercised, this.today);
  }

  private moveTo(time: number): void {
    const { product, underlying, exercised, obstacle } = this;
    const [{ kind, weights }, { direction, strike }] = [product.underlying, product.payoff];
    const moved = Math.exp(this.velocity * time * (kind === "geometric" ? weights[0] : 1));
    for (let j = 0; j < exercised.length; j++) {
      exercised[j] = direction * (moved * underlying[j] - strike);
      // Holding a worthless option at 0 would clip the grid's small negative errors, and so bias it.
      if (obstacle) obstacle[j] = exercised[j] > 0 ? exercised[j] : -Infinity;
    }
  }

  /**
   * Sets u to kept · u + max(cash + scale · u, 0) on every price line.
   * @param strength the share of the kink's correction on each line
   */
  private choose(kept: number, cash: Float64Array, scale: number, strength = (_line: number) => 1): void {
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

  /**
   * What the holder decides on a date.
   * @param since the time since the date before it, or since today
   */
  private decide(date: number, since: number): void {
    const [{ maturity }, compound] = [this.product, compoundOf(this.product)];
    const { diffusion, differences } = this.operator.price;
    this.moveTo(date);
    if (date === maturity) {
      this.choose(0, this.exercised, 0);
    } else if (date !== compound?.time) {
      // The kink's correction is applied only as far as it has time to spread over its cell.
      const rate = SPREAD * differences.second.up[this.today.spot];
      this.choose(1, this.exercised, -1, (line) => -Math.expm1(-rate * diffusion[line] * since));
    }
    if (date !== compound?.time) return;
    // A call is max(inner − strike, 0), and a put is that less the inner option, plus the strike. On the inner option's
    // own maturity its payoff stands in for it, which is smooth where the outer kink falls.
    const [isPut, outerStrike] = [compound.direction < 0, compound.strike];
    const cash = this.exercised.map((paid) => (date === maturity ? paid : 0) - outerStrike);
    this.choose(isPut ? -1 : 0, cash, date === maturity ? 0 : 1);
    if (isPut) this.stepper.u.forEach((value, i, u) => (u[i] = value + outerStrike));
  }

  /** How nearly all paths pass a standing boundary within one step, if they do so at this time. */
  private sharpness(time: number, k: number): number {
    const spread = this.operator.price.diffusion[this.today.line] * Math.max(0, time);
    return Math.exp((-SPREAD * spread) / (this.velocity * k) ** 2);
  }

  private stepBack(from: number, to: number, steps: number, isDamped: boolean): void {
    const { stepper, obstacle, boundaryError } = this;
    const elapsed = obstacle ? GRADING.american : barrierOf(this.product) && GRADING.barrier;
    const isMoving = obstacle && this.velocity !== 0;
    const start = this.operator.dimensions === 2 ? START.oneFactor : START.usual;
    let time = to;
    const advance = (k: number, damps: boolean) => {
      time -= k;
      if (isMoving) this.moveTo(time);
      if (damps) stepper.dampedStep(k);
      else stepper.step(k);
      if (isMoving) boundaryError?.noteStep(k, this.sharpness(time, k));
    };
    for (let m = 0; m < steps; m++) {
      // The first step allows no exercise. The obstacle would cut off the kink's correction before it had spread,
      // which is noisier than the premium lost, a term of third order.
      if (m === 1) stepper.obstacle = obstacle;
      const k = (to - from) * (elapsed ? elapsed((m + 1) / steps) - elapsed(m / steps) : 1 / steps);
      if (m === 0 && isDamped) start.shares.forEach((share, part) => advance(share * k, part < start.damped));
      else advance(k, false);
      if (m + 1 === Math.ceil(steps / 2)) boundaryError?.noteHalfway();
    }
  }

  /** @param fineness of the time steps */
  run(fineness: number): Reading {
    const { steps } = this.layout;
    const dates = datesOf(this.product);
    for (let period = dates.length - 1; period >= 0; period--) {
      const [from, to] = [dates[period - 1] ?? 0, dates[period]];
      this.decide(to, to - from);
      // Exercise dates as close as one step leave only slight kinks, but each renews the jump at a barrier.
      const isDamped = period === dates.length - 1 || steps[period] > 1 || barrierOf(this.product) !== undefined;
      this.stepBack(from, to, steps[period] * fineness, isDamped);
    }
    return readToday(this.stepper.u, this.nodes, this.boundaryError?.total());
  }
}
