import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addMonths } from "../../src/time/tenor.js";
import { validate } from "../../src/terms/validate.js";
import { pack, unpack } from "../../src/workers/codec.js";
import { ONE } from "../support/risk.js";

const DATED = { ...ONE, valuationDate: "2027-03-15" };
const daysTo = (maturity, terms = {}) => 365 * validate({ ...DATED, maturity, ...terms }).maturity;
const schedule = (exerciseTimes, terms) => validate({ ...terms, exercise: "bermudan", exerciseTimes }).exerciseTimes;
const inDays = (times) => times.map((time) => Math.round(365 * time));

describe("a tenor", () => {
  // prettier-ignore
  it.each([
    ["ON", 1 / 365], ["1D", 1 / 365], ["2w", 14 / 365], ["18M", 1.5], ["1Y6M", 1.5], ["1.5Y", 1.5], ["3 months", 0.25],
    [" 1 year 3 months ", 1.25], ["0.5", 0.5],
  ])("%s is months over 12 and days over 365", (maturity, years) => {
    expect(validate({ ...ONE, maturity }).maturity).toBeCloseTo(years, 14);
  });

  // prettier-ignore
  it.each([
    ["2027-01-31", "1M", 28], ["2028-01-31", "1M", 29], ["2028-02-29", "1Y", 365], ["2027-03-15", "1Y", 366],
    ["2027-02-28", "1M", 28], ["2027-08-31", "6M", 182], ["2027-03-15", "2W", 14],
  ])("from %s, %s is added as EDATE adds it", (valuationDate, tenor, days) => {
    expect(daysTo(tenor, { valuationDate })).toBeCloseTo(days, 9);
  });

  it("keeps the day of the month, or takes the month's last", () => {
    const property = fc.property(
      fc.integer({ min: 0, max: 40_000 }),
      fc.integer({ min: -60, max: 60 }),
      (day, months) => {
        const [from, to, next] = [day, addMonths(day, months), addMonths(day, months) + 1].map(
          (d) => new Date(d * 864e5),
        );
        expect(12 * (to.getUTCFullYear() - from.getUTCFullYear()) + to.getUTCMonth() - from.getUTCMonth()).toBe(months);
        expect(
          to.getUTCDate() === from.getUTCDate() || (to.getUTCDate() < from.getUTCDate() && next.getUTCDate() === 1),
        ).toBe(true);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe("a date", () => {
  // 15 March 2027 is Excel's 46461, and 18 June is 95 days later.
  // prettier-ignore
  it.each([
    "2027-06-18", "18/06/2027", "6/18/2027", "18.06.2027", "18-Jun-27", "Jun 18, 2027", "20270618", 20270618, 46556,
    "46556", 46556.7, "2027-06-18T16:00:00", new Date("2027-06-18"), new Date(2027, 5, 18), "6/18/27",
  ])("%s counts its days from the valuation date", (maturity) => {
    for (const valuationDate of ["2027-03-15", 46461, 46461.9]) expect(daysTo(maturity, { valuationDate })).toBeCloseTo(95, 9);
  });

  it("reaches a worker as the same day", () => {
    expect(unpack(pack({ maturity: new Date(2027, 5, 18) }))).toEqual({ maturity: "2027-06-18" });
  });

  it("is settled by the trade's other dates, or by dateOrder", () => {
    expect(daysTo("01/06/2027", { valuationDate: "15/03/2027" })).toBeCloseTo(78, 9);
    expect(daysTo("06/01/2027", { valuationDate: "03/15/2027" })).toBeCloseTo(78, 9);
    expect(daysTo("06/01/2027", { cashDividends: [["04/20/2027", 1]] })).toBeCloseTo(78, 9);
    expect(daysTo("06/01/2027", { cashDividends: "04/20/2027 1.5; 05/20/2027 1" })).toBeCloseTo(78, 9);
    expect(daysTo("01/06/2027", { dateOrder: "dmy" })).toBeCloseTo(78, 9);
  });

  it("counts serials from 1904 where told to", () => {
    // 31 January 2027, which as a serial from 1900 would be 30 January 2023.
    const terms = { valuationDate: 44956, dateSystem: 1904 };
    expect([daysTo("1M", terms), daysTo("2027-02-10", terms), daysTo(44966, terms)].map(Math.round)).toEqual([
      28, 10, 10,
    ]);
  });

  it.each([
    [{ maturity: "01/06/2027" }, /^maturity: .*may be 2027-06-01 or 2027-01-06.*dateOrder/],
    [{ maturity: "2027-03-14" }, /^maturity: .*2027-03-14.*expired/],
    [{ maturity: "2027-02-30" }, /^maturity: the value is "2027-02-30", but must be/],
    [{ maturity: "6X" }, /^maturity: .*a tenor such as 6M/],
    [{ maturity: new Date(NaN) }, /^maturity: the value is "Invalid Date"/],
    [{ maturity: "2027-06-18", valuationDate: undefined }, /^maturity: .*no valuationDate/],
    [{ valuationDate: 0.5 }, /^valuationDate: the value is 0.5, but must be a date/],
    [{ outerType: "call", outerStrike: 1, outerMaturity: "2027-01-04" }, /^outerMaturity: .*expired/],
  ])("%o is refused", (terms, message) => {
    expect(() => validate({ ...DATED, ...terms })).toThrow(message);
  });
});

describe("a list of times", () => {
  it("counts a word back from maturity, and stops short of today", () => {
    expect(schedule("quarterly", ONE)).toEqual([0.25, 0.5, 0.75, 1]);
    expect(schedule("Semi-annual", { ...ONE, maturity: 1.25 })).toEqual([0.25, 0.75, 1.25]);
    expect([schedule("daily", ONE).length, schedule("weekly", ONE).length, schedule("maturity", ONE)]).toEqual([
      252,
      52,
      [1],
    ]);
  });

  it("counts weekdays, weeks and calendar months from a date", () => {
    // The valuation date is a Monday.
    expect(inDays(schedule("daily", { ...DATED, maturity: "2027-03-23" }))).toEqual([1, 2, 3, 4, 7, 8]);
    expect(inDays(schedule("weekly", { ...DATED, maturity: "2027-03-29" }))).toEqual([7, 14]);
    expect(inDays(schedule("monthly", { ...DATED, maturity: "2027-05-31" }))).toEqual([16, 46, 77]);
  });

  it("mixes spellings, and passes over past entries", () => {
    expect(inDays(schedule(["2027-01-15", "1M", 46471, -0.5, "2027-03-15"], DATED))).toEqual([0, 10, 31, 365]);
  });

  it.each([
    ["montly", /^exerciseTimes: must be times, or daily/],
    [["2028-06-01"], /^exerciseTimes: entry 1 is 2028-06-01, but none may be after/],
  ])("%s is refused", (times, message) => {
    expect(() => schedule(times, DATED)).toThrow(message);
  });

  it("is held to its limit as a word too", () => {
    expect(() => schedule("daily", { ...ONE, maturity: 5 })).toThrow(/daily makes 1260 times, but the limit is 1000/);
  });
});
