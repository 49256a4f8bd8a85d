import { expect, it } from "vitest";
import { dateOf, showDate, weekdayOf } from "../../src/time/date.js";

const MONTHS = Array.from({ length: 12 }, (_, m) => new Date(Date.UTC(2023, m, 14)));
const LOCALES = "en-GB de de-AT fr fr-CA es it nl pt-BR pl cs sv da nb fi hu ro tr el ru uk id ja zh ko".split(" ");

it.each(LOCALES)("every month is read as %s writes it", (locale) => {
  for (const dateStyle of ["medium", "long"]) {
    const read = MONTHS.map((day) => dateOf(day.toLocaleDateString(locale, { dateStyle, timeZone: "UTC" }), "dmy"));
    expect(read).toEqual(MONTHS.map((day) => day / 86_400_000));
  }
});

it.each([
  ["Juill 2023", "2023-07-01"],
  ["Sept. 2023", "2023-09-01"],
  ["Mrz 23", "2023-03-01"],
  ["mar., 14 nov. 2023", "2023-11-14"],
  ["Dienstag, 14.11.2023", "2023-11-14"],
  ["14NOV2023", "2023-11-14"],
  ["2023Q4", "2023-10-01"],
  ["Q4 2023", "2023-10-01"],
  ["2023M11", "2023-11-01"],
  ["20231114 170000", "2023-11-14"],
  ["14.11.2023 00:00:00.000 GMT+0100", "2023-11-14"],
  ["2023-11-14 16:00 EST", "2023-11-14"],
  [1_699_920_000e6, "2023-11-14"],
  [45_244, "2023-11-14"],
])("%s is %s", (cell, date) => expect(showDate(dateOf(cell, "dmy"))).toBe(date));

it.each(["Jui 2023", "S&P 500", "2023Q5", "30 Feb 2023", "Market 2023", "6M", true])("%s is no date", (cell) => {
  expect(dateOf(cell, "dmy")).toBeUndefined();
});

it("weekdays count from Sunday, also before 1970", () => {
  expect(["2023-11-14", "1929-10-24"].map((text) => weekdayOf(dateOf(text, "ymd")))).toEqual([2, 4]);
});
