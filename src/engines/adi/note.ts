// A note as two sweeps. The first values it as if it were knocked in. The second values its protection, which is what it is
// worth beyond that while it is not. The protection ends at the barrier, so its grid stops there if the watch is continuous.
// A note that cannot be knocked in before maturity takes one sweep.
import { sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import {
  barrierOf,
  eventsOf,
  type IssuerCall,
  type Observation,
  type Product,
  type Redemption,
} from "../../products/product.js";
import { type Claim, outcomeClaims, paymentsOf } from "./claims.js";
import { facesOf, type Shifted } from "./faces.js";
import type { Layout } from "./layout.js";
import { endAtFaces, Levels, sharesPositive } from "./levels.js";
import { type Memory, memoryOf, type Mixture } from "./memory.js";
import type { Prices } from "./payoff.js";
import type { Reading } from "./readout.js";
import { sharesClear } from "./sampled-barrier.js";
import { addPositivePart } from "./smoothing.js";
import { type StepConditions, Sweep } from "./sweep.js";
import { pays, type Period } from "./timeline.js";

/** What a sweep values: the note once knocked in, its protection, or the note before any knock-in. */
export type Role = "knockedIn" | "protection" | "whole";

export function rolesOf(product: Product): Role[] {
  const barrier = barrierOf(product);
  if (product.state?.isKnockedIn) return ["knockedIn"];
  return barrier && (barrier.isContinuous || barrier.time < product.maturity) ? ["knockedIn", "protection"] : ["whole"];
}

/** What the sweeps on one grid hand on to each other, by the date and the field. */
interface Records {
  /** The value of going on past a call while knocked in, on the protection's grid. */
  readonly knockedIn: Map<string, Float64Array>;
  /** The share of each node at which the issuer calls. They are kept only if there are outcomes to find. */
  readonly calls?: Map<string, Float64Array>;
  /** The nodes of the first sweep that the second leaves out, at the start of each axis. */
  readonly skipped: readonly number[];
}

function cropped(u: Float64Array, counts: readonly number[], skipped: readonly number[]): Float64Array {
  const [[n, rows = 1, planes = 1], [first, firstRow = 0, firstPlane = 0]] = [counts, skipped];
  const out = new Float64Array((n - first) * (rows - firstRow) * (planes - firstPlane));
  for (let plane = firstPlane, at = 0; plane < planes; plane++) {
    for (let line = plane * rows + firstRow; line < (plane + 1) * rows; line++, at += n - first) {
      out.set(u.subarray(line * n + first, (line + 1) * n), at);
    }
  }
  return out;
}

function addTimes(out: Float64Array, times: number, values: Float64Array): void {
  if (times !== 0) for (let i = 0; i < out.length; i++) out[i] += times * values[i];
}

/** The shares of each node at which a note is alive, pays its coupon, is called, and does both of those. */
type Fates = readonly [alive: Float64Array, paid: Float64Array, called: Float64Array, both: Float64Array];

/** Sets u to the value before an observation, given the values that go on after it. */
function setObserved(
  u: Float64Array,
  fates: Fates,
  cash: number,
  repaid: number,
  after: readonly Float64Array[],
  mixture: Mixture,
): void {
  const [alive, paid, called, both] = fates;
  const [[field, weight], [otherField, otherWeight] = [field, 0]] = mixture;
  const [ifPaid, one, other] = [after[0], after[field], after[otherField]];
  for (let i = 0; i < u.length; i++) {
    const goesOn = paid[i] - both[i];
    const ifMissed = weight * one[i] + otherWeight * other[i];
    u[i] = paid[i] * cash + called[i] * repaid + goesOn * ifPaid[i] + (alive[i] - called[i] - goesOn) * ifMissed;
  }
}

class NoteConditions implements StepConditions {
  /** The observations before the time reached. */
  private passed: number;
  private readonly fields: readonly Float64Array[];
  /** Room for each field as it is after an observation. */
  private readonly copies: Float64Array[] = [];
  private levels?: Levels;
  private idle: readonly boolean[] = [];

  constructor(
    private readonly sweep: Sweep,
    private readonly claim: Claim,
    private readonly role: Role,
    private readonly memory: Memory,
    private readonly records: Records,
  ) {
    this.passed = eventsOf(sweep.trade.product, "observation").length;
    this.fields = sweep.steppers.map(({ u }) => u);
  }

  private get isProtection(): boolean {
    return this.role === "protection";
  }

  private get live(): readonly Float64Array[] {
    return this.fields.slice(0, this.memory.live(this.passed));
  }

  private paysOn(time: number): boolean {
    return (this.claim.time ?? time) === time;
  }

  /** Turns the value of going on into that before the issuer decides. Other claims follow the decisions of the price. */
  private decide(u: Float64Array, key: string, { time, paymentTime }: IssuerCall, { counts }: Levels): void {
    const { claim, records } = this;
    const repaid = this.paysOn(time) ? claim.call(time, paymentTime) : 0;
    if (claim.time !== undefined) {
      const called = records.calls?.get(key) as Float64Array;
      for (let i = 0; i < u.length; i++) u[i] += called[i] * (repaid - u[i]);
      return;
    }
    const [saving, saved] = [u.map((value) => value - repaid), new Float64Array(u.length)];
    records.calls?.set(key, sharesPositive(saving, counts, repaid));
    addPositivePart(saving, counts, saved);
    addTimes(u, -1, saved);
  }

  private offerCall(call: IssuerCall, levels: Levels): void {
    const { knockedIn, skipped } = this.records;
    this.live.forEach((u, field) => {
      const key = `${call.time} ${field}`;
      if (!this.isProtection) {
        if (rolesOf(this.sweep.trade.product).length > 1) knockedIn.set(key, cropped(u, levels.counts, skipped));
        return this.decide(u, key, call, levels);
      }
      const without = knockedIn.get(key) as Float64Array;
      addTimes(u, 1, without);
      this.decide(u, `${key} protected`, call, levels);
      this.decide(without, `${key} unprotected`, call, levels);
      addTimes(u, -1, without);
    });
  }

  /**
   * Shares of nodes are added and never multiplied, as two levels may be one.
   * @param floor the level at which the field ends on this date
   */
  private observe(observation: Observation, levels: Levels, floor: number): void {
    const { claim, memory, copies } = this;
    const { time, paymentTime, coupon, couponBarrier, autocallBarrier = Infinity } = observation;
    const due = couponBarrier > 0 ? couponBarrier : -Infinity;
    const hasCash = !this.isProtection && this.paysOn(time);
    const later = this.live;
    const passed = --this.passed;
    const cashOn = (field: number) =>
      hasCash ? claim.coupon(coupon + memory.owed(field, passed), time, paymentTime) : 0;
    if (memory.fields === 1 && Math.max(floor, due, -autocallBarrier) === -Infinity) {
      for (let i = 0, [u] = this.fields, cash = cashOn(0); i < u.length; i++) u[i] += cash;
      return;
    }
    const above = (level: number) => levels.above(Math.max(floor, level));
    const fates: Fates = [above(floor), above(due), above(autocallBarrier), above(Math.max(due, autocallBarrier))];
    const repaid = hasCash ? claim.call(time, paymentTime) : 0;
    later.forEach((u, field) => (copies[field] ??= new Float64Array(u.length)).set(u));
    this.live.forEach((u, field) => setObserved(u, fates, cashOn(field), repaid, copies, memory.missed(field, passed)));
  }

  /** Adds what is repaid at maturity, where the underlying is below the level of a call. */
  private redeem(levels: Levels, floor: number, ceiling: number): void {
    const { safe, knockedIn, perShortfall, onLoss } = this.claim.redemption;
    const { strike } = this.sweep.trade.product.payoff as Redemption;
    const repaid = new Float64Array(this.fields[0].length);
    const addBelow = (level: number, times: number) => {
      addTimes(repaid, times, levels.above(-Infinity));
      addTimes(repaid, -times, levels.above(level));
    };
    const addKnockedIn = (level: number, times: number) => {
      if (level === -Infinity) return;
      const losing = Math.min(level, strike);
      addBelow(level, times * (knockedIn - safe));
      addBelow(losing, times * (onLoss + perShortfall * (strike - losing)));
      if (perShortfall !== 0) addTimes(repaid, times * perShortfall, levels.shortfall(losing));
    };
    if (!this.isProtection) addBelow(ceiling, safe);
    if (this.role !== "whole") addKnockedIn(ceiling, this.isProtection ? -1 : 1);
    if (this.role !== "knockedIn") addKnockedIn(Math.min(floor, ceiling), 1);
    for (const u of this.live) addTimes(u, 1, repaid);
  }

  private keep(shares: Float64Array): void {
    for (const u of this.live) for (let i = 0; i < u.length; i++) u[i] *= shares[i];
  }

  onDate(period: Period, _before: Prices, after: Prices): void {
    const { trade, layout, periods } = this.sweep;
    const levels = (this.levels = Levels.at(trade.product, after, this.sweep.surePrices(after), this.levels));
    const isLast = period === periods.at(-1);
    const today = { ...trade.product, events: period.events };
    const [[call], [observation], barrier] = [eventsOf(today, "issuerCall"), eventsOf(today, "observation"), barrierOf(today)]; // prettier-ignore
    const look: Shifted | undefined = barrier?.isContinuous ? undefined : barrier;
    const level = look && !look.rootGap ? look.level : -Infinity;
    const floor = this.isProtection ? level : -Infinity;
    if (call && !isLast) this.offerCall(call, levels);
    if (observation) this.observe(observation, levels, floor);
    else if (floor > -Infinity) this.keep(levels.above(floor));
    if (isLast) this.redeem(levels, level, observation?.autocallBarrier ?? Infinity);
    if (this.isProtection && look?.rootGap) this.keep(sharesClear(trade, period, after, look));
    const faces = this.isProtection && facesOf(trade, periods[periods.indexOf(period) + 1] ?? period);
    if (faces) {
      const floors = faces.map(({ price, step }, i) =>
        isLast ? price * Math.exp(step / 2) : pays(period.assets[i]) ? price : 0,
      );
      for (const u of this.live)
        endAtFaces(
          u,
          layout.meshes,
          after,
          floors,
          0,
          faces.map(({ price }) => price),
        );
    }
    const { length } = this.live;
    this.idle = this.fields.map((u, field) => field >= length || u.every((value) => value === 0));
  }

  isIdle(field: number): boolean {
    return this.idle[field];
  }
}

/** The price and its derivatives; and if asked for, the values of `outcomeClaims`. */
export function solveNote(
  trade: ResolvedTrade,
  layout: Layout,
  nodes: readonly Float64Array[],
  fineness: number,
  wantsOutcomes: boolean,
): Reading & { outcomes: number[] } {
  const { product } = trade;
  const skipped = layout.meshes.map(({ anchor }, i) => (layout.faces[i] ? nodes[i].indexOf(anchor) : 0));
  const records: Records = { knockedIn: new Map(), calls: wantsOutcomes ? new Map() : undefined, skipped };
  const meshes = layout.meshes.map((mesh, i) => (layout.faces[i] ? { ...mesh, closed: "lower" as const } : mesh));
  const inner = nodes.map((axis, i) => axis.subarray(skipped[i]));

  const readingOf = (claim: Claim, role: Role) => {
    const isProtection = role === "protection";
    const memory = memoryOf(product, !isProtection);
    const [own, axes] = isProtection ? [{ ...layout, meshes }, inner] : [layout, nodes];
    const sweep = new Sweep(trade, own, axes, memory.fields);
    sweep.run(fineness, new NoteConditions(sweep, claim, role, memory, records));
    return sweep.read();
  };
  const valueOf = (claim: Claim): Reading => {
    const readings = rolesOf(product).map((role) => readingOf(claim, role));
    const total = (of: (reading: Reading) => number) => sum(readings.map(of));
    return {
      price: total(({ price }) => price),
      first: nodes.map((_, i) => total(({ first }) => first[i])),
      second: nodes.map((_, i) => nodes.map((_, j) => total(({ second }) => second[i][j]))),
    };
  };
  const reading = valueOf(paymentsOf(trade));
  return { ...reading, outcomes: wantsOutcomes ? outcomeClaims(trade).map((claim) => valueOf(claim).price) : [] };
}
