// A note's observations, from the lists that a term sheet gives side by side.
import type { Observation } from "../products/product.js";
import { isDate } from "../time/moment.js";
import { DAYS_A_YEAR, parseTenor } from "../time/tenor.js";
import { type ContractTimes, isCounted, wordOf } from "./contract-times.js";
import { PricingError, rounded } from "../errors.js";
import type { Given } from "./given.js";

type ListName = "observationTimes" | "coupon" | "couponBarrier" | "autocallBarrier" | "paymentTimes";
export type ObservationTerms = { readonly [Name in ListName]?: readonly number[] };

/** One tenor up to this many days, given for the payments, is a lag. */
const LONGEST_LAG = 31;
/** A maturity within this many days of the last observation is more likely the day of its payment. */
const SETTLEMENT_DAYS = 21;

export class Observations {
  readonly warnings: string[] = [];
  /** In the user's order, past ones included, and with the maturity. */
  private readonly times: number[];
  private readonly addsMaturity: boolean;
  /** The median of the years between them. */
  readonly period?: number;
  /** After `coming`: the autocall barrier of an observation today. */
  autocallToday?: number;

  /** @param given the terms as they were written */
  constructor(
    private readonly terms: ObservationTerms,
    private readonly given: Given,
    private readonly contract: ContractTimes,
  ) {
    const listed = contract.within("observationTimes", terms.observationTimes ?? []);
    const again = listed.findIndex((time, k) => listed.indexOf(time) < k);
    if (again >= 0) {
      const found = `entry ${again + 1} repeats ${contract.calendar.show(listed[again])}`;
      throw new PricingError("observationTimes", `${found}, but each observation needs its own time.`);
    }
    this.addsMaturity = !listed.includes(contract.maturity);
    this.times = this.addsMaturity ? [...listed, contract.maturity] : listed;
    const sorted = [...this.times].sort((a, b) => a - b);
    const gaps = sorted.slice(1).map((time, k) => time - sorted[k]);
    this.period = [...gaps].sort((a, b) => a - b).at(gaps.length >> 1);
    this.checkTimes(listed, gaps.at(-1) ?? 0);
  }

  private checkTimes(listed: readonly number[], lastGap: number): void {
    const { given, warnings, period = 0 } = this;
    const days = lastGap * DAYS_A_YEAR;
    if (this.addsMaturity && days <= SETTLEMENT_DAYS && lastGap < period / 2) {
      const found = `is ${rounded(days, 3)} days after the last of observationTimes, and counts as one more, with its own coupon`;
      warnings.push(`maturity: ${found}. Give the final observation as maturity, and later payments as paymentTimes.`);
    }
    const turn = listed.findIndex((time, k) => k > 1 && time < listed[k - 1] !== listed[1] < listed[0]);
    if (turn >= 0)
      warnings.push(`observationTimes: entry ${turn + 1} is out of order. Check it and the one before it.`);
    if (listed.some((time) => time < 0) && !given.has("initialSpots")) {
      warnings.push("initialSpots: is missing, though the note has past observations, so today's spots count as 100%.");
    }
    if (!given.has("observationTimes") && this.terms.autocallBarrier?.some(Boolean)) {
      warnings.push("observationTimes: is missing, so autocallBarrier is looked at only at maturity.");
    }
  }

  /** Those still to come, in order of time. */
  coming(): Observation[] {
    const [coupons, barriers, calls] = (["coupon", "couponBarrier", "autocallBarrier"] as const).map((name) =>
      this.each(name, this.terms[name] ?? [0]),
    );
    const payments = this.payments();
    const all = this.times.map((time, k): Observation => ({
      kind: "observation",
      time,
      isContinuous: false,
      coupon: coupons[k],
      couponBarrier: barriers[k],
      ...(calls[k] > 0 && { autocallBarrier: calls[k] }),
      paymentTime: payments[k],
    }));
    this.autocallToday = all.find(({ time }) => time === 0)?.autocallBarrier;
    const pending = all.find(({ time, paymentTime }) => time <= 0 && paymentTime > 0);
    if (pending && this.terms.paymentTimes) {
      const [seen, paid] = [pending.time, pending.paymentTime].map((time) => this.contract.calendar.show(time));
      this.warnings.push(
        `paymentTimes: the observation at ${seen} has passed, so the price leaves out its payment at ${paid}.`,
      );
    }
    return all.filter(({ time }) => time > 0).sort((a, b) => a.time - b.time);
  }

  private each(name: ListName, list: readonly number[]): readonly number[] {
    const count = this.times.length;
    const filled = list.reduce((length, value, k) => (value === 0 ? length : k + 1), 0);
    if (list.length === 1 || filled === 0) return this.times.map(() => list[0]);
    if (filled <= count && list.length >= count) {
      const blanks = `the last ${count - filled} of its ${count} entries are blank or 0, and count as 0`;
      if (filled < count - 1)
        this.warnings.push(`${name}: ${blanks}. Give one for each observation, or one value alone.`);
      return list.slice(0, count);
    }
    // A schedule that is counted back from a date loses its first times as the note ages.
    if (filled > count && isCounted(this.given.get("observationTimes")) && isDate(this.given.get("maturity"))) {
      this.warnings.push(
        `${name}: has ${filled} entries for the ${count} observations to come, so the first ${filled - count} are taken as past.`,
      );
      return list.slice(filled - count, filled);
    }
    if (name === "autocallBarrier" && this.addsMaturity && list.length === count - 1) return [...list, 0];
    const counted = this.addsMaturity ? "with the maturity, which always counts" : "in observationTimes";
    const found = `has ${filled > count ? filled : list.length} entries, but there ${count > 1 ? `are ${count} observations` : "is 1 observation"} ${counted}`;
    throw new PricingError(name, `${found}. Give one for each, past ones included, or one value for all.`);
  }

  private payments(): readonly number[] {
    const { times, contract, terms } = this;
    if (!terms.paymentTimes) return times;
    const lag = parseTenor(wordOf(this.given.get("paymentTimes")));
    if (lag?.months === 0 && lag.days >= 0 && lag.days <= LONGEST_LAG && terms.paymentTimes[0] < contract.maturity) {
      return times.map((time) => time + lag.days / DAYS_A_YEAR);
    }
    const payments = this.each("paymentTimes", terms.paymentTimes).map((time) => contract.same(time));
    const k = payments.findIndex((time, k) => time < times[k]);
    if (k < 0) return payments;
    const [paid, seen] = [payments[k], times[k]].map((time) => contract.calendar.show(time));
    const place = terms.paymentTimes.length > 1 ? `entry ${k + 1}` : "the value";
    throw new PricingError("paymentTimes", `${place} is ${paid}, but must not be before its observation, ${seen}.`);
  }
}
