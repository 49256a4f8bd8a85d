import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toGrid } from "../../src/text/grid.js";
import { readScalar } from "../../src/cells/list.js";
import { parseNumber } from "../../src/text/number.js";

const read = (cell) => readScalar("strike", toGrid("strike", [[cell]]));

describe("a number in a cell", () => {
  it.each([
    ["5%", 0.05],
    ["7 %", 0.07],
    [" 100 ", 100],
    ["\u00a0100\u00a0", 100],
    ["\u200b1.5", 1.5],
    ["\u22120.5", -0.5],
    ["+.5", 0.5],
    ["1e-5", 0.00001],
    ["1.000", 1],
    ["0,25", 0.25],
    ["-0,125", -0.125],
    ["2,5%", 0.025],
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1\u202f000", 1000],
    ["1'000.25", 1000.25],
    ["-0", 0],
  ])("reads %j as %d", (text, value) => expect(read(text)).toBe(value));

  it.each(["1,000", "100,95", "100,100,100", "100 105", "1,5", "1,250%"])("refuses the ambiguous %j", (text) => {
    expect(() => read(text)).toThrow(/^strike: the value is .* more than one way/);
  });

  it.each(["abc", "0x10", "Infinity", "1e999", "%", "-", ".", "1.2.3", "5%%", "1/2", "2027-06-18", "5bp", "1 2"])(
    "refuses %j",
    (text) => expect(() => read(text)).toThrow(`strike: the value is "${text}", but must be a number.`),
  );

  it.each([
    [true, "TRUE"],
    [false, "FALSE"],
    ["#DIV/0!", "the error #DIV/0!"],
    [{ code: "#N/A" }, "the error #N/A"],
    [NaN, "the error #NUM!"],
  ])("names %j when refusing it", (cell, shown) => expect(() => read(cell)).toThrow(`is ${shown}, but`));

  it("reads back any number that JavaScript prints", () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(finite, (x) => read(String(x)) === x),
      { seed: 1 },
    );
  });

  it.each([
    ["en-US", "."],
    ["en-IN", "."],
    ["de-CH", "."],
    ["de-DE", ","],
    ["fr-FR", ","],
    ["sv-SE", ","],
  ])("reads what Intl writes for %s, given the decimal mark", (locale, mark) => {
    const format = new Intl.NumberFormat(locale);
    fc.assert(
      fc.property(fc.integer(), (cents) => parseNumber(format.format(cents / 100), mark) === cents / 100),
      { seed: 2 },
    );
  });
});
