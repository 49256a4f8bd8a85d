// One part of a trade as an initial value problem, in a frame that moves with the constant drift. The frame and the
// payoff are frozen: a bumped trade changes only the generator and the point at which the solution is read.
import { dot, sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { blurred, moderateMoment, perYear } from "../../models/jumps.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, compoundOf } from "../../products/product.js";
import { type Frame, frameOf } from "./frame.js";
import { type Leg, legsOf, type Part } from "./parts.js";
import type { Generator } from "./products.js";
import { coefficientAt, overSpan, transformed } from "./transform.js";

/** A function on the space, as a function along the first axis for each point of the others. `point[0]` is ignored. */
export type Lines = (point: readonly number[]) => (z: number) => number;

/** Ratios of legs are capped at the exponential of this, so that their sums stay finite. */
const LARGEST_EXPONENT = 300;

/** How far the neighbours are: in standard deviations of a z axis, and as a share of the way to a factor's nearer end. */
const NEAR = { price: 0.35, factor: 0.15 };

export class Claim {
  readonly maturity: number;
  readonly assets: number;
  readonly frame: Frame;
  readonly generator: Generator;
  /** How far the bulk of the paths goes along each z axis until maturity, by the constant drift. */
  readonly drifts: readonly number[];
  /** How far the frame goes: as far, unless a barrier holds it still. */
  readonly shifts: readonly number[];
  /** Where the trade stands. */
  readonly today: readonly number[];
  /** What a solution of 1 adds to the price. */
  readonly worth: number;
  /** About the logarithm of how much a moving volatility makes the solution grow, as it does a product of powers. */
  readonly swelling: number;
  private readonly legs: readonly Leg[];
  private readonly unit: Leg;

  constructor(
    readonly trade: ResolvedTrade,
    readonly part: Part,
  ) {
    const maturity = (this.maturity = trade.product.maturity);
    this.assets = trade.market.spots.length;
    const dynamics = dynamicsOf(trade);
    this.frame = frameOf(trade, dynamics);
    this.legs = legsOf(trade);
    this.unit = this.legs[part.unit];
    const generator = (this.generator = this.generatorOf(trade));
    this.drifts = this.frame.rows.map((row, a) => {
      const byJumps = perYear(generator.jumps, a, (size) => moderateMoment(size, 1, Math.hypot(...row)));
      return maturity * (coefficientAt(generator, a, 1) + blurred(generator.jumps, a, maturity) * byJumps);
    });
    this.shifts = this.drifts.map((drift) => (part.kind === "knockOut" ? 0 : drift));
    this.today = this.startOf(trade).point;
    this.worth = this.amount * overSpan(generator, maturity, this.shifts).growth;
    const loads = this.unit.powers.map((power, i) => power * dynamics.axes[i].width);
    const convexity = loads.map((load, i) => load * (dot(trade.market.correlation[i], loads) - dynamics.axes[i].width));
    this.swelling = part.kind === "plain" && dynamics.axes.length > loads.length ? sum(convexity) / 2 : 0;
  }

  /** What the unit of account is worth today. */
  get amount(): number {
    return Math.abs(this.unit.amount);
  }

  generatorOf(bumped: ResolvedTrade): Generator {
    return transformed(dynamicsOf(bumped), this.unit.powers, this.frame.rows);
  }

  /** Where a trade stands today, and what the unit of account is worth there. */
  startOf(bumped: ResolvedTrade): { point: number[]; unit: number } {
    const { spots } = lawOf(this.trade);
    const moves = lawOf(bumped).spots.map((spot, i) => Math.log(spot / spots[i]));
    const factors = dynamicsOf(bumped).axes.slice(moves.length);
    return {
      point: [...this.frame.rows.map((row) => dot(row, moves)), ...factors.map(({ today }) => today)],
      unit: this.amount * Math.exp(dot(this.unit.powers, moves)),
    };
  }

  /** Where the barrier of a knock-out lies on the first axis. Other parts have none. */
  get wall(): number | undefined {
    const [barrier, { spots }] = [barrierOf(this.trade.product)?.level ?? 0, this.trade.market];
    return this.part.kind === "knockOut" ? this.frame.rows[0][0] * Math.log(barrier / spots[0]) : undefined;
  }

  /** The share of the trade's life after which the part pays. */
  get lifeShare(): number {
    return this.part.kind === "compound" ? (compoundOf(this.trade.product)?.time ?? 0) / this.maturity : 1;
  }

  /** How far along the first axis the paths spread until then. */
  get spread(): number {
    return Math.sqrt(this.lifeShare);
  }

  /** A point on each side of today's, along each axis. Today's own stands in for one that is past the barrier. */
  neighbours(): number[][] {
    const { trade, frame, today: point, wall = Infinity } = this;
    const factors = dynamicsOf(trade).axes.slice(this.assets);
    const distances = [
      ...frame.rows.map(() => NEAR.price * this.spread),
      ...factors.map(({ lower, today, upper }) => NEAR.factor * Math.min(today - lower, upper - today)),
    ];
    return distances.flatMap((distance, axis) =>
      [-distance, distance].map((offset) =>
        axis === 0 && offset / wall >= 1 ? [...point] : point.map((x, a) => (a === axis ? x + offset : x)),
      ),
    );
  }

  /** Each leg, as this part receives it, over the unit of account: sign · exp(level + slope · z) along the first axis. */
  legsAlong(point: readonly number[], elapsed = 1): { sign: number; level: number; slope: number }[] {
    const { loadings } = this.frame;
    const own = loadings[this.part.unit];
    return this.legs.map(({ amount }, k) => {
      let level = Math.log(Math.abs(amount / this.unit.amount));
      for (let a = 0; a < own.length; a++)
        level += (loadings[k][a] - own[a]) * ((a && point[a]) + elapsed * this.shifts[a]);
      return { sign: this.part.side * Math.sign(amount), level, slope: loadings[k][0] - own[0] };
    });
  }

  /** The payoff is the positive part of this, which is at most 1. */
  readonly gain: Lines = (point) => {
    const moving: ReturnType<Claim["legsAlong"]> = [];
    let fixedIn = 0, fixedOut = 0; // prettier-ignore
    for (const leg of this.legsAlong(point)) {
      if (leg.slope !== 0) moving.push(leg);
      else if (leg.sign > 0) fixedIn += ratio(leg.level);
      else fixedOut += ratio(leg.level);
    }
    return (z) => {
      let received = fixedIn, given = fixedOut; // prettier-ignore
      for (let k = 0; k < moving.length; k++) {
        const size = ratio(moving[k].level + moving[k].slope * z);
        if (moving[k].sign > 0) received += size;
        else given += size;
      }
      return 1 - given / received;
    };
  };
}

export function ratio(exponent: number): number {
  return Math.exp(Math.min(exponent, LARGEST_EXPONENT));
}
