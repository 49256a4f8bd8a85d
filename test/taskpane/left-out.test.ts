import { expect, it } from "vitest";
import { termsLeftOut } from "../../taskpane/left-out.js";

// prettier-ignore
const TERMS = [["type", "put"], ["spots", 100, 90], ["strike", 95], ["maturity", 1]];

/** What is said of a formula in H1, with these rows from A1. Text that starts with "=" is a formula that gives 1. */
function leftOut(rows, formula = "=SGPRICE(A1:C4)") {
  const cells = ({ row, column, rows: height, columns }, of) =>
    Array.from({ length: height }, (_, i) =>
      Array.from({ length: columns }, (_, j) => of(rows[row + i]?.[column + j])),
    );
  const isFormula = (entry) => String(entry).startsWith("=");
  const workbook = {
    findName: async (name) => (name === "Deal" ? "Sheet1!$A$1:$C$4" : undefined),
    read: async (area) => ({
      values: cells(area, (entry) => (isFormula(entry) ? 1 : (entry ?? null))),
      formulas: cells(area, (entry) => (isFormula(entry) ? entry : undefined)),
    }),
  };
  return termsLeftOut(workbook, { address: "Sheet1!H1", formula });
}

const AMERICAN = ["Exercise:", "american"];

// prettier-ignore
it.each([
  [[...TERMS, AMERICAN, ["dividends", 0.02]], undefined, ["exercise: A5 lies below A1:C4", "dividends: A6 lies below A1:C4"]],
  [[...TERMS, [], AMERICAN], undefined, ["exercise: A6 lies below A1:C4"]],
  [[...TERMS, ["rate", "=Z1"]], '=100*SGRISK("delta", Deal)', ["rate: A5 lies below A1:C4"]],
  [[...TERMS, AMERICAN], "=SGBOOK(J1:M9, 'Sheet1'!$A$1:$C$4)", ["exercise: A5 lies below A1:C4"]],
  [[AMERICAN, ...TERMS], "=SGPRICE(A2:C5)", ["exercise: A1 lies above A2:C5"]],
  [TERMS, "=SGPRICE(A1:B4)", ["spots: C2 lies to the right of A1:B4"]],
])("finds a term outside the range: %#", async (rows, formula, starts) => {
  expect((await leftOut(rows, formula)).map((sentence) => sentence.split(",")[0])).toEqual(starts);
});

// prettier-ignore
it.each([
  [TERMS, undefined],
  [[...TERMS, [], [], AMERICAN], undefined],
  [[...TERMS, ["Price", 5], AMERICAN], undefined],
  [[...TERMS, [], ["strike", "price", "error"]], undefined],
  [[...TERMS, [], ["barrier", 75]], undefined],
  [[...TERMS, [], ["type", "strike"]], undefined],
  [[...TERMS, ["vols", '=SGIMPLY("vols", 5, A1:C4)']], undefined],
  [[...TERMS, AMERICAN], '=SGPRICE(A1:C4, "exercise", B5)'],
  [[...TERMS, AMERICAN], "=SGPRICE(A1:C4, A5:B5)"],
  [[...TERMS, AMERICAN], '=SUM(A1:C4) & "SGPRICE("'],
])("says nothing of another block, or of what the formula reads: %#", async (rows, formula) => {
  expect(await leftOut(rows, formula)).toEqual([]);
});
