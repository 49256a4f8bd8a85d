// A contract as plain data: what it is written on, what exercise pays, and one timeline of what can happen to it. It
// knows no market and no model. Times are in years from today.

/** Σ wᵢSᵢ, Π Sᵢ^wᵢ, max wᵢSᵢ or min wᵢSᵢ. */
export interface Underlying {
  readonly kind: "basket" | "geometric" | "best" | "worst";
  readonly weights: readonly number[];
  /** Multiplies a geometric basket, whose weights cannot. */
  readonly scale?: number;
}

export interface Struck {
  /** +1 for a call, −1 for a put. */
  readonly direction: 1 | -1;
  readonly strike: number;
}

/** max(direction × (underlying − strike), 0). */
export interface Vanilla extends Struck {
  readonly kind: "vanilla";
}

/** The payout, if direction × (underlying − strike) is above 0. */
export interface Digital extends Struck {
  readonly kind: "digital";
  readonly payout: number;
}

/**
 * What a note repays if it lives to maturity: principal × min(1, underlying / strike) if it has been knocked in, and else
 * principal × (1 + maturityCoupon). Its direction is −1, that of the put which its holder has sold.
 */
export interface Redemption extends Struck {
  readonly kind: "note";
  readonly principal: number;
  readonly maturityCoupon: number;
  readonly paymentTime: number;
}

interface Timed {
  readonly time: number;
  /** Whether it can happen at any moment from today until `time`, and not only then. */
  readonly isContinuous: boolean;
}

/** The holder may take the payoff. */
export interface Exercise extends Timed {
  readonly kind: "exercise";
}

/** The payoff is lost, or comes into force, if what is `watched` is at the level or past it. */
export interface Barrier extends Timed {
  readonly kind: "knockOut" | "knockIn";
  /** +1 for a barrier above, −1 for one below. */
  readonly side: 1 | -1;
  readonly level: number;
  /** Cash paid at the hit of a knock-out, or at maturity if a knock-in never began. */
  readonly rebate?: number;
}

/** The holder of a compound may buy or sell, for the strike, the option that the later events describe. */
export interface Compound extends Timed, Struck {
  readonly kind: "compound";
}

/** With fixings, the payoff applies to Σ share × underlying over them. Those that are past have gone into the strike. */
export interface Fixing extends Timed {
  readonly kind: "fixing";
  readonly share: number;
}

/** A note pays its coupon if the underlying is at or above one level, and then repays its principal if at or above another. */
export interface Observation extends Timed {
  readonly kind: "observation";
  /** A share of principal. */
  readonly coupon: number;
  readonly couponBarrier: number;
  /** At maturity a call repays the principal alone, in place of the redemption. */
  readonly autocallBarrier?: number;
  readonly paymentTime: number;
}

/** The issuer of a note repays its principal, if that is cheaper for it. Coupons still owed are then lost. */
export interface IssuerCall extends Timed {
  readonly kind: "issuerCall";
  readonly paymentTime: number;
}

export type ProductEvent = Fixing | Barrier | Observation | IssuerCall | Compound | Exercise;

const ORDER: readonly ProductEvent["kind"][] = [
  "fixing",
  "knockOut",
  "knockIn",
  "observation",
  "issuerCall",
  "compound",
  "exercise",
];

export function inOrder(events: readonly ProductEvent[]): ProductEvent[] {
  const compare = (a: ProductEvent, b: ProductEvent) =>
    a.time - b.time || ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind);
  const sorted = events.slice();
  return events.every((event, k) => k === 0 || compare(events[k - 1], event) <= 0) ? sorted : sorted.sort(compare);
}

/** What a note's past has left, and its events change. */
export interface NoteState {
  readonly isKnockedIn: boolean;
  /** The coupons missed since the last one paid, as a share of principal. Only a note with memory has it. */
  readonly unpaidCoupons?: number;
}

export interface Product {
  readonly underlying: Underlying;
  readonly payoff: Vanilla | Digital | Redemption;
  readonly maturity: number;
  /**
   * In order of time, and at one time in the order of `ProductEvent`. None is past. There is always an exercise at
   * maturity. A barrier that is watched on dates has an event for each, alike but for its time.
   */
  readonly events: readonly ProductEvent[];
  readonly state?: NoteState;
  /** The amount that tolerances are a fraction of, where the contract states one. */
  readonly notional?: number;
}

export function eventsOf<Kind extends ProductEvent["kind"]>({ events }: Product, ...kinds: Kind[]) {
  return events.filter((event): event is ProductEvent & { kind: Kind } => kinds.includes(event.kind as Kind));
}

/** What a barrier is a level of: the spot itself for an option on one asset, and else the underlying. */
export function watched({ underlying, payoff }: Pick<Product, "underlying" | "payoff">): Underlying {
  return underlying.weights.length === 1 && payoff.kind !== "note" ? { kind: "basket", weights: [1] } : underlying;
}

/** Whether the underlying picks one asset: the best or the worst. */
export function isRainbow(kind: Underlying["kind"]): boolean {
  return kind === "best" || kind === "worst";
}

/** A call on the worst asset, or a put on the best, has a concave kink where two assets tie. */
export function isConcave({ underlying: { kind, weights }, payoff }: Product): boolean {
  return weights.length > 1 && kind === (payoff.direction > 0 ? "worst" : "best");
}

/** When the holder may exercise, ascending. For an American it is only the last such time. */
export function exerciseTimes({ events }: Product): number[] {
  return events.filter(({ kind }) => kind === "exercise").map(({ time }) => time);
}

export function exerciseStyle({ events }: Product): "european" | "american" | "bermudan" {
  let rights = 0;
  for (const { kind, isContinuous } of events) {
    if (kind !== "exercise") continue;
    if (isContinuous) return "american";
    rights++;
  }
  return rights > 1 ? "bermudan" : "european";
}

export function isAmerican(product: Product): boolean {
  return exerciseStyle(product) === "american";
}

/** The barrier's first event. */
export function barrierOf({ events }: Product): Barrier | undefined {
  return events.find((event): event is Barrier => event.kind === "knockOut" || event.kind === "knockIn");
}

/** Whether what is paid jumps at some level of the underlying. */
export function hasJumps(product: Product): boolean {
  return product.payoff.kind !== "vanilla" || !!barrierOf(product);
}

export function compoundOf({ events }: Product): Compound | undefined {
  return events.find((event) => event.kind === "compound");
}

export function without(product: Product, ...events: (ProductEvent | undefined)[]): Product {
  return { ...product, events: product.events.filter((other) => !events.includes(other)) };
}

/** The same contract, with exercise at its maturity alone. */
export function european(product: Product, maturity = product.maturity): Product {
  const others = product.events.filter(({ kind }) => kind !== "exercise");
  return { ...product, maturity, events: [...others, { kind: "exercise", time: maturity, isContinuous: false }] };
}

/** The contract once some time has passed, which is less than that to any event. An event today stays today. */
export function aged(product: Product, passed: number): Product {
  const paid = <Part extends object>(part: Part): Part =>
    "paymentTime" in part ? { ...part, paymentTime: Number(part.paymentTime) - passed } : part;
  const events = product.events.map((event) => ({ ...paid(event), time: event.time && event.time - passed }));
  return { ...product, payoff: paid(product.payoff), maturity: product.maturity - passed, events };
}
