import fc from "fast-check";
import { expect, test } from "vitest";
import { formatError, formatHugeCount, formatPrice } from "../../taskpane/format.js";
import { functionsIn, isBareCall, withTerm } from "../../taskpane/formula.js";
import { exactText, readLine } from "../../taskpane/typed.js";

test.each([
  ["=SGPUT(A1, (1 + 2), 3)", true, true],
  [`=+sgprice('a) SGPUT('!A1, ")")`, true, true],
  ["=_xldudf_SGPUT(1)", true, true],
  ["=SGPUT(1) * (2)", true, false],
  ["=-SGPUT(1)", true, false],
  ["=SGPUT(SGCALL(1))", true, false],
  ['="SGPUT(1)"', false, false],
  ["=MSGPUT(1)", false, false],
])("%s: calls the add-in %s, bare %s", (formula, calls, bare) => {
  expect([functionsIn(formula).length > 0, isBareCall(formula)]).toEqual([calls, bare]);
});

test.each([
  [0.17583873, 1.41e-6, "0.1758387 ± 1.5e-6"],
  [1234.5678, 0.0995, "1234.568 ± 0.1"],
  [123456.7, 250, "123457 ± 250"],
  [0.1 + 0.2, 0, "0.3 ± 0"],
  [1.23456789012e-4, 2e-15, "1.23456789012e-4 ± 2.0e-15"],
  [3.21e-20, 1e-16, "3e-20 ± 1.0e-16"],
  [0.175838, Infinity, "0.175838 ± unknown"],
  [0, 1e-9, "0 ± 1.0e-9"],
])("%d ± %d is written %s", (price, error, text) => {
  expect(`${formatPrice(price, error)} ± ${formatError(error)}`).toBe(text);
});

test("a written error is never below the true one, nor far above", () => {
  const errors = fc.double({ min: -18, max: 12, noNaN: true }).map((exponent) => 10 ** exponent);
  fc.assert(
    fc.property(errors, (error) => Number(formatError(error)) >= error && Number(formatError(error)) <= 1.11 * error),
    { seed: 1 },
  );
});

test.each([
  ["=SGPRICE(A1:F9)", '=SGPRICE(A1:F9, "tolerance", 1E-8)'],
  ['=SGPRICE(A1:F9, "Tol", 1E-7, "level", 3)', '=SGPRICE(A1:F9, "level", 3, "tolerance", 1E-8)'],
  ['=SGPRICE(A1:F9, "tolerance", B1)', '=SGPRICE(A1:F9, "tolerance", B1, "tolerance", 1E-8)'],
  [
    `=SGRISK("price", 'a, (b'!A1:B2, "spots", {1,2})`,
    `=SGRISK("price", 'a, (b'!A1:B2, "spots", {1,2}, "tolerance", 1E-8)`,
  ],
  ["=SGPUT(1, , MAX(1, 2), 1, 0)", '=SGPUT(1, , MAX(1, 2), 1, 0,, "tolerance", 1E-8)'],
])("a tolerance goes last in %s", (formula, changed) => {
  expect(withTerm(formula, "tolerance", 1e-8)).toBe(changed);
});

test.each([
  ["100, 95.5; 3\t4 ", [100, 95.5, 3, 4]],
  ["20 %, -1e-2,", [0.2, -0.01]],
  ["0.3,0.2", [0.3, 0.2]],
])("the line %j is read", (line, numbers) => expect(readLine("spots", line)).toEqual(numbers));

test.each(["100,95", "1,250.5", "0,25"])("%s is refused, as it may be one number or two", (line) => {
  expect(() => readLine("spots", line)).toThrow(`spots: "${line}" may be one number or several`);
});

test("a number that is put in a field is read back to the last bit", () => {
  const numbers = fc.double({ min: -1e15, max: 1e15, noNaN: true });
  fc.assert(
    fc.property(numbers, fc.boolean(), (x, asPercent) => readLine("x", exactText(x, asPercent))[0] === x),
    { seed: 1 },
  );
});

test("a full grid's points are written even past the largest number", () => {
  expect([Math.log10(525), 400.5, 19.9999].map(formatHugeCount)).toEqual(["525", "3.2e400", "1.0e20"]);
});
