import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blockReader } from "../../workbench/entry/block.js";
import { conventionsOf, showNumber } from "../../workbench/entry/conventions.js";
import { readEntry } from "../../workbench/entry/entry.js";

/** Excel's serials count days from 30 December 1899. */
const day = (year, month, date) => (Date.UTC(year, month - 1, date) - Date.UTC(1899, 11, 30)) / 86_400_000;
const [MARCH_6, JUNE_3, DECEMBER_17] = [day(2027, 3, 6), day(2027, 6, 3), day(2027, 12, 17)];
const TEXT = undefined;

test.each([
  ["en-US", "3/6/2027", MARCH_6],
  ["en-US", "3/6/27", MARCH_6],
  ["en-US", "12/17/2027", DECEMBER_17],
  ["en-US", "17/12/2027", TEXT],
  ["en-US", "2/30/2027", TEXT],
  ["en-US", "Mar 6, 2027", MARCH_6],
  ["en-US", "3/6/2027 6:00 PM", MARCH_6 + 0.75],
  ["en-GB@posix", "3/6/2027", JUNE_3],
  ["C", "3/6/2027", MARCH_6],
  ["en-GB", "3/6/2027", JUNE_3],
  ["en-GB", "12/17/2027", TEXT],
  ["en-GB", "2027-03-06", MARCH_6],
  ["en-IN", "3-6-2027", JUNE_3],
  ["de-DE", "3.6.2027", JUNE_3],
  ["de-DE", "6. März 2027", MARCH_6],
  ["ja-JP", "27/3/6", MARCH_6],
  ["ja-JP", "１２．５％", 0.125],
  ["ja-JP", "3/6/2027", TEXT],
  ["en-US", "1,234.5", 1234.5],
  ["en-US", "1,5", TEXT],
  ["en-US", "100 105", TEXT],
  ["en-US", "(2.5)", -2.5],
  ["en-US", "-$1,200", -1200],
  ["en-US", " 7% ", 0.07],
  ["en-US", "18:00", 0.75],
  ["de-DE", "1.234,5", 1234.5],
  ["de-DE", "1,234", 1.234],
  ["de-DE", "1.234", 1234],
  ["de-DE", "0.125", 0.125],
  ["de-DE", "5,25 %", 0.0525],
  ["de-CH", "1'234.5", 1234.5],
  ["fr-FR", "1 234,5", 1234.5],
  ["fr-FR", "1.234", 1.234],
  ...["1/2", "Mar 27", "6M", "1Y", "1.2.10", "1 2 3", "1234567890123456789", "0x10"].map((text) => [
    "en-US",
    text,
    TEXT,
  ]),
])("in %s, %j is %s", (locale, text, value) => {
  expect(readEntry(text, conventionsOf(locale))?.value).toBe(value);
});

test("whatever a locale itself writes reads back, and so does a number in the editor", () => {
  const locales = [
    "en-US",
    "en-GB",
    "en-CA",
    "de-DE",
    "de-CH",
    "fr-FR",
    "nl-NL",
    "sv-SE",
    "pl-PL",
    "pt-BR",
    "ja-JP",
    "ko-KR",
    "hu-HU",
  ];
  const numbers = fc.double({ min: -1e14, max: 1e14, noNaN: true });
  const check = (locale, days, cents, x) => {
    const conventions = conventionsOf(locale);
    const read = (text) => readEntry(text, conventions)?.value;
    expect(read(new Date(days * 86_400_000).toLocaleDateString(locale, { timeZone: "UTC" }))).toBe(
      days + day(1970, 1, 1),
    );
    expect(read((cents / 100).toLocaleString(locale))).toBe(cents / 100);
    expect(read(showNumber(x, conventions))).toBe(x + 0);
  };
  fc.assert(fc.property(fc.constantFrom(...locales), fc.nat(40_000), fc.integer(), numbers, check), {
    seed: 1,
    numRuns: 300,
  });
});

describe("a table", () => {
  function read(locale, cells) {
    const block = blockReader(cells, conventionsOf(locale));
    return { values: cells.map((cell) => block.read(cell)?.value), ...block };
  }

  test("overrules the locale where it shows its own conventions, and says so", () => {
    expect(read("de-DE", ["3/6/2027", "12/17/2027", "1.234", "2.5", "0700"])).toMatchObject({
      values: [MARCH_6, DECEMBER_17, 1.234, 2.5, TEXT],
      departures: [expect.stringMatching(/month first.*12\/17/), expect.stringMatching(/decimal point.*2\.5/)],
    });
    expect(read("en-US", ["3/6/2027", "17/12/2027", "1.234", "2,5"]).values).toEqual([JUNE_3, DECEMBER_17, 1234, 2.5]);
  });

  test("follows the locale where nothing tells, and names what it assumed", () => {
    expect(read("en-GB", ["3/6/2027", "1,234"])).toMatchObject({
      values: [JUNE_3, 1234],
      departures: [],
      assumptions: [expect.stringMatching(/day first.*3\/6\/2027/), expect.stringContaining("1,234")],
    });
  });

  test("that has both conventions keeps as text what could be either", () => {
    const { values, departures } = read("en-US", ["12/17/2027", "17/12/2027", "3/6/2027", "2.5", "2,5", "1,234"]);
    expect(values).toEqual([DECEMBER_17, DECEMBER_17, TEXT, 2.5, 2.5, TEXT]);
    expect(departures).toHaveLength(2);
  });

  test("of the first of each month is not taken for days in January", () => {
    const { values } = read("en-US", ["01/11/2026", "01/12/2026", "01/01/2027", "01/02/2027"]);
    expect(values).toEqual([day(2026, 11, 1), day(2026, 12, 1), day(2027, 1, 1), day(2027, 2, 1)]);
  });
});
