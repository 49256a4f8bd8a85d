// Fields of value on one full tensor grid, from maturity back to today. As in QuantLib, the operator is set for each
// interval, and all that a contract does is a step condition. The sweep itself knows only the market.
import { localVolatility } from "../../market/surface/surface.js";
import { sum } from "../../math/vectors.js";
import type { Dynamics } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Leverages } from "./differences.js";
import { Resampler, setFallen } from "./fall.js";
import type { Layout } from "./layout.js";
import { setLeverages } from "./local-volatility.js";
import { type Loops, PLAIN_LOOPS } from "./loops.js";
import { type LocalTerms, Operator } from "./operator.js";
import type { Prices } from "./payoff.js";
import { type Reading, readToday, todayIndex } from "./readout.js";
import { hasRidge, ranksOf, sectorOf } from "./ridge.js";
import { simdLoops } from "./simd.js";
import { Stepper } from "./stepper.js";
import { GRADINGS } from "./time-steps.js";
import { escrowAt, isNetOfEscrow, moneySide, pays, type Period, statesToday, timelineOf } from "./timeline.js";

/** One time step, or one part of a damped start. */
export interface Step {
  /** The earlier end. */
  readonly time: number;
  readonly length: number;
  /** Whether it is, or is part of, the first after a kink. */
  readonly isFirst: boolean;
  /** Whether it passes the middle of the steps between two kinks. */
  readonly isHalfway: boolean;
  /** Whether the nodes stand for other prices than at its later end. */
  readonly isMoving: boolean;
}

export interface StepConditions {
  /**
   * On the date that ends a period. The fields hold what goes on beyond it, already carried back over the fall.
   * @param before the prices that the nodes stand for, just before the date
   * @param after those that they fall to, which an observation sees
   */
  onDate(period: Period, before: Prices, after: Prices): void;
  /** Whether a field needs no steps until the next date. */
  isIdle?(field: number): boolean;
  beforeStep?(step: Step): void;
  afterStep?(step: Step): void;
}

/**
 * The first step after a kink is taken in parts. As a rule these are Rannacher's two damped halves. With one factor the
 * variance may start near zero, where a damped step that long would be the largest error of all. The scheme for that
 * case damps well enough by itself, and only the finest modes are left to a short damped step.
 */
const START = {
  usual: { shares: [1 / 2, 1 / 2], damped: 2 },
  oneFactor: { shares: [1 / 32, 7 / 32, 24 / 32], damped: 1 },
  none: { shares: [1], damped: 0 },
};
/** Velocities closer than this are one. */
const SAME_VELOCITY = 1e-12;
/** Nodes that move less than this on a date have stayed. */
const SAME_PLACE = 1e-14;

/** The fastest loops that have room for a grid. Their arrays are its own until the next grid is made. */
function loopsFor({ origins, diagonals }: Layout, nodes: readonly Float64Array[], fields: number): Loops {
  const [n, ...counts] = nodes.map(({ length }) => length);
  const lines = counts.reduce((product, count) => product * count, 1);
  // Bounds on what it takes. By the node: 4 arrays for each stepper, and 3 to eliminate one asset's lines, or else one for
  // an obstacle and those of the diagonals. Then numbers by the line, and rows by the axis.
  const others = origins.length === 1 ? 3 : 1 + (diagonals.length > 1 ? 4 : diagonals.length);
  const byNode = (4 * fields + others) * ((lines + 1) * n + 3);
  const byAxis = 16 * sum(nodes.map(({ length }) => length + 3));
  return simdLoops(byNode + 7 * (lines + 3) + byAxis) ?? PLAIN_LOOPS;
}

export class Sweep {
  readonly operator: Operator;
  /** One for each field. */
  readonly steppers: readonly Stepper[];
  readonly periods: readonly Period[];
  /** Of each asset's nodes, in the period reached. */
  velocities: readonly number[] = [];
  /** The period reached. */
  private place = 0;
  private dynamics?: Dynamics;
  /** Each asset's state at each node, today. */
  private readonly states: readonly Float64Array[];
  private readonly prices: readonly Float64Array[];
  private readonly fallen: Float64Array[] = [];
  private readonly resamplers: Resampler[] = [];
  private readonly ranks?: readonly Float64Array[];
  private readonly isNet: boolean;
  /** For each asset, if volatility depends on the price: on a surface, or above an escrow that the states include. */
  private readonly leverages?: readonly Leverages[];

  /**
   * @param nodes of each axis, measured from the layout's origin
   * @param fields how many values are solved for together
   */
  constructor(
    readonly trade: ResolvedTrade,
    readonly layout: Layout,
    readonly nodes: readonly Float64Array[],
    fields = 1,
  ) {
    const { product, market } = trade;
    this.periods = timelineOf(trade);
    const [{ dynamics }] = this.periods;
    this.ranks = hasRidge(trade) ? ranksOf(trade, layout.origins, nodes) : undefined;
    this.operator = new Operator(loopsFor(layout, nodes, fields), dynamics.axes, nodes, {
      held: layout.origins.map(
        (_, i) => ({ lower: 0, upper: nodes[i].length - 1, open: -1 })[layout.meshes[i].closed ?? "open"],
      ),
      way: moneySide(product),
      diagonals: layout.diagonals,
      ranks: this.ranks,
      usualDiffusion: dynamics.axes[0].width ** 2 / (2 * product.maturity),
    });
    this.steppers = Array.from({ length: fields }, () => new Stepper(this.operator));
    this.states = layout.origins.map((origin, i) => {
      const states = nodes[i].slice();
      for (let j = 0; j < states.length; j++) states[j] = origin * Math.exp(states[j]);
      return states;
    });
    this.prices = this.states.map((states) => states.slice());
    this.isNet = isNetOfEscrow(trade);
    if (market.surfaces || (market.cashDividends?.model === "escrowed" && !this.isNet)) {
      this.leverages = this.states.map((states) => ({ ofVol: states.slice(), ofVariance: states.slice() }));
    }
  }

  /** How far an asset's nodes have moved, in their logarithm, at a time in the period reached. */
  private travelAt(asset: number, time: number): number {
    const [{ from, to }, { start, end }] = [this.periods[this.place], this.layout.periods[this.place].travels[asset]];
    return start + ((end - start) * (time - from)) / (to - from);
  }

  /** The prices that the nodes stand for at a time in the period reached. The next call overwrites them. */
  pricesAt(time: number): Prices {
    const period = this.periods[this.place];
    this.prices.forEach((prices, i) => {
      const scale = Math.exp(this.travelAt(i, time));
      const [states, escrow] = [this.states[i], this.isNet ? escrowAt(period, i, time) : 0];
      for (let j = 0; j < prices.length; j++) prices[j] = scale * states[j] + escrow;
    });
    return this.prices;
  }

  /** Of these prices in the period reached, today's node's for each asset that has had no volatility until its end. */
  surePrices(prices: Prices): (number | undefined)[] {
    const isSure = (asset: number) =>
      this.layout.periods.every(({ variances }, k) => k > this.place || variances[asset] === 0);
    return prices.map((axis, i) => (isSure(i) ? axis[todayIndex(this.nodes[i])] : undefined));
  }

  /** Carries the fields back over the dividends that end the period reached, or a move of the nodes, and returns the prices after them. */
  private fall(before: Prices): Prices {
    const { assets } = this.periods[this.place];
    const { travels } = this.layout.periods[this.place];
    const isLast = this.place === this.periods.length - 1;
    return before.map((prices, i) => {
      if (!pays(assets[i]) && Math.abs(travels[i].fallen - travels[i].end) <= SAME_PLACE) return prices;
      const after = (this.fallen[i] ??= prices.slice());
      setFallen(prices, assets[i].kept, assets[i].cash, this.layout.meshes[i].closed !== "lower", after);
      if (isLast || this.isNet) return after;
      const stride = this.nodes.reduce((size, { length }, k) => (k < i ? size * length : size), 1);
      const resampler = (this.resamplers[i] ??= new Resampler(this.states[i], stride));
      resampler.aim(after, Math.exp(-travels[i].fallen));
      for (const { u } of this.steppers) resampler.apply(u);
      return after;
    });
  }

  /** Each asset's slice in the period reached, and the log-moneyness of its origin at the two ends of that. */
  private slices() {
    const { from, to, assets } = this.periods[this.place];
    const middle = (from + to) / 2;
    return assets.map(({ drift, quantoDrift, variance }, i) => {
      const { slice, forward } = localVolatility(this.trade.market, i, middle);
      const shift = Math.log(this.layout.origins[i] / forward) + this.travelAt(i, middle);
      const pace = this.velocities[i] - (drift - quantoDrift);
      const vol = Math.sqrt(variance / (to - from));
      return { slice, vol, shiftAt: (time: number) => shift + pace * (time - middle), pace };
    });
  }

  /** What sets the operator for a time in the period reached, if it changes within that. */
  private updater(): ((time: number) => void) | undefined {
    const { leverages, nodes } = this;
    if (!leverages) return undefined;
    const period = this.periods[this.place];
    const slices = this.trade.market.surfaces && this.slices();
    const local = leverages.map((own, i): LocalTerms => ({
      leverages: own,
      quantoDrift: period.assets[i].quantoDrift,
    }));
    const update = (time: number) => {
      if (slices) {
        slices.forEach(({ slice, vol, shiftAt }, i) => setLeverages(slice, nodes[i], shiftAt(time), vol, leverages[i]));
      } else {
        // Only the part of a price above its escrow is random.
        this.pricesAt(time).forEach((prices, i) => {
          const [{ ofVol, ofVariance }, escrow] = [leverages[i], escrowAt(period, i, time)];
          for (let j = 0; j < prices.length; j++) ofVariance[j] = (ofVol[j] = Math.max(0, 1 - escrow / prices[j])) ** 2;
        });
      }
      this.operator.setLocal(local);
    };
    if (!slices?.every(({ pace }) => Math.abs(pace) <= SAME_VELOCITY)) return update;
    update(period.to);
    return undefined;
  }

  private enter(place: number): void {
    const { from, to, dynamics } = this.periods[(this.place = place)];
    const velocities = this.layout.periods[place].travels.map(({ start, end }) => (end - start) / (to - from));
    const isSteady = velocities.every((velocity, i) => Math.abs(velocity - this.velocities[i]) <= SAME_VELOCITY);
    if (isSteady && dynamics === this.dynamics) return;
    [this.velocities, this.dynamics] = [velocities, dynamics];
    this.operator.set(dynamics.terms, velocities);
  }

  private stepBack(fineness: number, conditions: StepConditions): void {
    const { operator, velocities } = this;
    const steppers = this.steppers.filter((_, field) => !conditions.isIdle?.(field));
    if (steppers.length === 0) return;
    const { from, to, isRough } = this.periods[this.place];
    const { steps: coarse, isDamped, shares: [first, last] } = this.layout.periods[this.place]; // prettier-ignore
    const { elapsed } = GRADINGS[this.layout.grading];
    const steps = coarse * fineness;
    const isMoving = this.isNet || velocities.some((velocity) => velocity !== 0);
    const start = operator.dimensions === 2 && velocities.length === 1 ? START.oneFactor : START.usual;
    const pace = (to - from) / (elapsed(last) - elapsed(first));
    const shareAt = (m: number) => (m === steps ? last : first + ((last - first) * m) / steps);
    const update = this.updater();
    let time = to;
    for (let m = 0; m < steps; m++) {
      // Equal steps must be equal to the last bit, so that one factorisation serves them all.
      const isEven = this.layout.grading === "even";
      const k = isEven ? (to - from) / steps : pace * (elapsed(shareAt(m + 1)) - elapsed(shareAt(m)));
      const isHalfway = shareAt(m) < 1 / 2 && shareAt(m + 1) >= 1 / 2;
      const { shares, damped } = m === 0 && isDamped ? start : START.none;
      for (let part = 0; part < shares.length; part++) {
        const length = shares[part] * k;
        update?.(time - length / 2);
        time -= length;
        const step = { time, length, isFirst: m === 0 && isRough, isHalfway, isMoving };
        conditions.beforeStep?.(step);
        for (const stepper of steppers) {
          if (part < damped) stepper.dampedStep(length);
          else stepper.step(length);
        }
        conditions.afterStep?.(step);
      }
    }
  }

  /** @param fineness of the time steps */
  run(fineness: number, conditions: StepConditions): void {
    for (let place = this.periods.length - 1; place >= 0; place--) {
      this.enter(place);
      const period = this.periods[place];
      const before = this.pricesAt(period.to);
      conditions.onDate(period, before, this.fall(before));
      this.stepBack(fineness, conditions);
    }
  }

  /** A field's value at today's spots, once the sweep has run. */
  read(field = 0): Reading {
    const { origins, hasObstacle } = this.layout;
    const { trade, nodes, ranks } = this;
    const today =
      ranks &&
      ranksOf(
        trade,
        origins,
        origins.map(() => Float64Array.of(0)),
      ).map(([rank]) => rank);
    const sector = ranks && today && sectorOf(ranks, today);
    return readToday(this.steppers[field].u, nodes, origins, statesToday(trade), hasObstacle, sector);
  }
}
