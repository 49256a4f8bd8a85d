import { expect, test } from "vitest";
import { bindArguments } from "../../workbench/arguments.js";
import { CellError } from "../../workbench/runtime.js";

const number = { name: "x", type: "number" };
const range = { name: "range", type: "any", dimensionality: "matrix" };
const terms = { ...range, repeating: true };
const one = (parameters, given, options?) => bindArguments(parameters, given, options)[0][0];
const VALUE = new CellError("#VALUE!");
const NA = new CellError("#N/A");

test.each([
  ["number", " 5% ", [0.05]],
  ["number", "-1e3", [-1000]],
  ["number", true, [1]],
  ["number", null, [0]],
  ["number", "five", VALUE],
  ["number", "", VALUE],
  ["string", true, ["TRUE"]],
  ["string", null, [""]],
  ["boolean", "False", [false]],
  ["boolean", "no", VALUE],
  ["any", "5%", ["5%"]],
  ["any", null, [null]],
])("a %s parameter takes %j", (type, value, expected) => {
  expect(one([{ name: "x", type }], [[[value]]])).toEqual(expected);
});

test("an omitted argument is null, and repeated ranges come as one list", () => {
  const parameters = [range, { ...number, optional: true }, terms];
  expect(one(parameters, [[[1]]])).toEqual([[[1]], null, []]);
  expect(one(parameters, [undefined, undefined, [["a"]], [[1, null]]])).toEqual([null, null, [[["a"]], [[1, null]]]]);
});

test("too few or too many arguments make no call", () => {
  expect(one([number], [])).toEqual(VALUE);
  expect(one([number], [[[1]], [[2]]])).toEqual(VALUE);
});

test("an error in an input is the result, unless the add-in asks to see it", () => {
  expect(one([range], [[[1, NA]]])).toEqual(NA);
  expect(one([range], [[[1, NA]]], { allowErrorForDataTypeAny: true })).toEqual([[[1, NA]]]);
  expect(one([number], [[[NA]]], { allowErrorForDataTypeAny: true })).toEqual(NA);
});

test("an error arrives as a data type if the add-in takes those, and an input that is busy holds the call", () => {
  const flags = { allowErrorForDataTypeAny: true, allowCustomDataForDataTypeAny: true };
  const busy = new CellError("#GETTING_DATA");
  expect(one([range], [[[NA]]], flags)).toEqual([[[{ type: "Error", basicType: "Error", basicValue: "#N/A" }]]]);
  expect(one([range], [[[NA]]], { allowCustomDataForDataTypeAny: true })).toEqual(NA);
  expect(one([range], [[[1, busy]]], flags)).toEqual(busy);
});

test("ranges in place of single values make a call for each cell, up to a limit", () => {
  expect(bindArguments([number, number], [[[1], [2]], [[3, 4]]])).toEqual([
    [
      [1, 3],
      [1, 4],
    ],
    [
      [2, 3],
      [2, 4],
    ],
  ]);
  expect(bindArguments([number, number], [[[1, 2, 3]], [[4, 5]]])).toEqual([[[1, 4], [2, 5], NA]]);
  expect(bindArguments([number], [[Array(10_001).fill(1)]])).toEqual([[VALUE]]);
});
