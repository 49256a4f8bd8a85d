// An option as step conditions on one field: its payoff, the holder's decisions, and a barrier. For a knock-in the field
// is what it lacks of the vanilla: a knock-out on the payoff less the rebate.
import { type Barrier, barrierOf, type Compound, isAmerican, type Product } from "../../products/product.js";
import { positivePart, wherePositive } from "../combination/kink.js";
import type { Floats } from "../simd/floats.js";
import { ExerciseBoundaryError } from "./exercise-boundary-error.js";
import { facesOf } from "./faces.js";
import { endAtFaces, Levels } from "./levels.js";
import { type Prices, setExercised, setSmoothExercised, setSmoothPayoff } from "./payoff.js";
import { todayIndex } from "./readout.js";
import { addPositivePart } from "./smoothing.js";
import type { Stepper } from "./stepper.js";
import type { Step, StepConditions, Sweep } from "./sweep.js";
import { moneySide, pays, type Period } from "./timeline.js";

/** A feature counts as smoothed out once it has had time to diffuse over about 1/√this of its own width. */
const SPREAD = 8;

export class OptionConditions implements StepConditions {
  private readonly product: Product;
  private readonly stepper: Stepper;
  private readonly isAmerican: boolean;
  /** The nodes on each asset's axis. */
  private readonly counts: readonly number[];
  /** Today's node on each axis, and its price line. */
  private readonly today: readonly number[];
  private readonly line: number;
  /** What exercise pays at each node of the assets' axes, at the time reached. It may be negative. */
  private readonly exercised: Float64Array;
  /** Room for one price line. */
  private readonly gain: Float64Array;
  private readonly chosen: Float64Array;
  private readonly obstacle?: Floats;
  readonly boundaryError?: ExerciseBoundaryError;

  constructor(private readonly sweep: Sweep) {
    const { trade, nodes, layout, operator, steppers } = sweep;
    [this.product, this.stepper, this.isAmerican] = [trade.product, steppers[0], isAmerican(trade.product)];
    this.counts = layout.origins.map((_, i) => nodes[i].length);
    this.exercised = new Float64Array(this.counts.reduce((size, count) => size * count));
    this.gain = new Float64Array(this.counts[0]);
    this.chosen = new Float64Array(this.counts[0]);
    this.today = nodes.map(todayIndex);
    this.line = this.today.slice(1).reduceRight((line, place, k) => line * nodes[k + 1].length + place, 0);
    if (!layout.hasObstacle) return;
    this.obstacle = operator.loops.floats(this.exercised.length);
    const today = { places: this.today, line: this.line };
    this.boundaryError = new ExerciseBoundaryError(operator.price, this.stepper, this.exercised, this.counts, today);
  }

  private setObstacle(prices: Prices, obstacle: Floats): void {
    const { exercised } = this;
    setExercised(this.product, prices, exercised);
    // Holding a worthless option at 0 would clip the grid's small negative errors, and so bias it.
    for (let i = 0; i < exercised.length; i++) obstacle[i] = exercised[i] > 0 ? exercised[i] : -Infinity;
  }

  /**
   * With one asset, sets u to kept · u + max(cash + scale · u, 0) on every price line.
   * @param strength the share of the kink's correction on each line
   */
  private choose(kept: number, cash: Float64Array, scale: number, strength = (_line: number) => 1): void {
    const { u } = this.stepper;
    const { n, lines } = this.sweep.operator.price;
    const { gain, chosen } = this;
    for (let line = 0, start = 0; line < lines; line++, start += n) {
      for (let j = 0; j < n; j++) gain[j] = cash[j] + scale * u[start + j];
      positivePart(gain, chosen, 0, strength(line));
      for (let j = 0; j < n; j++) u[start + j] = kept * u[start + j] + chosen[j];
    }
  }

  private expire(prices: Prices): void {
    if (this.product.payoff.kind === "digital")
      return this.stepper.u.set(new Levels(this.product, prices).paidBelow(Infinity));
    if (prices.length > 1) return setSmoothPayoff(this.product, prices, this.stepper.u);
    setExercised(this.product, prices, this.exercised);
    this.choose(0, this.exercised, 0);
  }

  /** The holder takes the payoff where that is worth more. The kink is corrected only as far as it has time to spread. */
  private exercise(period: Period, prices: Prices): void {
    const { product, exercised, sweep, today } = this;
    const { since, variances } = sweep.layout.periods[sweep.periods.indexOf(period)];
    const spreads = variances.map((variance, i) => (SPREAD / 2) * variance * sweep.operator.stiffness(i, today[i]));
    if (prices.length > 1) {
      const { u } = this.stepper;
      setSmoothExercised(product, prices, exercised);
      for (let i = 0; i < u.length; i++) exercised[i] -= u[i];
      return addPositivePart(exercised, this.counts, u, spreads);
    }
    const { diffusion, lines } = sweep.operator.price;
    const rate = SPREAD * sweep.operator.stiffness(0, today[0]) * since;
    setExercised(product, prices, exercised);
    this.choose(1, exercised, -1, (line) => -Math.expm1(lines > 1 ? -rate * diffusion[line] : -spreads[0]));
  }

  /**
   * A call is max(inner − strike, 0), and a put is that less the inner option, plus the strike. On the inner option's own
   * maturity its payoff stands in for it, which is smooth where the outer kink falls.
   */
  private decideOuter({ direction, strike }: Compound, isExpiring: boolean): void {
    const cash = this.exercised.map((paid) => (isExpiring ? paid : 0) - strike);
    this.choose(direction < 0 ? -1 : 0, cash, isExpiring ? 0 : 1);
    if (direction < 0) this.stepper.u.forEach((value, i, u) => (u[i] = value + strike));
  }

  /** Ends the option at the barrier, and where a fall carries the price through it. An American exercises just before. */
  private knockOut({ kind, side, level, rebate = 0 }: Barrier, before: Prices, fallen: Prices): void {
    const [{ u }, [after], atHit] = [this.stepper, fallen, kind === "knockOut" ? rebate : 0];
    if (fallen.length > 1) {
      const floors = facesOf(this.sweep.trade)?.map(({ price }, i) => (fallen[i] === before[i] ? 0 : price));
      return endAtFaces(u, this.sweep.layout.meshes, fallen, floors ?? [], atHit);
    }
    const { n, held } = this.sweep.operator.price;
    if (this.isAmerican) setExercised(this.product, before, this.exercised);
    if (side < 0 && after !== before[0]) {
      const [ended, gain, kept] = [0, 1, 2].map(() => new Float64Array(n));
      if (this.isAmerican) positivePart(this.exercised.map((paid) => paid - atHit), ended, 0, 1); // prettier-ignore
      for (let j = 0; j < n; j++) ended[j] += atHit;
      const room = after.map((price) => price - level);
      for (let start = 0; start < u.length; start += n) {
        for (let j = 0; j < n; j++) gain[j] = u[start + j] - ended[j];
        wherePositive(room, gain, kept, 0, 1);
        for (let j = 0; j < n; j++) u[start + j] = ended[j] + kept[j];
      }
    }
    for (let i = held; i < u.length; i += n) u[i] = this.isAmerican ? Math.max(atHit, this.exercised[held]) : atHit;
  }

  /** Ends the option where the underlying is past a barrier on one of its dates. At maturity the field holds the payoff. */
  private watch({ kind, side, level, rebate = 0 }: Barrier, prices: Prices, isExpiring: boolean): void {
    const [{ u }, { product }] = [this.stepper, this];
    const levels = new Levels(product, prices);
    // For one asset it is a level of the spot.
    const edge = prices.length > 1 ? level : level * product.underlying.weights[0];
    const ended = side < 0 ? levels.above(edge).map((share) => 1 - share) : levels.above(edge);
    if (!isExpiring) {
      const atHit = kind === "knockOut" ? rebate : 0;
      for (let i = 0; i < u.length; i++) u[i] += ended[i] * (atHit - u[i]);
      return;
    }
    const below = levels.paidBelow(edge);
    for (let i = 0; i < u.length; i++) {
      u[i] = (side < 0 ? u[i] - below[i] : below[i] - (kind === "knockIn" ? rebate : 0)) + ended[i] * rebate;
    }
  }

  onDate(period: Period, before: Prices, after: Prices): void {
    const { product, obstacle } = this;
    const isExpiring = period === this.sweep.periods.at(-1);
    const sides = period.assets.flatMap((asset, i) => (pays(asset) ? [moneySide(product, i)] : []));
    const mayPreempt = this.isAmerican && sides.includes(1);
    // Where every fall would cost the holder, an American that expires today is exercised before them.
    const preempts = isExpiring && mayPreempt && !sides.includes(-1);
    if (isExpiring) this.expire(preempts ? before : after);
    else if (period.events.some(({ kind }) => kind === "exercise")) this.exercise(period, after);
    if (mayPreempt && !preempts) this.exercise(period, before);
    for (const event of period.events) if (event.kind === "compound") this.decideOuter(event, isExpiring);
    const barrier = barrierOf(product);
    const { rebate = 0 } = isExpiring && barrier?.kind === "knockIn" ? barrier : {};
    if (rebate) this.stepper.u.forEach((value, i, u) => (u[i] = value - rebate));
    if (barrier?.isContinuous && period.isRough) this.knockOut(barrier, before, after);
    else if (barrier && period.events.some(({ kind }) => kind === barrier.kind)) this.watch(barrier, after, isExpiring);
    if (!obstacle) return;
    this.setObstacle(before, obstacle);
    if (sides.length > 0) this.stepper.force.fill(0);
  }

  beforeStep({ time, isFirst, isMoving }: Step): void {
    const { obstacle } = this;
    if (!obstacle) return;
    if (isMoving) this.setObstacle(this.sweep.pricesAt(time), obstacle);
    // The first step allows no exercise. The obstacle would cut off the kink's correction before it had spread, which is
    // noisier than the premium lost, a term of third order.
    this.stepper.obstacle = isFirst ? undefined : obstacle;
  }

  afterStep({ time, length, isHalfway }: Step): void {
    const { boundaryError, sweep } = this;
    if (!boundaryError) return;
    if (isHalfway) boundaryError.noteHalfway();
    const speed = Math.hypot(...sweep.velocities);
    if (speed === 0) return;
    // How nearly all paths pass a standing boundary within one step, if they do so at this time.
    const spread = sweep.operator.diffusionOn(this.line) * Math.max(0, time);
    boundaryError.noteStep(length, Math.exp((-SPREAD * spread) / (speed * length) ** 2));
  }
}
