import fc from "fast-check";
import { expect, test } from "vitest";
import { formatError, formatPrice } from "../../taskpane/format.js";
import { callsAddIn, isBareCall } from "../../taskpane/formula.js";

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
  expect([callsAddIn(formula), isBareCall(formula)]).toEqual([calls, bare]);
});

test.each([
  [0.17583873, 1.41e-6, "0.1758387 ± 1.5e-6"],
  [1234.5678, 0.0995, "1234.568 ± 0.1"],
  [123456.7, 250, "123457 ± 250"],
  [0.1 + 0.2, 0, "0.3 ± 0"],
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
