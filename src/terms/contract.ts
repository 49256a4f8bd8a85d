// Checks the terms of Asians, digitals, barriers and notes against each other, and lays out their times.
import { isDate } from "../time/moment.js";
import { SAME_TIME } from "../time/schedule.js";
import { type ContractTimes, isCounted } from "./contract-times.js";
import { PricingError, show } from "../errors.js";
import type { Given } from "./given.js";
import { Observations, type ObservationTerms } from "./observations.js";
import type { CheckedTerms, Contract } from "./trade.js";

/** The terms, each in the form that its shape gives it. */
export interface ContractInput
  extends
    ObservationTerms,
    Pick<
      CheckedTerms,
      "type" | "spots" | "exercise" | "barrierType" | "pastAverage" | "unpaidCoupons" | "memory" | "knockedIn"
    > {
  readonly initialSpots?: readonly number[];
  readonly principal?: number;
  readonly averageTimes?: readonly number[];
  readonly barrierTimes?: readonly number[] | "continuous";
  readonly callTimes?: readonly number[];
}

const PRINCIPAL = 100;
const SCHEDULES = ["observationTimes", "averageTimes", "barrierTimes"] as const;

function averageOf(
  { averageTimes, pastAverage }: ContractInput,
  given: Given,
  times: ContractTimes,
  warnings: string[],
): Contract["average"] {
  if (!averageTimes) {
    if (pastAverage) throw new PricingError("pastAverage", "applies only with averageTimes, which is not given.");
    return undefined;
  }
  const all = times.within("averageTimes", averageTimes);
  const past = all.filter((time) => time < 0).length;
  if (past > 0 && pastAverage === undefined) {
    const found = `${past} of the ${all.length} averageTimes ${past > 1 ? "are" : "is"} before today`;
    throw new PricingError("pastAverage", `is required, since ${found}. Give the underlying's mean at those times.`);
  }
  if (past === 0 && pastAverage) {
    const found = `the value is ${show(pastAverage)}, but none of averageTimes is before today`;
    if (!isCounted(given.get("averageTimes"))) warnings.push(`pastAverage: ${found}, so it does not count.`);
    else
      throw new PricingError(
        "pastAverage",
        `${found}, since a word stops short of today. List the times, past ones included.`,
      );
  }
  return { times: all.filter((time) => time >= 0), count: all.length };
}

function watchOf(
  { type, barrierType, barrierTimes, knockedIn }: ContractInput,
  times: ContractTimes,
): Contract["watchTimes"] {
  if (!barrierTimes && type === "note") {
    const cure = "Give maturity, daily, continuous, or the times at which the knock-in is watched";
    throw new PricingError("barrierTimes", `is required for a note, but missing. ${cure}.`);
  }
  if (!barrierTimes || barrierTimes === "continuous") return undefined;
  const coming = times.coming("barrierTimes", barrierTimes);
  if (coming.length > 0 || !barrierType?.endsWith("in") || knockedIn === "yes") return coming;
  throw new PricingError(
    "barrierTimes",
    "all are past, so the option can no longer begin. If it has, set knockedIn to yes.",
  );
}

function checkNote({ exercise, memory, unpaidCoupons }: ContractInput, maturity: number): void {
  if (exercise !== "european") {
    const cure = "For how its knock-in is watched use barrierTimes, and for an issuer's call use callTimes";
    throw new PricingError("exercise", `is ${exercise}, but a note's holder has no right to exercise. ${cure}.`);
  }
  if (maturity === 0) {
    throw new PricingError("maturity", "is today, so the note's last observation has passed, and it has been repaid.");
  }
  if (unpaidCoupons && memory !== "yes") {
    const rule = "only a note with memory pays them. Set memory to yes, or leave them out";
    throw new PricingError("unpaidCoupons", `the value is ${show(unpaidCoupons)}, but ${rule}.`);
  }
}

/** "3M" is one time, though a term sheet means by it one every three months. */
function loneTimes(terms: ContractInput, given: Given, { maturity }: ContractTimes): string[] {
  const warnings: string[] = [];
  for (const name of SCHEDULES) {
    const list = terms[name];
    if (typeof list !== "object" || list.length > 1 || maturity - list[0] < SAME_TIME) continue;
    const [written] = [given.get(name)].flat();
    const cure = "For a schedule list the times, or give a word such as quarterly.";
    if (!isDate(written)) warnings.push(`${name}: the value is ${show(written)}, which is one time. ${cure}`);
  }
  return warnings;
}

/** Whether a time, or any in a list of them, is written as a date. */
function holdsDate(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(holdsDate);
  return typeof value === "string" ? value.split(";").some(isDate) : isDate(value);
}

/** @param given the terms as they were written */
export function contractOf(terms: ContractInput, given: Given, times: ContractTimes): Contract {
  const { type, spots, principal, initialSpots = type === "note" ? spots : undefined } = terms;
  if (principal !== undefined && !initialSpots) {
    const cure = "Give initialSpots too, or for a number of options use position";
    throw new PricingError("principal", `applies only to a note, or to an option with initialSpots. ${cure}.`);
  }
  if (type === "note") checkNote(terms, times.maturity);
  const schedule = type === "note" ? new Observations(terms, given, times) : undefined;
  const warnings = schedule?.warnings ?? [];
  if (terms.observationTimes ?? terms.averageTimes ?? terms.barrierTimes)
    warnings.push(...loneTimes(terms, given, times));
  const { today } = times.calendar;
  const hasDates =
    today !== undefined && (holdsDate(given.get("maturity")) || holdsDate(given.get("observationTimes")));
  return {
    today: hasDates ? today : undefined,
    performance: initialSpots && { initialSpots, principal: principal ?? PRINCIPAL },
    observations: schedule?.coming() ?? [],
    period: schedule?.period,
    autocallToday: schedule?.autocallToday,
    callTimes: terms.callTimes ? times.coming("callTimes", terms.callTimes).filter((time) => time > 0) : [],
    average: averageOf(terms, given, times, warnings),
    watchTimes: watchOf(terms, times),
    warnings,
  };
}
