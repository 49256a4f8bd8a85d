import { expect, test } from "vitest";
import { CellError, CustomFunctions, invoke } from "../../workbench/runtime.js";

function call(implementation, options = {}) {
  CustomFunctions.associate({ f: implementation });
  return invoke({ id: "F", name: "F", parameters: [], options }, [7], "Sheet1!A1").result;
}

test.each([
  [1.5, [[1.5]]],
  [[[1, "5%"]], [[1, "5%"]]],
  [NaN, [[new CellError("#NUM!")]]],
  [[[1, 2], [3]], [[new CellError("#VALUE!")]]],
  [[], [[new CellError("#VALUE!")]]],
])("the result %j fills cells", async (result, cells) => {
  expect(await call(async () => result)).toEqual(cells);
});

test("a failure keeps its code only if it is a CustomFunctions.Error", async () => {
  const refusal = new CustomFunctions.Error(CustomFunctions.ErrorCode.notAvailable, "why");
  expect(await call(() => Promise.reject(refusal))).toEqual([[refusal]]);
  expect(await call(() => JSON.parse("{"))).toEqual([[new CellError("#VALUE!")]]);
});

test("the invocation follows the arguments, with the address only on request", async () => {
  const echo = (x, { address }) => `${x} ${address}`;
  expect(await call(echo, { requiresAddress: true })).toEqual([["7 Sheet1!A1"]]);
  expect(await call(echo)).toEqual([["7 undefined"]]);
});
