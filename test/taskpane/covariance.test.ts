import fc from "fast-check";
import { expect, test } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { readMarket } from "../../src/tasks/market-range.js";
import { countCapped, shifted, withCorrelation } from "../../taskpane/covariance/draft.js";
import { correlationLayout, covarianceLayout, volsLayout } from "../../taskpane/covariance/layout.js";
import { valuesIn } from "../../taskpane/trade/layout.js";

const names = ["=1+1", "<b>", "C"];
const vols = [0.5, 0.25, 1];
const correlation = [
  [1, 0.79, 0.95],
  [0.79, 1, -0.5],
  [0.95, -0.5, 1],
];
const draft = { names, vols, correlation, shift: 0 };

test("a shift moves every pair, stops at 1, and leaves the diagonal", () => {
  expect(shifted({ ...draft, shift: 0.1 })).toEqual([
    [1, 0.89, 1],
    [0.89, 1, -0.4],
    [1, -0.4, 1],
  ]);
  expect(countCapped({ ...draft, shift: 0.1 })).toBe(1);
});

test("after any edits and shifts the matrix is symmetric, and shows the last edit", () => {
  const number = fc.double({ min: -1, max: 1, noNaN: true });
  const edits = fc.array(fc.tuple(fc.shuffledSubarray([0, 1, 2], { minLength: 2 }), number, number), { minLength: 1 });
  const property = fc.property(edits, (all) => {
    const matrix = shifted(
      all.reduce((last, [[i, j], rho, shift]) => withCorrelation({ ...last, shift }, i, j, rho), draft),
    );
    const [[i, j], rho] = all.at(-1);
    return matrix[i][j] === rho && matrix.every((row, a) => row[a] === 1 && row.every((x, b) => x === matrix[b][a]));
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [
    "covariance",
    covarianceLayout(
      names,
      correlation.map((row, i) => row.map((rho, j) => rho * vols[i] * vols[j])),
    ),
    vols,
  ],
  ["correlation", volsLayout(names, vols, correlation), vols],
  ["correlation", correlationLayout(names, correlation), undefined],
])("what is written as a %s is loaded again as one, and so is its named part", (kind, { block, argument }, vols) => {
  const cells = valuesIn(block);
  expect(readMarket({ cells })).toEqual({ kind, names, vols, correlation });
  const part = cells.slice(argument.row, argument.row + argument.rows).map((row) => row.slice(argument.column));
  expect(readMarket({ cells: part })).toMatchObject({ kind, correlation });
});

test("named volatilities are refused beside a term sheet whose assets are in another order", () => {
  const { block, argument } = volsLayout(names, vols, correlation);
  const market = valuesIn(block).slice(argument.row, argument.row + argument.rows);
  const sheet = (order) => [
    ["Asset", ...order],
    ["spots", 1, 2, 3],
  ];
  expect(tradeOfTerms([sheet(names), market])).toEqual({ spots: [1, 2, 3], vols, correlation });
  expect(() => tradeOfTerms([sheet(names.toReversed()), market])).toThrow("the assets must be in one order");
});
