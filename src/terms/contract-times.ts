// A contract's lists of times, read against its maturity and against each other.
import { parseFrequency, SAME_TIME } from "../time/schedule.js";
import type { Calendar } from "./calendar.js";
import { PricingError } from "../errors.js";
import type { TermName } from "./terms.js";

/** The text of a value that is one piece of text. */
export function wordOf(value: unknown): string {
  const [first, ...others] = [value].flat();
  return typeof first === "string" && others.length === 0 ? first.trim() : "";
}

/** Whether a list of times was given as a word, and so holds none that is past. */
export function isCounted(value: unknown): boolean {
  return parseFrequency(wordOf(value)) !== undefined;
}

export class ContractTimes {
  /** Every time met so far, by its count of `SAME_TIME`. Most contracts have no time but their maturity, and need none. */
  private known?: Map<number, number>;

  constructor(
    readonly maturity: number,
    readonly calendar: Calendar,
  ) {}

  /** The time, or the earlier met one that it agrees with to rounding. */
  same(time: number): number {
    const { maturity } = this;
    if (time === maturity) return time;
    if (Math.abs(time) <= SAME_TIME) return 0;
    this.known ??= new Map([[Math.round(maturity / SAME_TIME), maturity]]);
    const key = Math.round(time / SAME_TIME);
    const known = this.known.get(key) ?? this.known.get(key - 1) ?? this.known.get(key + 1);
    if (known === undefined) this.known.set(key, time);
    return known ?? time;
  }

  /** In the user's order, past ones included. None may be after the maturity. */
  within(name: TermName, given: readonly number[]): number[] {
    const times = given.map((time) => this.same(time));
    const late = times.findIndex((time) => time > this.maturity);
    if (late < 0) return times;
    const [found, end] = [times[late], this.maturity].map((time) => this.calendar.show(time));
    throw new PricingError(name, `entry ${late + 1} is ${found}, but none may be after the maturity, ${end}.`);
  }

  /** Those from today on, ascending and distinct. */
  coming(name: TermName, given: readonly number[]): number[] {
    return [...new Set(this.within(name, given))].filter((time) => time >= 0).sort((a, b) => a - b);
  }

  /** All that were met, up to the maturity, ascending. */
  all(): number[] {
    if (!this.known) return [this.maturity];
    return [...this.known.values()].filter((time) => time >= 0 && time <= this.maturity).sort((a, b) => a - b);
  }
}
