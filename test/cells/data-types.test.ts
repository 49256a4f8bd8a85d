import { expect, it } from "vitest";
import { toCell, toGrid, toTermCell } from "../../src/text/grid.js";

const double = (basicValue) => ({ type: "Double", basicType: "Double", basicValue });
const entity = (type, text) => ({ type, text, basicType: "Error", basicValue: "#VALUE!" });
const array = (elements) => ({ type: "Array", elements, basicType: "Error", basicValue: "#VALUE!" });

it.each([
  [{ type: "FormattedNumber", basicValue: 101.5, numberFormat: "$0.00" }, 101.5],
  [{ ...double(0.05), properties: { source: { type: "String", basicValue: "x" } } }, 0.05],
  [{ type: "String", basicValue: " put " }, "put"],
  [{ type: "Boolean", basicValue: false }, false],
  [{ type: "NotAvailable", basicType: "Double", basicValue: 3 }, 3],
  [{ type: "Error", basicType: "Error", basicValue: "#DIV/0!", errorType: "Div0" }, "#DIV/0!"],
  [{ type: "Error", basicValue: "#NV", errorType: "NotAvailable" }, "#N/A"],
  [{ type: "Error", basicValue: "#WERT!", errorType: "Value" }, "#WERT!"],
  [{ type: "Error", basicValue: "#ЗНАЧ!" }, "#VALUE!"],
  [{ code: "#REF!" }, "#REF!"],
  [entity("LinkedEntity", "ACME CORP (XNYS:ACME)"), "ACME CORP (XNYS:ACME)"],
  [entity("Entity", "7203"), "#VALUE!"],
  [entity("Entity", "1E5"), "#VALUE!"],
  [entity("WebImage"), "#VALUE!"],
  [array([[double(2)]]), 2],
  [array([[double(2), double(3)]]), "#VALUE!"],
  [{ type: "Reference", reference: 0 }, "#VALUE!"],
  [{}, "#VALUE!"],
])("%j is %j", (value, cell) => expect([toCell(value), toTermCell(value)]).toEqual([cell, cell]));

it.each([null, "", { type: "Empty" }, { type: "Reference", basicType: "Empty", basicValue: "" }])(
  "%j is a blank",
  (value) => expect([toCell(value), toTermCell(value)]).toEqual([0, ""]),
);

it("an array in one cell is a range, within the limit of any other", () => {
  const held = array([[double(1), double(2)]]);
  for (const range of [held, [[held]]]) expect(toGrid("spots", range)).toEqual([[1, 2]]);
  expect(() => toGrid("spots", held, 1)).toThrow("1 × 2 cells");
});
