// A contract as plain data: what it is written on, what exercise pays, and one timeline of what can happen to it. It
// knows no market and no model. Times are in years from today.

/** Σ wᵢSᵢ, Π Sᵢ^wᵢ, max wᵢSᵢ or min wᵢSᵢ. */
export interface Underlying {
  readonly kind: "basket" | "geometric" | "best" | "worst";
  readonly weights: readonly number[];
}

/** max(direction × (underlying − strike), 0). */
export interface Vanilla {
  readonly kind: "vanilla";
  /** +1 for a call, −1 for a put. */
  readonly direction: 1 | -1;
  readonly strike: number;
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

/** The option ends, or begins, if the spot is at the level or past it. */
export interface Barrier extends Timed {
  readonly kind: "knockOut" | "knockIn";
  /** +1 for a barrier above the spot, −1 for one below. */
  readonly side: 1 | -1;
  readonly level: number;
}

/** The holder of a compound may buy or sell, for the strike, the option that the later events describe. */
export interface Compound extends Timed, Omit<Vanilla, "kind"> {
  readonly kind: "compound";
}

export type ProductEvent = Exercise | Barrier | Compound;

export interface Product {
  readonly underlying: Underlying;
  readonly payoff: Vanilla;
  readonly maturity: number;
  /** In order of time. There is always an exercise at maturity. */
  readonly events: readonly ProductEvent[];
}

/** Whether the underlying picks one asset: the best or the worst. */
export function isRainbow(kind: Underlying["kind"]): boolean {
  return kind === "best" || kind === "worst";
}

/** When the holder may exercise, ascending. For an American it is only the last such time. */
export function exerciseTimes({ events }: Product): number[] {
  return events.filter(({ kind }) => kind === "exercise").map(({ time }) => time);
}

export function exerciseStyle({ events }: Product): "european" | "american" | "bermudan" {
  const rights = events.filter(({ kind }) => kind === "exercise");
  return rights.some(({ isContinuous }) => isContinuous) ? "american" : rights.length > 1 ? "bermudan" : "european";
}

export function isAmerican(product: Product): boolean {
  return exerciseStyle(product) === "american";
}

export function barrierOf({ events }: Product): Barrier | undefined {
  return events.find((event): event is Barrier => event.kind === "knockOut" || event.kind === "knockIn");
}

export function compoundOf({ events }: Product): Compound | undefined {
  return events.find((event) => event.kind === "compound");
}

export function without(product: Product, event?: ProductEvent): Product {
  return { ...product, events: product.events.filter((other) => other !== event) };
}

/** The same contract, with exercise at its maturity alone. */
export function european(product: Product, maturity = product.maturity): Product {
  const others = product.events.filter(({ kind }) => kind !== "exercise");
  return { ...product, maturity, events: [...others, { kind: "exercise", time: maturity, isContinuous: false }] };
}

/** The contract once some time has passed, which is less than that to any event. An event today stays today. */
export function aged(product: Product, passed: number): Product {
  const events = product.events.map((event) => ({ ...event, time: event.time && event.time - passed }));
  return { ...product, maturity: product.maturity - passed, events };
}
